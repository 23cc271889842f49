package org.isolume.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.isolume.v1.FleetDisplay;

/** The addresses of pages. */
final class Paths {
  private Paths() {}

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  static String display(String id) {
    return "/displays/" + encode(id);
  }

  static String workstation(String id) {
    return "/workstations/" + encode(id);
  }

  static String run(String id) {
    return "/runs/" + encode(id);
  }

  /** At the display's size, if that is known. The script shows it on the whole screen instead. */
  static String pattern(String name, FleetDisplay display) {
    return "/patterns/"
        + encode(name)
        + (display.getWidth() == 0
            ? ""
            : "?width=" + display.getWidth() + "&height=" + display.getHeight());
  }

  static String task(String id) {
    return "/tasks/" + encode(id);
  }
}
