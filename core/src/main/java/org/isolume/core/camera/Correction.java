package org.isolume.core.camera;

import java.util.List;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;
import org.isolume.core.profile.ProfileWriter;
import org.isolume.core.profile.Samples;

/**
 * From a camera's pixels to the scene's colours: a curve on each channel, and then a matrix.
 *
 * @param matrix gives XYZ adapted to D65, where a perfect white has Y = 1
 */
public record Correction(List<Samples> curves, Matrix3 matrix) {
  private static final int PROFILE_SAMPLES = 1024;

  public Xyz apply(double... rgb) {
    return Xyz.of(matrix.apply(Samples.apply(curves, rgb)));
  }

  /** An ICC input profile, whose connection space has the scene's perfect white for its white. */
  public byte[] toProfile(ProfileWriter writer, Illuminant light) {
    return toProfile(writer, (ChartLight) light);
  }

  /** The same in any light. */
  public byte[] toProfile(ProfileWriter writer, ChartLight light) {
    return writer.input(
        "Camera under " + light.label(),
        curves.stream().map(curve -> Samples.of(PROFILE_SAMPLES, curve::at)).toList(),
        Bradford.adaptation(Chart.WHITE, Xyz.D50).times(matrix),
        light.white());
  }
}
