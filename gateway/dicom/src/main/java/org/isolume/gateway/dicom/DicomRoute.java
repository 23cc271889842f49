package org.isolume.gateway.dicom;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.v1.DicomConfig;
import org.isolume.v1.RouteAction;

/**
 * A routing rule: which instances go where, and what is done with the presentation states among
 * them.
 */
record DicomRoute(
    Glob callingAeTitle,
    Glob stationName,
    String calledAeTitle,
    String protocol,
    RouteAction action,
    List<String> destinations) {

  static DicomRoute of(DicomConfig.Route route, List<String> allDestinations) {
    for (String name : route.getDestinationsList()) {
      if (!allDestinations.contains(name)) {
        throw new BadInputException(
            Text.format(
                "A route names the destination %s, but there is only %s.",
                Text.quote(name), String.join(", ", allDestinations)));
      }
    }
    if (!List.of("", "dimse", "stow").contains(route.getProtocol())) {
      throw new BadInputException(
          "A route's protocol is dimse or stow, not " + Text.quote(route.getProtocol()) + ".");
    }
    String called = route.getCalledAeTitle();
    return new DicomRoute(
        new Glob(route.getCallingAeTitle()),
        new Glob(route.getStationName()),
        called.isEmpty() ? "" : DimsePeer.checkAeTitle(called),
        route.getProtocol(),
        action(route.getAction()),
        route.getDestinationsCount() == 0
            ? allDestinations
            : route.getDestinationsList().stream().distinct().toList());
  }

  boolean applies(Sender sender, String station) {
    return callingAeTitle.matches(sender.callingAeTitle())
        && stationName.matches(station)
        && (calledAeTitle.isEmpty() || calledAeTitle.equalsIgnoreCase(sender.calledAeTitle()))
        && (protocol.isEmpty() || protocol.equals(sender.stow() ? "stow" : "dimse"));
  }

  private static RouteAction action(String name) {
    return switch (name) {
      case "", "record" -> RouteAction.ROUTE_ACTION_RECORD;
      case "annotate" -> RouteAction.ROUTE_ACTION_ANNOTATE;
      case "require" -> RouteAction.ROUTE_ACTION_REQUIRE;
      case "require+annotate", "annotate+require" -> RouteAction.ROUTE_ACTION_REQUIRE_AND_ANNOTATE;
      default ->
          throw new BadInputException(
              "The action is record, annotate, require or require+annotate, not "
                  + Text.quote(name)
                  + ".");
    };
  }
}
