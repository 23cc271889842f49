package org.isolume.core.profile;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A range on each of three channels, which stands for 0 to 1. */
final class Box {
  private final double[] low;
  private final double[] span;

  Box(double[] low, double[] high) {
    this.low = low.clone();
    span = IntStream.range(0, 3).mapToDouble(c -> high[c] - low[c]).toArray();
  }

  static Box around(Lattice values) {
    double[][] ranges = {values.range(0), values.range(1), values.range(2)};
    return new Box(
        Arrays.stream(ranges).mapToDouble(range -> Bytes.rounded(range[0])).toArray(),
        Arrays.stream(ranges).mapToDouble(range -> Bytes.rounded(range[1])).toArray());
  }

  double low(int channel) {
    return low[channel];
  }

  double span(int channel) {
    return span[channel];
  }

  double[] toShares(double[] values) {
    return new double[] {
      (values[0] - low[0]) / span[0], (values[1] - low[1]) / span[1], (values[2] - low[2]) / span[2]
    };
  }

  double[] fromShares(double[] shares) {
    return new double[] {
      low[0] + shares[0] * span[0], low[1] + shares[1] * span[1], low[2] + shares[2] * span[2]
    };
  }
}
