package org.isolume.benchmarks.accuracy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
import org.isolume.core.model.PatchProposal;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;

/**
 * The CSDF on real displays' measured ramps, from 300 noisy patches and after a second round. Each
 * display is calibrated to several whites, so that the judged steps fall on other levels.
 *
 * @param first by display, from 300 patches
 * @param second by display, after the second round
 */
record RampTrials(Map<String, List<LcdTrial>> first, Map<String, List<LcdTrial>> second) {
  /** The ramps that the model's constants were chosen with in view. */
  static final List<String> SEEN =
      List.of(
          "ramps/apple_cinema.csv",
          "ramps/barco_mdcc6130_dicom.csv",
          "ramps/barco_mdcc6130_gamma22.csv",
          "ramps/dell_1907fp.csv",
          "ramps/eizo_radiforce_r31.csv",
          "ramps/sony_pvm2551md_oled.csv");

  /** Real gray ramps that no constant was chosen with. Keep them so. */
  static final List<String> HELD_OUT =
      List.of(
          "pacsdisplay/uLR_dell_2007wfp.txt",
          "pacsdisplay/uLR_nec_ea234wmi.txt",
          "pacsdisplay/uLR_sharp_t2020.txt",
          "ramps/dcmtk_monitor.lut");

  static RampTrials run(Path data, List<String> files, int whites) {
    RampTrials trials = new RampTrials(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (String file : files) {
      MeasuredRamps panel = MeasuredRamps.read(data.resolve(file));
      for (int white = 0; white < whites; white++) {
        Random noise = new Random(31L * file.hashCode() + white);
        Display meter = drive -> panel.read(drive, noise);
        CalibrationSettings.Builder settings =
            CalibrationSettings.newBuilder()
                .setTarget(CalibrationTarget.CALIBRATION_TARGET_CSDF)
                .setBits(16);
        if (white > 0) {
          settings.setMaxLuminance(panel.show(Rgb.WHITE).y() * (1 - 0.07 * white));
        }
        BuiltCalibration built = BuiltCalibration.of(meter, PatchProposal.of(300), settings);
        trials.first.computeIfAbsent(file, key -> new ArrayList<>()).add(LcdTrial.of(built, panel));
        trials
            .second
            .computeIfAbsent(file, key -> new ArrayList<>())
            .add(LcdTrial.of(built.refined(meter), panel));
      }
    }
    return trials;
  }

  String table() {
    return all("trials from 300 patches", first).table()
        + "\n\n"
        + all("trials after the second round", second).table()
        + first.keySet().stream()
            .map(
                file ->
                    "| " + file + " | " + grays(first, file) + " | " + grays(second, file) + " |")
            .collect(
                Collectors.joining(
                    "\n",
                    "\n\n| gray18, % | From 300 patches | After the second round |\n|---|---|---|\n",
                    ""));
  }

  String json() {
    return "{\"first\": {"
        + all("", first).json()
        + "}, \"second\": {"
        + all("", second).json()
        + "}}";
  }

  private static LcdSummary all(String title, Map<String, List<LcdTrial>> byFile) {
    return new LcdSummary(title, byFile.values().stream().flatMap(List::stream).toList());
  }

  private static String grays(Map<String, List<LcdTrial>> byFile, String file) {
    return byFile.getOrDefault(file, List.of()).stream()
        .map(trial -> Text.format("%.1f", trial.link().get(0).error()))
        .collect(Collectors.joining(", "));
  }
}
