package org.isolume.daemon.config;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;

/**
 * The web viewers that may ask this computer for its displays' states.
 *
 * @param origins as a browser writes them; empty if nothing is to listen
 * @param contact whom a reader is told to call
 */
public record Viewers(Set<String> origins, int port, String contact) {
  static Viewers of(ConfigFile file) {
    return new Viewers(
        file.get(
                "viewer-origins",
                list ->
                    Pattern.compile("\\s*,\\s*")
                        .splitAsStream(list)
                        .map(Viewers::origin)
                        .collect(Collectors.toSet()))
            .orElse(Set.of()),
        file.number("viewer-port", 1, 0xFFFF).orElse(11180.0).intValue(),
        file.text("viewer-contact").orElse(""));
  }

  private static String origin(String given) {
    String origin = given.replaceFirst("/+$", "").toLowerCase(Locale.ROOT);
    if (!origin.matches("https?://(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(:\\d{1,5})?")) {
      throw new BadInputException(
          "it takes origins such as https://viewer.example.org, with no path and no wildcard.");
    }
    return origin.replaceFirst(origin.startsWith("https") ? ":443$" : ":80$", "");
  }
}
