package org.isolume.core.colorqa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** Green's smoothness metric (White Paper 44, 7.3). Zero is perfectly smooth. */
public final class Smoothness {
  private static final int LEVELS = 50;
  private static final double PERCENTILE = 0.95;

  private Smoothness() {}

  /** The mean over the 7,500 ramps along the cube's axes. */
  public static double mean(Display display) {
    Xyz white = display.show(Rgb.WHITE);
    List<Lab> cube =
        ColorCube.points(LEVELS).parallelStream()
            .map(pixel -> Lab.of(display.show(pixel), white))
            .toList();
    int[] strides = {1, LEVELS, LEVELS * LEVELS};
    double[] ramps =
        IntStream.range(0, 3 * LEVELS * LEVELS)
            .parallel()
            .mapToDouble(
                ramp -> {
                  int axis = ramp % 3;
                  int start =
                      ramp / 3 % LEVELS * strides[(axis + 1) % 3]
                          + ramp / 3 / LEVELS * strides[(axis + 2) % 3];
                  return ofRamp(cube, start, strides[axis]);
                })
            .toArray();
    return Arrays.stream(ramps).average().orElseThrow();
  }

  private static double ofRamp(List<Lab> cube, int start, int stride) {
    double[] jumps = new double[LEVELS - 2];
    double previous = cube.get(start).deltaE2000(cube.get(start + stride));
    for (int i = 0; i < jumps.length; i++) {
      double step =
          cube.get(start + (i + 1) * stride).deltaE2000(cube.get(start + (i + 2) * stride));
      jumps[i] = Math.abs(step - previous);
      previous = step;
    }
    Arrays.sort(jumps);
    double rank = PERCENTILE * (jumps.length - 1);
    int below = (int) rank;
    return jumps[below] + (rank - below) * (jumps[below + 1] - jumps[below]);
  }
}
