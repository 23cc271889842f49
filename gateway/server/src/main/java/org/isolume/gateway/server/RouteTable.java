package org.isolume.gateway.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Route;

/** Finds the routes that a path fits. A fixed segment wins over a parameter. */
final class RouteTable {
  private final List<Entry> entries;

  record Match(Route route, Map<String, String> parameters) {}

  private record Entry(Route route, List<String> segments) {}

  RouteTable(List<Route> routes) {
    Set<String> seen = new HashSet<>();
    for (Route route : routes) {
      if (!seen.add(route.method() + " " + shape(route))) {
        throw new IllegalArgumentException("Two routes for " + route.method() + " " + route.path());
      }
    }
    entries =
        routes.stream()
            .sorted(Comparator.comparing(RouteTable::shape))
            .map(route -> new Entry(route, List.of(route.path().split("/", -1))))
            .toList();
  }

  /** Whatever their methods, the closest first. */
  List<Match> matches(String rawPath) {
    List<String> given = Arrays.stream(rawPath.split("/", -1)).map(RouteTable::decode).toList();
    return entries.stream().flatMap(entry -> match(entry, given).stream()).toList();
  }

  /** The two marks sort after any fixed segment. */
  private static String shape(Route route) {
    return route.path().replaceAll("\\{[^}]*\\*}", "~").replaceAll("\\{[^}]*}", "|");
  }

  private static Optional<Match> match(Entry entry, List<String> given) {
    Map<String, String> parameters = new HashMap<>();
    for (int i = 0; i < entry.segments.size(); i++) {
      String wanted = entry.segments.get(i);
      if (i == given.size()) {
        return Optional.empty();
      } else if (wanted.endsWith("*}")) {
        parameters.put(
            wanted.substring(1, wanted.length() - 2),
            String.join("/", given.subList(i, given.size())));
        return Optional.of(new Match(entry.route, parameters));
      } else if (wanted.startsWith("{") && !given.get(i).isEmpty()) {
        parameters.put(wanted.substring(1, wanted.length() - 1), given.get(i));
      } else if (!wanted.equals(given.get(i))) {
        return Optional.empty();
      }
    }
    return given.size() == entry.segments.size()
        ? Optional.of(new Match(entry.route, parameters))
        : Optional.empty();
  }

  private static String decode(String segment) {
    String decoded;
    try {
      decoded = URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new HttpProblem(400, "The path has a broken %-escape.");
    }
    if (decoded.chars().anyMatch(Character::isISOControl)
        || Arrays.asList(decoded.split("[/\\\\]", -1)).contains("..")) {
      throw new HttpProblem(400, "A path may hold neither \"..\" nor a control character.");
    }
    return decoded;
  }
}
