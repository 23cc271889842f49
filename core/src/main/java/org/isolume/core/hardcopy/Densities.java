package org.isolume.core.hardcopy;

import java.util.Arrays;

/** A printer's characteristic curve: optical densities at rising levels. */
public record Densities(double[] levels, double[] densities, int topLevel) {
  public static final double MAX_DENSITY = 6;

  /** Whether level 0 is the lightest, as it is on some printers before calibration. */
  public boolean darkensWithLevel() {
    return densities[densities.length - 1] > densities[0];
  }

  public double min() {
    return Arrays.stream(densities).min().orElseThrow();
  }

  public double max() {
    return Arrays.stream(densities).max().orElseThrow();
  }
}
