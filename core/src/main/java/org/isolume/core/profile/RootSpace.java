package org.isolume.core.profile;

import org.isolume.core.color.Matrix3;

/**
 * The fourth roots of a display's linear channels. Sixteen bits of these resolve the dark end,
 * which sixteen bits of linear light do not.
 */
final class RootSpace {
  static final int GAMMA = 4;

  private final Matrix3 toLinear;
  private final Matrix3 toLight;
  private final double[] offset;

  /** Linear channels are {@code toLinear} times the light, plus the offset. */
  RootSpace(Matrix3 toLinear, double[] offset) {
    this.toLinear = toLinear;
    this.toLight = toLinear.inverse();
    this.offset = offset.clone();
  }

  double[] encode(double[] light) {
    double[] roots = toLinear.apply(light);
    for (int c = 0; c < 3; c++) {
      roots[c] = root(roots[c] + offset[c]);
    }
    return roots;
  }

  double[] decode(double[] roots) {
    return toLight.apply(
        power(roots[0]) - offset[0], power(roots[1]) - offset[1], power(roots[2]) - offset[2]);
  }

  static double root(double linear) {
    return Math.sqrt(Math.sqrt(Math.max(0, linear)));
  }

  static double power(double root) {
    return root * root * root * root;
  }
}
