package org.isolume.core.readings.internal.form;

import java.util.Locale;

/** What some cells of a form are. FormRole in forms.proto describes each. */
public enum FieldRole {
  NAME,
  MODEL,
  SERIAL,
  SITE,
  ROOM,
  WORKSTATION,
  USE,
  OCCASION,
  DATE,
  TESTER,
  METER,
  METER_SERIAL,
  METER_CALIBRATION_DATE,
  LEVELS,
  RED,
  GREEN,
  BLUE,
  LUMINANCE,
  CHROMATICITY_X,
  CHROMATICITY_Y,
  U_PRIME,
  V_PRIME,
  TRISTIMULUS_X,
  TRISTIMULUS_Z,
  BLACK,
  WHITE,
  UNIFORMITY,
  REFLECTED_LUMINANCE,
  ILLUMINANCE,
  REFLECTION,
  ROOM_LIGHT_INCLUDED,
  LUMINANCE_WITH_ROOM_LIGHT,
  VISUAL_TEST,
  NOTE,
  OTHER,
  DERIVED,
  LEFT_OUT,
  /** Only as a mark, which takes cells out of every field. */
  UNSPECIFIED;

  /** Whether it says something about the display or the occasion. */
  public boolean isDetail() {
    return compareTo(METER_CALIBRATION_DATE) <= 0;
  }

  public boolean isLight() {
    return this == REFLECTED_LUMINANCE || this == ILLUMINANCE || this == REFLECTION;
  }

  public boolean isLevel() {
    return compareTo(LEVELS) >= 0 && compareTo(BLUE) <= 0;
  }

  public boolean isColor() {
    return compareTo(CHROMATICITY_X) >= 0 && compareTo(TRISTIMULUS_Z) <= 0;
  }

  public boolean isEnd() {
    return this == BLACK || this == WHITE;
  }

  /** Whether it holds luminances that are judged. */
  public boolean isReading() {
    return this == LUMINANCE || this == UNIFORMITY || isEnd();
  }

  /** Whether each of its cells is a value of its own, under a label. */
  public boolean isRemark() {
    return this == VISUAL_TEST || this == NOTE || this == OTHER;
  }

  /** Whether it is one value, in one cell. */
  public boolean isSingle() {
    return isDetail() || isLight() || isEnd() || this == ROOM_LIGHT_INCLUDED;
  }

  /** For people. */
  public String words() {
    return switch (this) {
      case LUMINANCE -> "luminances";
      case RED, GREEN, BLUE -> "levels";
      case CHROMATICITY_X, CHROMATICITY_Y, U_PRIME, V_PRIME, TRISTIMULUS_X, TRISTIMULUS_Z ->
          "colour";
      case REFLECTED_LUMINANCE -> "room light";
      case ILLUMINANCE -> "room light in lux";
      case REFLECTION -> "reflection coefficient";
      case ROOM_LIGHT_INCLUDED -> "whether the readings hold the room light";
      default -> name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }
}
