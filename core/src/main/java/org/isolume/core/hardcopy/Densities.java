package org.isolume.core.hardcopy;

import java.util.Arrays;

/**
 * A printer's characteristic curve. The arrays are neither copied nor checked.
 *
 * @param levels the printer's levels in rising order, from 0 to {@code topLevel}
 * @param densities the optical density at each level, from 0 to {@link #MAX_DENSITY}
 * @param topLevel the printer's highest level, such as 255
 */
public record Densities(double[] levels, double[] densities, int topLevel) {
  public static final double MAX_DENSITY = 6;

  /** Whether level 0 is the lightest, as it is on some printers before calibration. */
  public boolean darkensWithLevel() {
    return densities[densities.length - 1] > densities[0];
  }

  /** The lowest optical density. */
  public double min() {
    return Arrays.stream(densities).min().orElseThrow();
  }

  /** The highest optical density. */
  public double max() {
    return Arrays.stream(densities).max().orElseThrow();
  }
}
