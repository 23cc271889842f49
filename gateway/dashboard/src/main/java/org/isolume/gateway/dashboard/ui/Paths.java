package org.isolume.gateway.dashboard.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.isolume.v1.FleetDisplay;

/** The addresses of pages. */
public final class Paths {
  private Paths() {}

  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  public static String display(String id) {
    return "/displays/" + encode(id);
  }

  public static String workstation(String id) {
    return "/workstations/" + encode(id);
  }

  public static String run(String id) {
    return "/runs/" + encode(id);
  }

  /** At the display's size, if that is known. The script shows it on the whole screen instead. */
  public static String pattern(String name, FleetDisplay display) {
    return "/patterns/"
        + encode(name)
        + (display.getWidth() == 0
            ? ""
            : "?width=" + display.getWidth() + "&height=" + display.getHeight());
  }

  public static String task(String id) {
    return "/tasks/" + encode(id);
  }
}
