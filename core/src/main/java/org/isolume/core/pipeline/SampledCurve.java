package org.isolume.core.pipeline;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Straight lines between evenly spaced samples. */
public final class SampledCurve implements Curve {
  private static final int INVERSE_SAMPLES = 4096;

  private final double[] samples;
  private final boolean rounded;

  public SampledCurve(double... samples) {
    this(samples, false);
  }

  private SampledCurve(double[] samples, boolean rounded) {
    if (samples.length < 2) {
      throw new IllegalArgumentException("A curve needs two samples");
    }
    this.samples = samples.clone();
    this.rounded = rounded;
  }

  @Override
  public double apply(double x) {
    if (rounded) {
      return applyRounded(x);
    }
    double position = Curve.clamp(x) * (samples.length - 1);
    int cell = Math.min((int) position, samples.length - 2);
    return samples[cell] + (position - cell) * (samples[cell + 1] - samples[cell]);
  }

  /** Sampled at as many points as Little CMS takes, so that the two agree next to black. */
  @Override
  public Curve inverse() {
    Curve exact = Curve.super.inverse();
    double[] inverse = new double[INVERSE_SAMPLES];
    Arrays.setAll(inverse, i -> exact.apply(i / (INVERSE_SAMPLES - 1.0)));
    return new SampledCurve(inverse);
  }

  /** See {@link Pipeline#inSixteenBits}. */
  SampledCurve inSixteenBits() {
    return new SampledCurve(samples, true);
  }

  private double applyRounded(double x) {
    long position = RoundedTable.position(x, samples.length - 1);
    int cell = Math.min((int) (position >> 16), samples.length - 2);
    int start = RoundedTable.word(samples[cell]);
    long rise = (RoundedTable.word(samples[cell + 1]) - start) * (position - ((long) cell << 16));
    return (start + ((rise + 0x8000) >> 16)) / (double) RoundedTable.MAX;
  }

  /** Whether it works in 16-bit whole numbers: see {@link Pipeline#inSixteenBits}. */
  public boolean isInSixteenBits() {
    return rounded;
  }

  /** The same samples, followed in double precision. */
  public SampledCurve unrounded() {
    return rounded ? new SampledCurve(samples) : this;
  }

  /** Whether every sample lies on the line from 0 to 1. */
  public boolean isStraight() {
    return IntStream.range(0, samples.length)
        .allMatch(i -> samples[i] == i / (samples.length - 1.0));
  }

  /** The number of samples. */
  public int size() {
    return samples.length;
  }
}
