package org.isolume.daemon.ddc;

import org.isolume.core.Text;

/** The MCCS features that Isolume reads. None of them is an action, such as a reset. */
enum Vcp {
  BRIGHTNESS(0x10, "brightness", true),
  CONTRAST(0x12, "contrast", true),
  PRESET(0x14, "preset", false),
  RED_GAIN(0x16, "red gain", true),
  GREEN_GAIN(0x18, "green gain", true),
  BLUE_GAIN(0x1A, "blue gain", true),
  BACKLIGHT(0x13, "backlight", true),
  WHITE_BACKLIGHT(0x6B, "white backlight", true),
  RED_BLACK(0x6C, "red black level", true),
  GREEN_BLACK(0x6E, "green black level", true),
  BLUE_BLACK(0x70, "blue black level", true),
  LIGHT_SENSOR(0x66, "room light sensor", false),
  GAMMA(0x72, "gamma code", false),
  PICTURE_MODE(0xDC, "picture mode", false),
  HOURS(0xC0, "hours of use", false),
  POWER(0xD6, "power mode", false),
  VERSION(0xDF, "MCCS version", false);

  /** The two pairs of bytes in a monitor's answer. */
  record Value(int now, int max) {}

  private final int code;
  private final String label;
  private final boolean continuous;

  Vcp(int code, String label, boolean continuous) {
    this.code = code;
    this.label = label;
    this.continuous = continuous;
  }

  int code() {
    return code;
  }

  String hex() {
    return Text.format("%02X", code);
  }

  String label() {
    return label;
  }

  /** Whether it is part of the picture's configuration. */
  boolean isSetting() {
    return this != HOURS && this != POWER && this != VERSION;
  }

  /**
   * Whether an answer is a value. Some monitors say "unsupported" with four zero bytes, which only
   * the standard picture mode and a gamma of 1 can also be.
   */
  boolean isAnswered(Value value) {
    return continuous ? value.max() > 0 : value.now() > 0 || this == PICTURE_MODE || this == GAMMA;
  }
}
