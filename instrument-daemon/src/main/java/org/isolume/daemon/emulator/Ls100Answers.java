package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.readings.Unit;

/**
 * An emulated LS-100's replies. It starts in peak mode, as a meter that someone else used might,
 * misses its first two commands, and drops out of remote mode when its first patch is black.
 */
final class Ls100Answers implements UnaryOperator<String> {
  private static final double MIN_LUMINANCE = 0.001;
  private static final double MAX_LUMINANCE = 299_900;

  private final LightSource screen;
  private final Unit unit;
  private int commands;
  private boolean measured;
  private boolean droppedOut;
  private boolean peak = true;
  private boolean percent;

  Ls100Answers(LightSource screen, Unit unit) {
    this.unit = unit;
    this.screen = screen;
  }

  @Override
  public String apply(String command) {
    if (++commands <= 2 || droppedOut) {
      return "";
    }
    switch (command) {
      case "MES" -> {
        return measure();
      }
      case "MDS,04", "MDS,05" -> percent = command.endsWith("5");
      case "MDS,08", "MDS,09" -> peak = command.endsWith("8");
      case "MDS,00", "MDS,06", "MDS,07", "CLE" -> {}
      default -> {
        return "ER00";
      }
    }
    return "OK00";
  }

  private String measure() {
    double luminance = Math.max(0, screen.look().y());
    droppedOut = !measured && luminance < MIN_LUMINANCE;
    measured = true;
    if (luminance > MAX_LUMINANCE) {
      return "ER10";
    }
    luminance /= unit.toCandelas(1);
    int decimals = luminance < 10 ? 3 : luminance < 100 ? 2 : luminance < 1000 ? 1 : 0;
    return "OK00,"
        + (peak ? "P" : "C")
        + (percent ? "% " : unit == Unit.FOOT_LAMBERT ? "fP" : "cP")
        + "H"
        + Text.format("%6." + decimals + "f", luminance);
  }
}
