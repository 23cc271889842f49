package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.isolume.core.color.Xyz;

/**
 * An emulated K-10A's replies. It starts with its aiming lights on, and needs a retry to change
 * range.
 */
final class K10Answers implements UnaryOperator<String> {
  private static final double MAX_LUMINANCE = 10_000;

  private final LightSource screen;
  private boolean aiming = true;
  private boolean ranging;
  private int range = 1;

  K10Answers(LightSource screen) {
    this.screen = screen;
  }

  @Override
  public String apply(String command) {
    aiming = command.equals("L1") || (aiming && !command.equals("L0"));
    ranging |= command.equals("J8");
    return switch (command.strip()) {
      // ArgyllCMS recognizes a K-10 by this answer to another maker's command.
      case ";D024" -> "D4<0>";
      case "P0" -> "P0K-10-A EMU10    <0>";
      case "P2" -> "P2v01.09fh<0>";
      case "L0", "L1", "J8" -> command.strip() + "<0>";
      // The names of 96 stored calibrations, all empty.
      case "D7" -> "D7" + "\377".repeat(96 * 20) + "<0>";
      case "N5" -> measure();
      default -> "";
    };
  }

  private String measure() {
    Xyz light = screen.look();
    int needed = light.y() > 1000 ? 2 : 1;
    char status =
        aiming
            ? 'L'
            : light.y() > MAX_LUMINANCE ? 'w' : needed > range ? 'v' : needed < range ? 'u' : '0';
    char ranges = (char) (range == 1 ? 0 : 0xE0);
    range = ranging ? needed : range;
    Xyz sent = status == '0' ? light : Xyz.ZERO;
    return "N5"
        + number(sent.x())
        + number(sent.y())
        + number(sent.z())
        + ranges
        + "<"
        + status
        + ">";
  }

  private static String number(double value) {
    int exponent = Math.max(-30, Math.getExponent(value) + 2);
    int magnitude = (int) Math.min(0x7FFF, Math.round(Math.scalb(Math.abs(value), 16 - exponent)));
    return new String(
        new char[] {
          (char) ((magnitude >> 8) | (value < 0 ? 0x80 : 0)),
          (char) (magnitude & 0xFF),
          (char) (exponent & 0xFF)
        });
  }
}
