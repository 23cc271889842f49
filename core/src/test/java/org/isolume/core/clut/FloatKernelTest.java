package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isolume.core.clut.internal.accelerators.FloatKernel;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.color.Matrix3;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;

class FloatKernelTest {
  @Test
  void pairsKeepTheToleranceOnNoiseAndAtTheGamutsEdge() throws IOException {
    List<IccProfile> profiles =
        new ArrayList<>(
            List.of(
                SamplePairs.srgb(),
                SamplePairs.display(IdealPanel.GAMMA_3_5, 4),
                SamplePairs.display(IdealPanel.GAMMA_2_2, 2)));
    for (String name : List.of("benq_sw271_v2_matrix.icc", "dell_up2516d_v2_lut.icc")) {
      profiles.add(IccProfile.read(Files.readAllBytes(Needs.shared("data/icc/" + name)), name));
    }
    for (IccProfile from : profiles) {
      for (IccProfile to : profiles) {
        assertFaithful(from.connect(to), 16, 4000);
        assertFaithful(from.connectInSixteenBits(to), 8, 4000);
      }
    }
  }

  @Test
  void theErrorBoundHoldsThroughAnyStages() {
    Random random = new Random(5);
    for (int trial = 0; trial < Integer.getInteger("isolume.trials", 40); trial++) {
      Pipeline pipeline = SamplePairs.random(random);
      assertFaithful(pipeline, 16, 2000);
      assertFaithful(pipeline.inSixteenBits(), 8, 2000);
    }
  }

  @Test
  void bumpsInATableKeepTheTolerance() {
    Random random = new Random(1);
    for (int trial = 0; trial < 6; trial++) {
      assertFaithful(SamplePairs.smoothWithFaults(random), 16, 10_000);
    }
  }

  @Test
  void aLastCurveOfAnySteepnessKeepsTheToleranceAtEightBits() {
    Random random = new Random(2);
    for (int size = 4; size <= 1 << 14; size *= 2) {
      Curves jagged = Curves.all(new SampledCurve(random.doubles(size).toArray()));
      Pipeline pipeline =
          Pipeline.of(new Affine(new Matrix3(1.2, -0.2, 0, 0.1, 0.8, 0.1, 0, -0.1, 1.1)), jagged);
      assertFaithful(pipeline, 8, 20_000);
      assertFaithful(pipeline.inSixteenBits(), 8, 20_000);
    }
  }

  @Test
  void pixelsThatSinglePrecisionWouldSpoilAreDoneAgain() {
    // Red is what is left of two large terms, and the root of that magnifies their rounding.
    Pipeline pipeline =
        Pipeline.of(
            new Affine(new Matrix3(3.1, -3.1, 1e-7, 0, 1, 0, 0, 0, 1)),
            Curves.all(ParametricCurve.ofGamma(1 / 2.6)));
    byte[] in = Pixels.noise(PixelLayout.rgb(16), 3000);
    for (int at = 0; at < in.length; at += 6) {
      System.arraycopy(in, at, in, at + 2, 2);
    }
    Conversion conversion = Pixels.rgb(16, 16);
    assertThat(Pixels.worst(pipeline, conversion, in, Pixels.apply(pipeline, conversion, in)))
        .isLessThanOrEqualTo(1);
    assertThat(doubtfulShare(pipeline, in)).isGreaterThan(0.5);
  }

  @Test
  void fewPixelsOfARealPairAreDoneTwice() {
    Pipeline pair = SamplePairs.srgb().connect(SamplePairs.display(IdealPanel.GAMMA_2_2, 4));
    byte[] in = new byte[6 * 20 * PixelBlock.PIXELS];
    new Random(1).nextBytes(in);
    assertThat(doubtfulShare(pair, in)).isLessThan(0.03);
  }

  private static double doubtfulShare(Pipeline pipeline, byte[] in) {
    return Pixels.doubtfulShare(FloatKernel.of(pipeline, 16, 65_535), in);
  }

  private static void assertFaithful(Pipeline pipeline, int bits, int pixels) {
    Conversion conversion = Pixels.rgb(bits, bits);
    byte[] in = Pixels.noise(conversion.input(), pixels);
    Pixels.moveHalfToTheEdge(pipeline, in, conversion.input());
    byte[] out = Pixels.apply(pipeline, conversion, in, Steps.SCALAR);
    assertThat(Pixels.worst(pipeline, conversion, in, out))
        .as("%d bits through %s", bits, pipeline)
        .isLessThanOrEqualTo(bits == 16 ? 8 : 1);
  }
}
