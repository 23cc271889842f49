package org.isolume.daemon.screen;

import java.util.HexFormat;

/**
 * Windows' Night light, which changes the picture and leaves the gamma ramp as it is. Microsoft
 * does not document its state in the registry; the layout is the one that public tools rely on.
 */
final class NightLight {
  /** Under HKEY_CURRENT_USER, with the value "Data". */
  static final String KEY =
      "Software\\Microsoft\\Windows\\CurrentVersion\\CloudStore\\Store\\DefaultAccount\\Current\\"
          + "default$windows.data.bluelightreduction.bluelightreductionstate\\"
          + "windows.data.bluelightreduction.bluelightreductionstate";

  static final String ON =
      "Night light is on, and changes the picture. Switch it off in the display's settings.";

  private NightLight() {}

  /**
   * The value wraps a second record, and both start with 43 42 01 00. The inner one goes on with
   * the field 10 00 only while the light is on.
   */
  static boolean isOn(byte[] state) {
    return HexFormat.of().formatHex(state).matches("43420100(..)*434201001000.*");
  }
}
