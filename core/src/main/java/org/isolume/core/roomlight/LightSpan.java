package org.isolume.core.roomlight;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.math.Boundary;
import org.jspecify.annotations.Nullable;

/**
 * A range of reflected room light, in cd/m².
 *
 * @param max infinite when the condition holds to the end of the GSDF's range
 */
public record LightSpan(double min, double max) {
  /** The search moves the black that is seen by this factor at a time. */
  private static final double STRIDE = 1.03;

  /** Null when the condition holds in no light. Black and white are the display's own. */
  static @Nullable LightSpan nearest(
      double present, double black, double white, DoublePredicate holds) {
    double offset = Math.max(black, Gsdf.MIN_LUMINANCE);
    double most = Math.max(present, Math.min(white, (Gsdf.MAX_LUMINANCE - white) / STRIDE));
    DoubleUnaryOperator brighter = light -> Math.min(most, (light + offset) * STRIDE - offset);
    DoubleUnaryOperator darker = light -> Math.max(0, (light + offset) / STRIDE - offset);
    double up = present;
    double down = present;
    while (!holds.test(up)) {
      if (down > 0) {
        down = darker.applyAsDouble(down);
        if (holds.test(down)) {
          up = down;
          break;
        }
      } else if (up == most) {
        return null;
      }
      up = brighter.applyAsDouble(up);
    }
    double max = end(up, brighter, holds);
    return new LightSpan(end(up, darker, holds), max == most ? Double.POSITIVE_INFINITY : max);
  }

  private static double end(double start, DoubleUnaryOperator step, DoublePredicate holds) {
    double at = start;
    for (double next = step.applyAsDouble(at); next != at; next = step.applyAsDouble(at)) {
      if (!holds.test(next)) {
        return Boundary.between(at, next, holds);
      }
      at = next;
    }
    return at;
  }
}
