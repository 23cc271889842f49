package org.isolume.daemon.emulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;

/**
 * An emulated CR-100's replies. It starts as another user might leave it: with its diffuser
 * selected, a matrix of theirs on, a filter selected that is not fitted, and in flicker mode.
 */
final class Cr100Answers implements UnaryOperator<String> {
  private static final double MIN_LUMINANCE = 0.001;
  private static final double MAX_LUMINANCE = 5000;

  private static final double MATRIX_GAIN = 1.15;
  private static final double FILTER_GAIN = 10;

  /** The names of each setting's values, by the number that SM takes. */
  private static final Map<String, List<String>> NAMES =
      Map.of(
          "UserCalibMode", List.of("None", "Matrix", "Match"),
          "Mode", List.of("Colorimeter", "Flicker", "Response Time"),
          "RangeMode", List.of("Auto", "Fixed"),
          "ExposureMode", List.of("Auto", "Fixed"),
          "SyncMode", List.of("None", "Auto", "Manual"),
          "CMF", List.of("0", "1"));

  private final Map<String, Integer> chosen = new HashMap<>(Map.of("UserCalibMode", 1, "Mode", 1));
  private boolean filter = true;
  private final LightSource screen;
  private boolean radiance;
  private Xyz held = Xyz.ZERO;

  Cr100Answers(LightSource screen) {
    this.screen = screen;
  }

  @Override
  public String apply(String command) {
    radiance |= command.equals("SM Accessory 0");
    filter &= !command.equals("SM Filter1 -1");
    String[] words = command.split(" ", -1);
    List<String> names = words.length > 1 ? NAMES.get(words[1]) : null;
    if (names != null && words[0].equals("RS")) {
      return "OK:0:" + command + ":" + names.get(chosen.getOrDefault(words[1], 0));
    }
    if (names != null && command.matches("SM \\w+ [0-" + (names.size() - 1) + "]")) {
      chosen.put(words[1], Integer.parseInt(words[2]));
      return "OK:0:SM " + words[1] + ":No errors";
    }
    return switch (command) {
      case "RS Filter" -> "OK:0:RS Filter:" + (filter ? "ND-100-1" : "None") + ",None,None";
      case "SM Filter1 -1", "SM Filter2 -1", "SM Filter3 -1" -> "OK:0:" + words[1] + ":No errors";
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
    // A flicker measurement leaves the colorimetric results as they were.
    if (chosen.getOrDefault("Mode", 0) == 0) {
      held =
          light
              .times(radiance ? 1 : Math.PI)
              .times(chosen.getOrDefault("UserCalibMode", 0) == 0 ? 1 : MATRIX_GAIN)
              .times(filter ? FILTER_GAIN : 1);
    }
    return "OK:0:M:No errors";
  }
}
