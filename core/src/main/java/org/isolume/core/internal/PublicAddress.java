package org.isolume.core.internal;

import java.util.Locale;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * Where users and daemons reach central QA, which may be a proxy in front of it.
 *
 * @param url the dashboard's origin, such as {@code https://qa.example.org}; empty if not given
 * @param grpc what a daemon is given as its server; empty if not given
 */
public record PublicAddress(String url, String grpc) {
  private static final String HOST = "(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])";
  private static final String PORT =
      ":(?:[1-9]\\d{0,3}|[1-5]\\d{4}|6[0-4]\\d{3}|65[0-4]\\d\\d|655[0-2]\\d|6553[0-5])";
  private static final String ORIGIN = "https?://" + HOST + "(?:" + PORT + ")?";

  public static final PublicAddress UNKNOWN = new PublicAddress("", "");

  public PublicAddress {
    String origin = url.toLowerCase(Locale.ROOT).replaceFirst("/$", "");
    if (origin.matches(ORIGIN + "/.*")) {
      throw new BadInputException(
          "--public-url "
              + Text.quote(url)
              + " has a path, but Isolume's pages, cookies and API start from the root of their host."
              + " Give it a host name or a port of its own.");
    }
    if (!url.isEmpty() && !origin.matches(ORIGIN)) {
      throw new BadInputException(
          "--public-url takes an address such as https://qa.example.org, not "
              + Text.quote(url)
              + ".");
    }
    if (!grpc.isEmpty() && !grpc.matches("(?:https?://)?" + HOST + PORT)) {
      throw new BadInputException(
          "--public-grpc takes HOST:PORT, such as qa.example.org:50051, not "
              + Text.quote(grpc)
              + ".");
    }
    // As a browser writes an origin.
    url = origin.replaceFirst(origin.startsWith("https:") ? ":443$" : ":80$", "");
  }

  /** The whole address of one of the dashboard's paths; empty if the URL was not given. */
  public Optional<String> link(String path) {
    return url.isEmpty() ? Optional.empty() : Optional.of(url + path);
  }
}
