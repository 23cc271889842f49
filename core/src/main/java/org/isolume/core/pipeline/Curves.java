package org.isolume.core.pipeline;

import java.util.List;

/** A curve for each channel. */
public record Curves(List<Curve> channels) implements Stage {
  public Curves {
    channels = List.copyOf(channels);
    if (channels.size() != 3) {
      throw new IllegalArgumentException("There are three channels, not " + channels.size());
    }
  }

  public static Curves all(Curve curve) {
    return new Curves(List.of(curve, curve, curve));
  }

  @Override
  public void apply(double[] triples, int count) {
    for (int channel = 0; channel < 3; channel++) {
      Curve curve = channels.get(channel);
      for (int i = channel; i < 3 * count; i += 3) {
        triples[i] = curve.apply(triples[i]);
      }
    }
  }

  @Override
  public long bytes() {
    return channels.stream()
        .mapToLong(c -> c instanceof SampledCurve sampled ? 8L * sampled.size() : 128)
        .sum();
  }
}
