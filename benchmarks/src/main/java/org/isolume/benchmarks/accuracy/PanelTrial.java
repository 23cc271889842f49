package org.isolume.benchmarks.accuracy;

import static org.isolume.benchmarks.accuracy.BuiltCalibration.color;
import static org.isolume.benchmarks.accuracy.BuiltCalibration.gray;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorCube;
import org.isolume.core.colorqa.ColorDifferences;
import org.isolume.core.colorqa.Smoothness;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.ProfileErrors;

/**
 * Calibrates a panel from its readings, and scores the profiles on the panel and not on the fit.
 */
final class PanelTrial {
  private PanelTrial() {}

  static Map<Figure, Double> run(IdealPanel panel) {
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    BuiltCalibration gsdf = build(panel, CalibrationTarget.CALIBRATION_TARGET_GSDF, false);
    figures.put(Figure.GSDF_LINK_GRAY18, gray(gsdf.link(panel), 18));
    figures.put(Figure.GSDF_PAIR_GRAY18, gray(gsdf.pair(panel), 18));
    BuiltCalibration csdf = build(panel, CalibrationTarget.CALIBRATION_TARGET_CSDF, false);
    Display linked = csdf.link(panel);
    Display paired = csdf.pair(panel);
    figures.put(Figure.CSDF_LINK_GRAY18, gray(linked, 18));
    figures.put(Figure.CSDF_PAIR_GRAY18, gray(paired, 18));
    figures.put(Figure.CSDF_LINK_COLOR18, color(linked, 18));
    figures.put(Figure.CSDF_PAIR_COLOR18, color(paired, 18));
    figures.put(Figure.CSDF_LINK_COLOR52, color(linked, 52));
    figures.put(Figure.CSDF_PAIR_COLOR52, color(paired, 52));
    figures.put(Figure.CSDF_LINK_COLOR18_10_BITS, color(csdf.link(rounding(panel, 10)), 18));
    Display eightBits =
        build(panel, CalibrationTarget.CALIBRATION_TARGET_CSDF, true).link(rounding(panel, 8));
    figures.put(Figure.CSDF_LINK_GRAY18_8_BITS, gray(eightBits, 18));
    figures.put(Figure.CSDF_LINK_COLOR18_8_BITS, color(eightBits, 18));
    figures.put(Figure.CSDF_PAIR_SMOOTHNESS, Smoothness.mean(paired));
    Pipeline described = csdf.profile("display.icc").toPcs();
    Matrix3 adaptation = Bradford.adaptation(panel.show(Rgb.WHITE), Xyz.D50);
    ColorDifferences fidelity =
        ColorDifferences.between(
            pixel -> Xyz.of(described.apply(pixel.toArray())),
            pixel -> adaptation.apply(panel.show(pixel)),
            ColorCube.points(18));
    figures.put(Figure.DISPLAY_FIDELITY_MEAN, fidelity.mean());
    figures.put(Figure.DISPLAY_FIDELITY_MAX, fidelity.max());
    ProfileErrors target = csdf.reply().getQuality().getTarget();
    figures.put(Figure.CSDF_FIDELITY_MEAN, target.getFidelity().getMean());
    figures.put(Figure.CSDF_FIDELITY_MAX, target.getFidelity().getMax());
    figures.put(Figure.CSDF_ROUND_TRIP_MEAN, target.getRoundTrip().getMean());
    figures.put(Figure.CSDF_ROUND_TRIP_MAX, target.getRoundTrip().getMax());
    return figures;
  }

  /** From four ramps of 256 levels and 9 × 9 × 9 colours, with no noise. */
  private static BuiltCalibration build(
      IdealPanel panel, CalibrationTarget target, boolean forBits) {
    Stream<Rgb> ramps =
        IntStream.range(0, 256)
            .mapToObj(i -> i / 255.0)
            .flatMap(
                t -> Stream.of(new Rgb(t, 0, 0), new Rgb(0, t, 0), new Rgb(0, 0, t), Rgb.gray(t)));
    return BuiltCalibration.of(
        panel,
        Stream.concat(ramps, ColorCube.points(9).stream())
            .map(drive -> drive.rounded(8))
            .distinct()
            .toList(),
        CalibrationSettings.newBuilder().setTarget(target).setLinkForBits(forBits));
  }

  private static Display rounding(Display panel, int bits) {
    return drive -> panel.show(drive.rounded(bits));
  }
}
