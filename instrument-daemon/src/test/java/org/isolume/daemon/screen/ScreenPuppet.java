package org.isolume.daemon.screen;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Spot;
import org.isolume.daemon.meter.RunCancelledException;

/** A process that works a patch window by the lines on its input, and answers each with one. */
final class ScreenPuppet {
  private ScreenPuppet() {}

  public static void main(String[] args) throws IOException {
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (MonitorScreen screen = Desktop.openScreen(args[0])) {
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        System.out.println(obey(screen, order.split(" ", -1)));
      }
    } catch (RunCancelledException e) {
      System.out.println("cancelled");
    }
    System.exit(0);
  }

  private static Object obey(MonitorScreen screen, String[] words) {
    switch (words[0]) {
      case "show" -> screen.show(Rgb.ofLevels(Integer.parseInt(words[1]), 2, 253, 8));
      case "deep" -> screen.show(Rgb.ofLevels(Integer.parseInt(words[1]), 1, 1022, 10));
      case "brightness" -> {
        return screen.backlight().orElseThrow().set(Integer.parseInt(words[1]));
      }
      case "guide" -> {
        return screen.backlight().orElseThrow().guide("Turn it down.", Duration.ofMinutes(1));
      }
      case "notes" -> {
        return screen.notes();
      }
      case "field" -> screen.showField(Rgb.ofLevels(204, 204, 204, 8), Spot.valueOf(words[1]));
      case "dim" -> screen.load(new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.2))));
      case "wait" -> screen.pause(Duration.ofMinutes(1));
      case "prompt" -> {
        return screen.prompt("Type the reading.");
      }
      default -> {
        return screen.disturbed();
      }
    }
    return "done";
  }
}
