package org.isolume.cli.common;

import org.isolume.v1.CalibrationTarget;
import picocli.CommandLine.Option;

/** The flag that says which display function a display is judged against. */
public final class JudgedTarget {
  enum Target {
    GSDF,
    CSDF,
    SRGB
  }

  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description =
          "gsdf (the default); csdf to make the six colour sweeps count as well; or srgb for colour accuracy, as in pathology.")
  private Target target = Target.GSDF;

  public CalibrationTarget toMessage() {
    return CalibrationTarget.valueOf("CALIBRATION_TARGET_" + target.name());
  }
}
