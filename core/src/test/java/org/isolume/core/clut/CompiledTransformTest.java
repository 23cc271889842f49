package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.clut.internal.accelerators.TableKernel;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.testing.LittleCms;
import org.isolume.testing.Needs;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.Test;

class CompiledTransformTest {
  private static final byte[] LINK = SampleLinks.deviceLink(33);
  private static final Pipeline PIPELINE = IccProfile.read(LINK, "link").link();

  @Test
  void everyEightBitColourIsWithinOneLevelOfTheReference() {
    byte[] all = new byte[3 << 24];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) ((i / 3) >> (i % 3 * 8));
    }
    byte[] out = Pixels.apply(PIPELINE, Pixels.rgb(8, 8), all, Steps.best());
    assertThat(Pixels.worst(PIPELINE, Pixels.rgb(8, 8), all, out)).isLessThanOrEqualTo(1);
  }

  @Test
  void everyDepthKeepsItsToleranceEvenThroughSteepCurves() {
    Pipeline steep = IccProfile.read(SampleLinks.steepLink(33), "link").link();
    Pipeline steepest = PIPELINE.then(Pipeline.of(Curves.all(ParametricCurve.ofGamma(1 / 2.2))));
    for (Pipeline pipeline : List.of(PIPELINE, steep, steepest)) {
      for (int[] bits : new int[][] {{8, 8}, {8, 10}, {12, 10}, {16, 8}, {16, 16}}) {
        assertFaithful(pipeline, Pixels.rgb(bits[0], bits[1]), 50_001);
      }
    }
  }

  @Test
  void linksTakeTheFastKernelUnlessItWouldSpoilThem() {
    Pipeline steep = IccProfile.read(SampleLinks.steepLink(33), "link").link();
    assertThat(TableKernel.of(PIPELINE, 16, 65_535)).isNotNull();
    assertThat(TableKernel.of(steep, 8, 255)).isNotNull();
    assertThat(TableKernel.of(steep, 16, 65_535)).isNotNull();
    Pipeline cliff = PIPELINE.then(Pipeline.of(Curves.all(x -> x < 0.5 ? 0 : 1)));
    assertThat(TableKernel.of(cliff, 8, 255)).isNull();
  }

  @Test
  void aTableThatLeapsFromBlackInOneCellStillTakesTheFastKernelAt16Bits() {
    // As a CSDF link does at the edge of its gamut.
    int[] points = {17, 17, 17};
    float[] values = new float[3 * 17 * 17 * 17];
    for (int node = 0; node < values.length / 3; node++) {
      int[] at = {node / 17 / 17, node / 17 % 17, node % 17};
      for (int c = 0; c < 3; c++) {
        values[3 * node + c] =
            at[c] == 0 ? 0 : (18_000 + 2000 * at[c] + 99 * at[(c + 1) % 3]) / 65_535f;
      }
    }
    Pipeline link =
        Pipeline.of(
            new ColorTable(points, values, true),
            Curves.all(x -> Math.min(17 * x, Math.pow(x, 1 / 1.6))));
    assertThat(TableKernel.of(link, 16, 65_535)).isNotNull();
    assertFaithful(link, Pixels.rgb(16, 16), 200_000);
  }

  @Test
  void roughTablesOfAnySizeAndRangeKeepTheTolerance() {
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      int[] points = random.ints(3, 2, 12).toArray();
      float[] values = new float[3 * points[0] * points[1] * points[2]];
      float beyond = trial % 3 * 0.2f;
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextFloat() * (1 + 2 * beyond) - beyond;
      }
      assertFaithful(
          Pipeline.of(
              randomCurves(random), new ColorTable(points, values, true), randomCurves(random)),
          Pixels.rgb(8 + random.nextInt(9), new int[] {8, 10, 16}[random.nextInt(3)]),
          10_000);
    }
  }

  @Test
  void neutralPixelsFollowTheReferenceExactly() {
    for (PixelLayout layout : List.of(PixelLayout.rgb(16), PixelLayout.gray(12))) {
      byte[] ramp = new byte[layout.pixelBytes() << layout.bits()];
      for (int i = 0; i < ramp.length / 2; i++) {
        Pixels.setSample(ramp, i, 2, i / layout.colors());
      }
      Conversion conversion = new Conversion(layout, PixelLayout.rgb(16), false);
      assertThat(Pixels.worst(PIPELINE, conversion, ramp, Pixels.apply(PIPELINE, conversion, ramp)))
          .isZero();
    }
  }

  @Test
  void aNeutralAmongColoursIsExactToo() {
    byte[] in = Pixels.noise(PixelLayout.rgb(16), 20_000);
    byte[] out = Pixels.apply(PIPELINE, Pixels.rgb(16, 16), in);
    int neutrals = 0;
    for (int at = 0; at < in.length; at += 6) {
      if (Arrays.equals(in, at, at + 4, in, at + 2, at + 6)) {
        neutrals++;
        assertThat(
                Pixels.worst(
                    PIPELINE,
                    Pixels.rgb(16, 16),
                    Arrays.copyOfRange(in, at, at + 6),
                    Arrays.copyOfRange(out, at, at + 6)))
            .isZero();
      }
    }
    assertThat(neutrals).isGreaterThan(1000);
  }

  @Test
  void aGrayCalibrationIsExactForColoursAsWell() {
    Pipeline curves = Pipeline.of(Curves.all(ParametricCurve.ofGamma(0.4)));
    byte[] in = Pixels.noise(PixelLayout.rgb(16), 5000);
    assertThat(
            Pixels.worst(
                curves, Pixels.rgb(16, 16), in, Pixels.apply(curves, Pixels.rgb(16, 16), in)))
        .isZero();
  }

  @Test
  void realProfilesAreWithinOneLevelOfLittleCms() throws IOException {
    Needs.that(LittleCms.installed(), "Little CMS");
    List<byte[]> profiles =
        List.of(
            Files.readAllBytes(Needs.shared("data/icc/benq_sw271_v2_matrix.icc")),
            Files.readAllBytes(Needs.shared("data/icc/dell_up2516d_v2_lut.icc")),
            ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
    byte[] in = Pixels.noise(PixelLayout.rgb(8), 100_000);
    for (byte[] from : profiles) {
      for (byte[] to : profiles) {
        IccProfile source = IccProfile.read(from, "from");
        IccProfile destination = IccProfile.read(to, "to");
        byte[] theirs = new byte[in.length];
        try (LittleCms peer =
            new LittleCms(LittleCms.RGB_8, LittleCms.RGB_8, LittleCms.UNOPTIMIZED, from, to)) {
          peer.apply(in, theirs, in.length / 3);
        }
        Pipeline pair = source.connectInSixteenBits(destination);
        byte[] ours = Pixels.apply(pair, Pixels.rgb(8, 8), in, Steps.SCALAR);
        assertThat(Pixels.worstByte(ours, theirs))
            .as("%d to %d bytes", from.length, to.length)
            .isLessThanOrEqualTo(1);
        assertThat(Pixels.worst(pair, Pixels.rgb(8, 8), in, ours)).isLessThanOrEqualTo(1);
        assertFaithful(source.connect(destination), Pixels.rgb(16, 16), 30_000);
      }
    }
  }

  @Test
  void everyLayoutGoesToEveryOther() {
    for (int kind = 0; kind < 32; kind++) {
      boolean alpha = (kind & 1) > 0;
      assertFaithful(
          PIPELINE,
          new Conversion(
              new PixelLayout((kind & 2) + 1, alpha, (kind & 4) > 0 ? 11 : 8, (kind & 8) > 0),
              new PixelLayout(3, alpha, kind % 3 == 0 ? 8 : 10, (kind & 16) > 0),
              false),
          1300);
    }
  }

  @Test
  void aLargeFrameIsTheSameOnAllCoresAsOnOneAndAllocatesNothingPerPixel() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 1001, 700);
    byte[] in = Pixels.noise(conversion.input(), tile.pixels());
    byte[] out = new byte[in.length];
    CompiledTransform transform = new CompiledTransform(PIPELINE, conversion);
    transform.applyOnThisThread(tile, ByteBuffer.wrap(in), out);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    transform.applyOnThisThread(tile, ByteBuffer.wrap(in), out);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
    assertThat(Arrays.mismatch(Pixels.apply(PIPELINE, conversion, in), out)).isNegative();
  }

  @Test
  void aSampleBeyondItsBitsIsRefusedOnAnyCore() {
    byte[] in = new byte[2 << 20];
    in[in.length - 1] = 0x10;
    assertThatThrownBy(
            () ->
                Pixels.apply(
                    PIPELINE, new Conversion(PixelLayout.gray(12), PixelLayout.rgb(8), false), in))
        .isInstanceOf(BadInputException.class)
        .hasMessage("A sample is 4096, which does not fit 12 bits.");
  }

  @Test
  void tilesDitherAsTheirWholeImageDoes() {
    Conversion conversion = new Conversion(PixelLayout.gray(16), PixelLayout.gray(10), true);
    CompiledTransform transform = new CompiledTransform(Pipeline.of(), conversion);
    byte[] in = Pixels.noise(conversion.input(), 37 * 40);
    byte[] whole = new byte[in.length];
    transform.apply(new Tile(0, 0, 37, 40), ByteBuffer.wrap(in), whole);
    int from = 2 * (21 * 37 + 5);
    byte[] part = new byte[60];
    transform.apply(new Tile(5, 21, 30, 1), ByteBuffer.wrap(in, from, 60), part);
    assertThat(part).isEqualTo(Arrays.copyOfRange(whole, from, from + 60));
  }

  @Test
  void planesAndAlphaKeepTheirPlaces() {
    Conversion conversion =
        new Conversion(
            new PixelLayout(3, true, 8, true), new PixelLayout(3, true, 8, false), false);
    assertThat(Pixels.apply(Pipeline.of(), conversion, new byte[] {1, 2, 3, 4, 5, 6, 7, 8}))
        .containsExactly(1, 3, 5, 7, 2, 4, 6, 8);
  }

  @Test
  void ditherKeepsTheMeanLevel() {
    byte[] flat = new byte[512];
    Arrays.fill(flat, (byte) 1);
    byte[] out = new byte[256];
    new CompiledTransform(
            Pipeline.of(Curves.all(x -> 100.25 / 255)),
            new Conversion(PixelLayout.gray(16), PixelLayout.gray(8), true))
        .apply(new Tile(0, 0, 16, 16), ByteBuffer.wrap(flat), out);
    assertThat(IntStream.range(0, 256).map(i -> out[i]).average().orElseThrow())
        .isCloseTo(100.25, within(0.01));
  }

  @Test
  void damagedProfilesGetAMessageAndNothingWorse() {
    Random random = new Random(2);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] damaged = SampleLinks.deviceLink(2);
      damaged[random.nextInt(200)] = (byte) random.nextInt();
      try {
        assertThat(IccProfile.read(damaged, "a.icc").link().apply(0.1, 0.5, 1)).hasSize(3);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("a.icc ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  @Test
  void cubesHaveRedFastestAndNameABadLine() {
    assertThat(CubeReader.read(SampleLinks.cube(3), "a").apply(1, 0, 0))
        .containsExactly(new double[] {0.8, 0.1, 0}, within(1e-6));
    assertThatThrownBy(
            () -> CubeReader.read("LUT_3D_SIZE 2\n0 x 0".getBytes(StandardCharsets.UTF_8), "a"))
        .hasMessage("a, line 2: 'x' is not a number.");
  }

  private static void assertFaithful(Pipeline pipeline, Conversion conversion, int pixels) {
    byte[] in = Pixels.noise(conversion.input(), pixels);
    assertThat(
            Pixels.worst(
                pipeline, conversion, in, Pixels.apply(pipeline, conversion, in, Steps.SCALAR)))
        .as("%s through %s", conversion, pipeline)
        .isLessThanOrEqualTo(conversion.output().bits() == 16 ? 8 : 1);
  }

  private static Curves randomCurves(Random random) {
    return Curves.all(
        switch (random.nextInt(4)) {
          case 0 -> Curve.IDENTITY;
          case 1 -> ParametricCurve.ofGamma(0.4 + 2 * random.nextDouble());
          case 2 -> new SampledCurve(random.doubles(20).toArray());
          default -> new SampledCurve(random.doubles(300).sorted().toArray());
        });
  }
}
