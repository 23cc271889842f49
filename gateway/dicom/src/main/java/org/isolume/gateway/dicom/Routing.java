package org.isolume.gateway.dicom;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.api.DicomQueueNames;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;

/** The validated routing configuration. */
final class Routing {
  private final DicomSettings settings;
  private final Map<String, Forwarder> forwarders = new LinkedHashMap<>();
  private final List<DicomRoute> routes;
  private final List<AllowedCaller> callers;
  private final List<AllowedCaller> routers;
  private final ZoneId zone;

  Routing(DicomSettings settings) {
    this.settings = settings;
    DicomConfig config = settings.config();
    for (DicomConfig.Destination destination : config.getDestinationsList()) {
      String name = destination.getName();
      if (!name.matches("[a-z0-9][a-z0-9-]{0,31}") || name.equals(DicomQueueNames.CENTRAL_QA)) {
        throw new BadInputException(
            Text.quote(name)
                + " cannot name a destination. Use up to 32 lower-case letters, digits and"
                + " hyphens, other than central-qa.");
      }
      if (forwarders.put(name, newForwarder(destination)) != null) {
        throw new BadInputException("Two destinations are named " + name + ".");
      }
    }
    List<String> names =
        forwarders.isEmpty() ? List.of(DicomSettings.PACS) : List.copyOf(forwarders.keySet());
    routes =
        Stream.concat(
                config.getRoutesList().stream(), Stream.of(DicomConfig.Route.getDefaultInstance()))
            .map(route -> DicomRoute.of(route, names))
            .toList();
    callers = config.getAllowedCallersList().stream().map(AllowedCaller::parse).toList();
    routers = config.getRoutersList().stream().map(AllowedCaller::parse).toList();
    zone = zone(config.getTimeZone());
    if (config.getUnnamedWithinMinutes() < 0) {
      throw new BadInputException("The minutes of --dicom-unnamed-within cannot be negative.");
    }
    for (String syntax : config.getTransferSyntaxesList()) {
      if (!syntax.matches("\\d+(\\.\\d+)+")) {
        throw new BadInputException(Text.quote(syntax) + " is not the UID of a transfer syntax.");
      }
    }
  }

  /**
   * Returns the forwarders by queue name. Without any, instances wait in the queue of a later
   * --pacs.
   */
  Map<String, Forwarder> forwarders() {
    return forwarders;
  }

  DicomRoute route(Sender sender, String stationName) {
    return routes.stream()
        .filter(route -> route.applies(sender, stationName))
        .findFirst()
        .orElseThrow();
  }

  boolean admits(String callingAeTitle, InetAddress address) {
    return callers.isEmpty()
        || callers.stream().anyMatch(caller -> caller.admits(callingAeTitle, address));
  }

  boolean isRouter(String callingAeTitle, InetAddress address) {
    return routers.stream().anyMatch(router -> router.admits(callingAeTitle, address));
  }

  boolean answersTo(String calledAeTitle) {
    return !calledAeTitle.isEmpty()
        && (calledAeTitle.equalsIgnoreCase(settings.aeTitle())
            || routes.stream()
                .map(DicomRoute::calledAeTitle)
                .anyMatch(calledAeTitle::equalsIgnoreCase));
  }

  boolean accepts(String transferSyntax) {
    List<String> only = settings.config().getTransferSyntaxesList();
    return only.isEmpty() || only.contains(transferSyntax);
  }

  /** Whether a destination is called with each sender's AE title, which a file must then hold. */
  boolean callsAsCaller() {
    return settings.config().getDestinationsList().stream()
        .anyMatch(DicomConfig.Destination::getAsCaller);
  }

  ZoneId zone() {
    return zone;
  }

  /** How soon a state that names no station must arrive to count as its sender's; zero for ever. */
  Duration unnamedWithin() {
    return Duration.ofMinutes(settings.config().getUnnamedWithinMinutes());
  }

  private Forwarder newForwarder(DicomConfig.Destination destination) {
    String address = destination.getAddress();
    if (address.contains("://")) {
      if (destination.getTls() && !address.startsWith("https://")) {
        throw new BadInputException("For TLS, " + destination.getName() + " needs an https URL.");
      }
      return new StowForwarder(
          new DicomWeb(address, credentials(destination), settings.tls().context()));
    }
    String calling = destination.getCallingAeTitle();
    return new CStoreForwarder(
        calling.isEmpty() ? settings.aeTitle() : DimsePeer.checkAeTitle(calling),
        DimsePeer.parse(address),
        destination.getTls() ? settings.tls() : null,
        destination.getAsCaller());
  }

  private @Nullable String credentials(DicomConfig.Destination destination) {
    String file = destination.getCredentialsFile();
    if (file.isEmpty()) {
      return destination.getName().equals(DicomSettings.PACS) ? settings.pacsCredentials() : null;
    }
    try {
      return Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new BadInputException("Cannot read the credentials in " + file + ".", e);
    }
  }

  private static ZoneId zone(String name) {
    try {
      return name.isEmpty() ? ZoneId.systemDefault() : ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new BadInputException(Text.quote(name) + " is not a time zone such as Europe/Oslo.", e);
    }
  }
}
