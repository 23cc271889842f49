package org.isolume.daemon.run;

import java.util.function.UnaryOperator;
import org.isolume.core.color.Rgb;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.v1.BuildCalibrationResponse;

/** A calibration's link.icc, from a patch's value to its drive. */
record DeviceLink(Pipeline pipeline) implements UnaryOperator<Rgb> {
  private static final String NAME = "link.icc";

  static DeviceLink read(byte[] icc) {
    return new DeviceLink(IccProfile.read(icc, NAME).link());
  }

  static DeviceLink of(BuildCalibrationResponse calibration) {
    return read(
        calibration.getFilesList().stream()
            .filter(file -> file.getName().equals(NAME))
            .findFirst()
            .orElseThrow()
            .getContent()
            .toByteArray());
  }

  @Override
  public Rgb apply(Rgb pixel) {
    double[] drive = pipeline.apply(pixel.toArray());
    return Rgb.clamped(drive[0], drive[1], drive[2]);
  }
}
