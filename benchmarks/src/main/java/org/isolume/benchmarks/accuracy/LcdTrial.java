package org.isolume.benchmarks.accuracy;

import static org.isolume.benchmarks.accuracy.BuiltCalibration.color;
import static org.isolume.benchmarks.accuracy.BuiltCalibration.gray;

import java.util.List;
import java.util.Random;
import org.isolume.core.display.Display;
import org.isolume.core.model.PatchProposal;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.LikelyRange;
import org.isolume.v1.Prediction;

/**
 * The CSDF for a display whose truth is known, from noisy readings. Errors are the true ones, in
 * percent.
 *
 * @param link in the order of {@link #NAMES}
 * @param grayGap how far the table, the pair or the cube is from the link at 52 levels of gray
 */
record LcdTrial(List<Outcome> link, double grayGap) {
  static final List<String> NAMES = List.of("gray18", "gray52", "color18", "color52");

  record Outcome(double error, LikelyRange predicted) {
    boolean isInRange() {
      return error >= predicted.getLowPercent() && error <= predicted.getHighPercent();
    }
  }

  static LcdTrial run(int seed) {
    SimulatedLcd panel = new SimulatedLcd(seed);
    Random noise = new Random(seed);
    BuiltCalibration built =
        BuiltCalibration.of(
            drive -> panel.read(drive, noise),
            PatchProposal.of(300),
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setBits(16));
    return of(built, panel);
  }

  static LcdTrial of(BuiltCalibration built, Display panel) {
    Display shown = built.link(panel);
    Prediction likely = built.reply().getPrediction();
    return new LcdTrial(
        List.of(
            new Outcome(gray(shown, 18), likely.getLink(0).getJndStepError()),
            new Outcome(gray(shown, 52), likely.getLink(1).getJndStepError()),
            new Outcome(color(shown, 18), likely.getLink(0).getColorStepError()),
            new Outcome(color(shown, 52), likely.getLink(1).getColorStepError())),
        List.of(built.table(panel), built.pair(panel), built.cube(panel)).stream()
            .mapToDouble(other -> Math.abs(gray(other, 52) - gray(shown, 52)))
            .max()
            .orElseThrow());
  }
}
