package org.isolume.gateway.dashboard.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.v1.FleetDisplay;

/** The addresses of pages. */
public final class Paths {
  public static final String PRESENTATION_STATES = "/presentation-states";

  private Paths() {}

  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** The path with a query of those parameters that are not empty, in alphabetical order. */
  public static String withQuery(String path, Map<String, String> parameters) {
    String query =
        parameters.entrySet().stream()
            .filter(entry -> !entry.getValue().isEmpty())
            .sorted(Map.Entry.comparingByKey())
            .map(entry -> encode(entry.getKey()) + "=" + encode(entry.getValue()))
            .collect(Collectors.joining("&"));
    return query.isEmpty() ? path : path + "?" + query;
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
