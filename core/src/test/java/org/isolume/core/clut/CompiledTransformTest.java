package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.Pipeline;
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
    assertThat(worst(PIPELINE, 8, all, Interpolator.best())).isLessThanOrEqualTo(1);
  }

  @Test
  void sixteenBitColoursAreWithinEightLevelsEvenThroughSteepCurves() {
    Pipeline steep = PIPELINE.then(Pipeline.of(Curves.all(ParametricCurve.ofGamma(1 / 2.2))));
    for (Interpolator interpolator : List.of(Interpolator.SCALAR, Interpolator.best())) {
      assertThat(worst(PIPELINE, 16, noise(600_006), interpolator)).isLessThanOrEqualTo(8);
      assertThat(worst(steep, 16, noise(600_006), interpolator)).isLessThanOrEqualTo(8);
    }
  }

  @Test
  void neutralPixelsFollowTheReferenceExactly() {
    byte[] ramp = new byte[6 << 16];
    for (int i = 0; i < 3 << 16; i++) {
      Block.setSample(ramp, i, 2, i / 3);
    }
    assertThat(worst(PIPELINE, 16, ramp, Interpolator.best())).isZero();
  }

  @Test
  void realProfilesAreWithinTwoLevelsOfLittleCms() throws IOException {
    Needs.that(LittleCms.installed(), "Little CMS");
    List<byte[]> profiles =
        List.of(
            Files.readAllBytes(Needs.shared("data/icc/benq_sw271_v2_matrix.icc")),
            Files.readAllBytes(Needs.shared("data/icc/dell_up2516d_v2_lut.icc")),
            ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
    byte[] in = noise(300_000);
    for (byte[] from : profiles) {
      for (byte[] to : profiles) {
        Pipeline pair = IccProfile.read(from, "from").connect(IccProfile.read(to, "to"));
        byte[] theirs = new byte[in.length];
        try (LittleCms peer =
            new LittleCms(LittleCms.RGB_8, LittleCms.RGB_8, LittleCms.UNOPTIMIZED, from, to)) {
          peer.apply(in, theirs, in.length / 3);
        }
        byte[] ours =
            apply(
                pair,
                new Conversion(PixelLayout.rgb(8), PixelLayout.rgb(8), false),
                in,
                Interpolator.best());
        assertThat(
                IntStream.range(0, in.length)
                    .map(i -> Math.abs((ours[i] & 255) - (theirs[i] & 255)))
                    .max()
                    .orElseThrow())
            .as("%d to %d bytes", from.length, to.length)
            .isLessThanOrEqualTo(2);
        assertThat(worst(pair, 16, in, Interpolator.best())).isLessThanOrEqualTo(8);
      }
    }
  }

  @Test
  void planesAndAlphaKeepTheirPlaces() {
    Conversion conversion =
        new Conversion(
            new PixelLayout(3, true, 8, true), new PixelLayout(3, true, 8, false), false);
    assertThat(
            apply(
                Pipeline.of(),
                conversion,
                new byte[] {1, 2, 3, 4, 5, 6, 7, 8},
                Interpolator.best()))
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

  private static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  private static byte[] apply(
      Pipeline pipeline, Conversion conversion, byte[] in, Interpolator interpolator) {
    byte[] out = new byte[in.length];
    new CompiledTransform(pipeline, conversion, interpolator)
        .apply(
            new Tile(0, 0, in.length / conversion.input().pixelBytes(), 1),
            ByteBuffer.wrap(in),
            out);
    return out;
  }

  private static int worst(Pipeline pipeline, int bits, byte[] in, Interpolator interpolator) {
    PixelLayout rgb = PixelLayout.rgb(bits);
    byte[] out = apply(pipeline, new Conversion(rgb, rgb, false), in, interpolator);
    int worst = 0;
    double[] color = new double[3];
    for (int i = 0; i < in.length / rgb.sampleBytes(); i += 3) {
      for (int c = 0; c < 3; c++) {
        color[c] = Block.sample(in, i + c, bits / 8) / (double) rgb.maxLevel();
      }
      pipeline.applyInPlace(color, 1);
      for (int c = 0; c < 3; c++) {
        worst =
            Math.max(
                worst,
                Math.abs(
                    Block.level(color[c], rgb.maxLevel()) - Block.sample(out, i + c, bits / 8)));
      }
    }
    return worst;
  }
}
