package org.isolume.daemon.emulator;

import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;

/** An emulated CR-100's replies. It starts with its diffuser selected, and so in lux. */
final class Cr100Answers implements UnaryOperator<String> {
  private static final double MIN_LUMINANCE = 0.001;
  private static final double MAX_LUMINANCE = 5000;

  private final LightSource screen;
  private boolean radiance;
  private Xyz held = Xyz.ZERO;

  Cr100Answers(LightSource screen) {
    this.screen = screen;
  }

  @Override
  public String apply(String command) {
    radiance |= command.equals("SM Accessory 0");
    return switch (command) {
      case "RC Model" -> "OK:0:RC Model:CR-100";
      case "RC ID" -> "OK:0:RC ID:EMU100";
      case "RC InstrumentType" -> "OK:0:RC InstrumentType:1";
      case "SM Accessory 0" -> "OK:0:Accessory:No errors";
      case "M" -> measure();
      case "RM XYZ" -> Text.format("OK:0:RM XYZ:%.3e,%.3e,%.3e", held.x(), held.y(), held.z());
      default -> "ER:-500:Invalid command:" + command;
    };
  }

  private String measure() {
    Xyz light = screen.look();
    if (light.y() < MIN_LUMINANCE) {
      return "ER:-305:M:Light intensity too low or unmeasurable";
    }
    if (light.y() > MAX_LUMINANCE) {
      return "ER:-306:M:Light intensity too high";
    }
    held = light.times(radiance ? 1 : Math.PI);
    return "OK:0:M:No errors";
  }
}
