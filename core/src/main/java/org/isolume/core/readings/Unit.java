package org.isolume.core.readings;

import org.isolume.core.readings.internal.notation.LuminanceUnit;

/** A unit of luminance. */
public enum Unit {
  CANDELA_PER_SQUARE_METRE,
  FOOT_LAMBERT;

  /** The value in cd/m². */
  public double toCandelas(double value) {
    return this == FOOT_LAMBERT ? LuminanceUnit.FOOT_LAMBERTS.toCandelas(value) : value;
  }
}
