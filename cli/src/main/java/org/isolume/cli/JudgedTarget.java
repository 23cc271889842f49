package org.isolume.cli;

import org.isolume.v1.CalibrationTarget;
import picocli.CommandLine.Option;

/** The flag that says which display function a display is judged against. */
public final class JudgedTarget {
  enum Target {
    GSDF,
    CSDF
  }

  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description = "gsdf (the default), or csdf to make the six colour sweeps count as well.")
  private Target target = Target.GSDF;

  public CalibrationTarget toMessage() {
    return CalibrationTarget.valueOf("CALIBRATION_TARGET_" + target.name());
  }
}
