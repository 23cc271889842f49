package org.isolume.core.pipeline;

/** (ax + b)^gamma + e from d upwards, and cx + f below it (ICC.1 table 68, type 4). */
public record ParametricCurve(
    double gamma, double a, double b, double c, double d, double e, double f) implements Curve {
  public static Curve ofGamma(double gamma) {
    return gamma == 1 ? IDENTITY : new ParametricCurve(gamma, 1, 0, 0, 0, 0, 0);
  }

  @Override
  public double apply(double value) {
    double x = Curve.clamp(value);
    return Curve.clamp(x >= d ? power(x) : c * x + f);
  }

  @Override
  public Curve inverse() {
    if (a <= 0 || gamma <= 0 || c < 0) {
      return Curve.super.inverse();
    }
    double knee = power(Math.max(d, 0));
    return y ->
        Curve.clamp(
            y >= knee
                ? (Math.pow(y - e, 1 / gamma) - b) / a
                : c == 0 ? 0 : Math.min(d, (y - f) / c));
  }

  private double power(double x) {
    return Math.pow(Math.max(0, a * x + b), gamma) + e;
  }
}
