package org.isolume.daemon.emulator;

import org.isolume.core.Text;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.Unit;
import org.jspecify.annotations.Nullable;

/**
 * An emulated PR-655's replies. It starts in remote mode, as a program that crashed leaves it, and
 * with automatic synchronization, which fails on a steady backlight.
 */
final class Pr655Answers implements Dialogue {
  private static final double MIN_LUMINANCE = 0.01;
  private static final double MAX_LUMINANCE = 50_000;

  private final LightSource screen;
  private final Unit unit;
  private boolean remote = true;
  private boolean synchronizing = true;

  Pr655Answers(LightSource screen, Unit unit) {
    this.screen = screen;
    this.unit = unit;
  }

  @Override
  public @Nullable String replyTo(String received) {
    if (!remote) {
      remote = received.endsWith("PHOTO");
      return remote ? " REMOTE MODE" : null;
    }
    if (received.equals("Q")) {
      remote = false;
      return "";
    }
    return received.endsWith("\r") ? answer(received.strip()) + "\r\n" : null;
  }

  private String answer(String command) {
    return switch (command) {
      case "D110" -> "00000,EMU655";
      case "D111" -> "00000,PR655";
      case "D601" ->
          "00000,0,-1,-1,-1,0," + (unit == Unit.FOOT_LAMBERT ? 0 : 1) + ",0,0,0,1,2,0,0,0,60.00";
      case "SS0", "SS1" -> {
        synchronizing = command.equals("SS1");
        yield "0000";
      }
      case "M1" -> synchronizing ? "-0010" : measure();
      default -> "-1000";
    };
  }

  private String measure() {
    Xyz light = screen.look();
    if (light.y() < MIN_LUMINANCE) {
      return "-0008";
    }
    if (light.y() > MAX_LUMINANCE) {
      return "-0002";
    }
    double sum = light.x() + light.y() + light.z();
    return Text.format(
        "00000,0,%.3e,%.4f,%.4f", light.y() / unit.toCandelas(1), light.x() / sum, light.y() / sum);
  }
}
