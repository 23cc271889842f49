package org.isolume.gateway.dicom.display;

import java.util.OptionalDouble;
import org.isolume.gateway.dicomio.DataSet;

/**
 * Reflected Ambient Light is a whole number of cd/m², which makes a reading room's 0. So the exact
 * value goes into a private attribute beside it.
 */
final class ReflectedLight {
  private static final String CREATOR = "ISOLUME DISPLAY SYSTEM 1";
  private static final String CREATOR_TAG = "00290010";
  private static final String EXACT_TAG = "00291001";
  private static final int MAX_UNSIGNED_SHORT = 0xFFFF;

  private ReflectedLight() {}

  static void write(DataSet result, double luminance) {
    result
        .putNumbers("ReflectedAmbientLight", Math.min(MAX_UNSIGNED_SHORT, Math.rint(luminance)))
        .put("AmbientLightValueSource", "PROVIDED")
        .putAs(CREATOR_TAG, "LO", CREATOR)
        .putNumbersAs(EXACT_TAG, "DS", luminance);
  }

  /** Empty when there is only the rounded value, which must never be taken from a reading. */
  static OptionalDouble exact(DataSet result) {
    return result.text(CREATOR_TAG).equals(CREATOR) && result.has(EXACT_TAG)
        ? OptionalDouble.of(result.number(EXACT_TAG, 0))
        : OptionalDouble.empty();
  }
}
