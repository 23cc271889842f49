package org.isolume.daemon.emulator;

import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;

/**
 * An emulated Gossen MAVO's replies. It starts with its echo off and in its lowest range, and its
 * first answer after a rest is a measurement of the earlier light.
 */
final class MavoAnswers implements UnaryOperator<String> {
  private static final double LOWEST_RANGE = 19.99;
  private static final double HIGHEST_RANGE = 199_900;

  private final String type;
  private final String unit;
  private final DoubleSupplier light;
  private boolean echo;
  private boolean ranging;
  private boolean stale = true;
  private double held;

  /** The light is in this unit: LX, FC, CD_M2 or FL. */
  MavoAnswers(String type, String unit, DoubleSupplier light) {
    this.type = type;
    this.unit = unit;
    this.light = light;
  }

  @Override
  public String apply(String command) {
    switch (command) {
      case "?" -> {
        return reading();
      }
      case "*IDN?" -> {
        return (echo ? "*IDN? " : "") + "GOSSEN," + type + ",EMUMAVO,01,V 1.00";
      }
      case "ECH ON", "ECH OFF" -> echo = command.endsWith("ON");
      case "RAN:AUTO ON", "RAN:AUTO OFF" -> ranging = command.endsWith("ON");
      default -> {
        return "ERROR = 101";
      }
    }
    return echo ? command : "";
  }

  private String reading() {
    held = stale ? held : Math.max(0, light.getAsDouble());
    stale = !stale && held <= HIGHEST_RANGE;
    if (held > (ranging ? HIGHEST_RANGE : LOWEST_RANGE)) {
      return "ERROR = 19";
    }
    int exponent = Math.max(-3, (int) Math.floor(Math.log10(Math.max(held, 1e-3))) - 3);
    return Text.format("%04d E%+03d %s", Math.round(held / Math.pow(10, exponent)), exponent, unit);
  }
}
