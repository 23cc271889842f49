package org.isolume.services.fleet.presentation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.rpc.internal.OptionalCalls;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.PresentationStateHeader;

/**
 * One sign of where a presentation state was made.
 *
 * @param sign such as {@code the station name 'READ1'}
 * @param workstation empty if the fleet has none of that name
 */
record Origin(String sign, Optional<FleetWorkstation> workstation) {
  /** Station Name has the VR SH, so a longer name is cut to this. */
  private static final int STATION_NAME_LENGTH = 16;

  /**
   * The instance's own names, then its sender. A sender that is no workstation is no sign: it may
   * be any program that passes files on.
   */
  static List<Origin> of(Sql sql, PresentationStateHeader header) {
    Optional<FleetWorkstation> sender =
        header.getFromRouter() ? Optional.empty() : find(sql, header.getCallingAeTitle(), "");
    List<Origin> origins = new ArrayList<>();
    String station = header.getStationName();
    if (!station.isBlank()) {
      origins.add(
          new Origin(
              "the station name " + Text.quote(station),
              find(sql, "", station)
                  .or(() -> find(sql, station, ""))
                  .or(() -> sender.filter(workstation -> isShortFor(station, workstation)))));
    }
    String title = header.getStationAeTitle();
    if (!title.isBlank()) {
      origins.add(new Origin("the station AE title " + Text.quote(title), find(sql, title, "")));
    }
    if (sender.isPresent()) {
      origins.add(new Origin("the sender " + Text.quote(header.getCallingAeTitle()), sender));
    }
    return origins;
  }

  /** Whether a state has no name of its own, so that its sender is the only sign. */
  static boolean isUnnamed(PresentationStateHeader header) {
    return header.getStationName().isBlank() && header.getStationAeTitle().isBlank();
  }

  String workstationId() {
    return workstation.map(FleetWorkstation::getId).orElse("");
  }

  String describe() {
    return sign
        + " is "
        + workstation.map(FleetWorkstation::getName).orElse("no known workstation");
  }

  /** Whether a station name is the workstation's own, cut to fit or without its domain. */
  private static boolean isShortFor(String station, FleetWorkstation workstation) {
    String host = workstation.getHostName();
    return Stream.of(host, host.replaceFirst("\\..*", ""), workstation.getStationName())
        .map(name -> name.substring(0, Math.min(name.length(), STATION_NAME_LENGTH)))
        .anyMatch(station.strip()::equalsIgnoreCase);
  }

  private static Optional<FleetWorkstation> find(Sql sql, String aeTitle, String stationName) {
    if (aeTitle.isBlank() && stationName.isBlank()) {
      return Optional.empty();
    }
    GetWorkstationRequest request =
        GetWorkstationRequest.newBuilder().setAeTitle(aeTitle).setStationName(stationName).build();
    return OptionalCalls.unlessMissing(() -> Workstations.find(sql, request));
  }
}
