package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.Unit;

/**
 * An emulated CA-410's replies. It starts not zeroed, waiting for an external sync signal, and on a
 * calibration channel that holds someone's correction.
 */
final class Ca410Answers implements UnaryOperator<String> {
  private static final double MIN_LUMINANCE = 0.001;
  private static final double MAX_LUMINANCE = 5000;
  private static final double USER_GAIN = 1.15;

  private final LightSource screen;
  private boolean metric;
  private boolean zeroed;
  private int channel = 1;
  private boolean externalSync = true;

  Ca410Answers(LightSource screen, Unit unit) {
    metric = unit != Unit.FOOT_LAMBERT;
    this.screen = screen;
  }

  @Override
  public String apply(String command) {
    metric |= command.equals("LUS,1");
    zeroed |= command.equals("ZRC");
    if (command.matches("MCH,\\d{1,2}")) {
      channel = Integer.parseInt(command.substring(4));
      return "OK00";
    }
    if (command.matches("SCS,[0-3]")) {
      externalSync = command.endsWith("2");
      return "OK00";
    }
    return switch (command) {
      case "COM,1", "COM,0", "LUS,1", "MDS,0", "FSC,0", "FSC,1", "FSC,2", "FSC,3", "ZRC" -> "OK00";
      case "IDO,0,1" -> "OK00,CA-410,00800,CA-VP427A       ,Ver.1.80.0002,EMU410,";
      case "STR,6" -> metric ? "OK00,1" : "OK00,0";
      case "MES,1" -> !zeroed ? "ER10" : externalSync ? "ER20" : measure();
      default -> "ER10";
    };
  }

  private String measure() {
    Xyz light = screen.look().times(channel == 0 ? 1 : USER_GAIN);
    if (light.y() > MAX_LUMINANCE) {
      return "ER22";
    }
    if (light.y() < MIN_LUMINANCE) {
      return "OK04,P1,0,-99999999,-99999999,0.0000000,+0.00,-99999999";
    }
    double sum = light.x() + light.y() + light.z();
    return Text.format(
        "OK00,P1,0,%.7f,%.7f,%.7f,+0.00,-99999999",
        light.x() / sum,
        light.y() / sum,
        light.y() / (metric ? 1 : Unit.FOOT_LAMBERT.toCandelas(1)));
  }
}
