package org.isolume.cli;

import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what to calibrate to. */
final class CalibrationOptions {
  enum Target {
    GSDF
  }

  @Option(names = "--target", paramLabel = "TARGET", description = "gsdf, the default.")
  private Target target = Target.GSDF;

  @Option(
      names = "--bits",
      paramLabel = "N",
      description = "The depth of the table's drive levels, 8 to 16 (default 8).")
  private int bits = 8;

  @Option(
      names = "--max-luminance",
      paramLabel = "L",
      description = "White as seen, room light included, in cd/m2 (default: the display's own).")
  private @Nullable Double maxLuminance;

  @Option(
      names = "--luminance-ratio",
      paramLabel = "R",
      description = "White over black as seen (default: the display's own).")
  private @Nullable Double luminanceRatio;

  @Option(
      names = "--plain-rounding",
      description = "Keep R = G = B, with no sub-pixel steps. Use it for a monochrome display.")
  private boolean plainRounding;

  CalibrationSettings toMessage() {
    CalibrationSettings.Builder settings =
        CalibrationSettings.newBuilder()
            .setTarget(CalibrationTarget.valueOf("CALIBRATION_TARGET_" + target.name()))
            .setBits(bits)
            .setPlainRounding(plainRounding);
    if (maxLuminance != null) {
      settings.setMaxLuminance(maxLuminance);
    }
    if (luminanceRatio != null) {
      settings.setLuminanceRatio(luminanceRatio);
    }
    return settings.build();
  }
}
