package org.isolume.core.clut;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.ColorTable;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.LabConversion;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.SampledCurve;
import org.isolume.core.pipeline.Stage;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.profile.ProfileWriter;

/** Profiles and pipelines with more stages than a link has. */
final class SamplePairs {
  private SamplePairs() {}

  static IccProfile srgb() {
    return IccProfile.read(ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData(), "sRGB");
  }

  static IccProfile display(IdealPanel panel, int version) {
    DisplayTables tables = new DisplayTables(panel, panel.show(Rgb.WHITE), 9);
    ProfileWriter writer = new ProfileWriter(version, LocalDate.EPOCH);
    return IccProfile.read(writer.lut("display", tables, VideoLut.IDENTITY), "display");
  }

  /** Every kind of stage in any order, with curves that leap, fall and rise without bound. */
  static Pipeline random(Random random) {
    List<Stage> stages = new ArrayList<>(List.of(curves(random)));
    for (int part = random.nextInt(3); part >= 0; part--) {
      switch (random.nextInt(4)) {
        case 0 ->
            stages.addAll(
                List.of(LabConversion.FROM_XYZ, matrix(random, 0.02), LabConversion.TO_XYZ));
        case 1 -> stages.add(matrix(random, 0.6));
        default -> stages.add(table(random));
      }
      stages.add(curves(random));
    }
    stages.addAll(List.of(matrix(random, 0.3), curves(random)));
    return new Pipeline(stages, false, false);
  }

  /** A smooth pair, but for single nodes that stand out and a gamut's edge. */
  static Pipeline smoothWithFaults(Random random) {
    double gamma = random.nextDouble(1.5, 4);
    double foot = random.nextDouble(0.02, 0.2);

    List<Stage> stages = new ArrayList<>();
    if (random.nextBoolean()) {
      stages.add(Curves.all(new SampledCurve(roundedPowers(gamma, 256 << random.nextInt(3)))));
    } else {
      stages.add(Curves.all(ParametricCurve.ofGamma(random.nextDouble(1, 1.3))));
      stages.add(bumpy(random, 0.2));
      stages.add(Curves.all(ParametricCurve.ofGamma(gamma)));
    }
    stages.add(matrix(random, 0.1 * Math.pow(random.nextDouble(), 2)));
    stages.add(
        Curves.all(new ParametricCurve(1 / gamma, Math.pow(1 + foot, gamma), 0, 0, 0, -foot, 0)));

    stages.add(bumpy(random, Math.pow(10, random.nextDouble(-4, -1.5))));
    stages.add(Curves.all(new SampledCurve(roundedPowers(random.nextDouble(0.7, 1.5), 1024))));
    return new Pipeline(stages, false, false);
  }

  private static double[] roundedPowers(double gamma, int count) {
    double[] samples = new double[count];
    Arrays.setAll(samples, i -> Math.round(65_535 * Math.pow(i / (count - 1.0), gamma)) / 65_535.0);
    return samples;
  }

  /** A table that changes nothing but around one value in a hundred. */
  private static ColorTable bumpy(Random random, double height) {
    int points = new int[] {9, 17, 33, 45, 65}[random.nextInt(5)];
    float[] values = new float[3 * points * points * points];
    for (int i = 0; i < values.length; i++) {
      int step = i % 3 == 0 ? points * points : i % 3 == 1 ? points : 1;
      double bump = random.nextInt(100) == 0 ? height * random.nextDouble(-1, 1) : 0;
      values[i] = (float) Curve.clamp(i / 3 / step % points / (points - 1.0) + bump);
    }
    return new ColorTable(new int[] {points, points, points}, values, true);
  }

  private static Affine matrix(Random random, double mixing) {
    double[] cells = random.doubles(9, -mixing, mixing).toArray();
    for (int i = 0; i < 9; i += 4) {
      cells[i] += 1;
    }
    return new Affine(new Matrix3(cells), Xyz.of(random.doubles(3, -0.01, 0.01).toArray()));
  }

  private static ColorTable table(Random random) {
    int[] points = random.ints(3, 2, 12).toArray();
    float[] values = new float[3 * points[0] * points[1] * points[2]];
    double roughness = Math.pow(random.nextDouble(), 3);
    for (int node = 0; node < values.length / 3; node++) {
      int[] at = {node / points[2] / points[1], node / points[2] % points[1], node % points[2]};
      for (int c = 0; c < 3; c++) {
        double value = at[c] / (points[c] - 1.0) + roughness * (random.nextDouble() - 0.5);
        values[3 * node + c] = (float) (Math.round(Curve.clamp(value) * 65_535) / 65_535.0);
      }
    }
    return new ColorTable(points, values, random.nextInt(3) > 0);
  }

  private static Curves curves(Random random) {
    return Curves.all(
        switch (random.nextInt(8)) {
          case 0 -> Curve.IDENTITY;
          case 1 -> ParametricCurve.ofGamma(4);
          case 2 -> new ParametricCurve(0.25, 2, 0, 0, 0, -random.nextInt(2) / 8.0, 0);
          case 3 -> ParametricCurve.ofGamma(0.3 + 2.5 * random.nextDouble());
          case 4 ->
              new ParametricCurve(2.4, 0.95, 0.05, 0.08, 0.04 + random.nextDouble() / 4, 0, 0);
          case 5 ->
              new ParametricCurve(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045, 0, 0)
                  .inverse();
          case 6 -> new SampledCurve(random.doubles(7).toArray());
          default -> new SampledCurve(random.doubles(300).sorted().toArray());
        });
  }
}
