package org.isolume.cli.fleet;

import io.grpc.Channel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.internal.OptionalCalls;
import org.isolume.services.common.FleetStubs;
import org.isolume.v1.FindDisplayRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** The fleet's stubs, and the look-ups that let people use names where the contracts take IDs. */
record FleetClient(Channel channel) implements FleetStubs {
  private static final int FULL_PAGE = 1000;

  /** By ID, name or serial number. Empty for an empty name. */
  String displayId(String name) {
    return name.isEmpty()
        ? ""
        : findDisplay(name).orElseThrow(() -> missing("display", name, "list")).getId();
  }

  Optional<FleetDisplay> findDisplay(String name) {
    return OptionalCalls.unlessMissing(
        () -> fleet().findDisplay(FindDisplayRequest.newBuilder().setName(name).build()));
  }

  Optional<FleetWorkstation> findWorkstation(String name) {
    List<FleetWorkstation> named =
        inventory()
            .listWorkstations(
                ListWorkstationsRequest.newBuilder()
                    .setQuery(name)
                    .setIncludeRetired(true)
                    .setPageSize(FULL_PAGE)
                    .build())
            .getWorkstationsList()
            .stream()
            .filter(workstation -> name.equalsIgnoreCase(workstation.getName()))
            .toList();
    return only("workstations", name, named, FleetWorkstation::getId)
        .or(() -> lookUp(GetWorkstationRequest.newBuilder().setWorkstationId(name)))
        .or(() -> lookUp(GetWorkstationRequest.newBuilder().setAeTitle(name).setStationName(name)));
  }

  /** By name, ID, AE title or station name. Empty for an empty name. */
  String workstationId(String name) {
    return name.isEmpty()
        ? ""
        : findWorkstation(name)
            .orElseThrow(() -> missing("workstation", name, "workstation list"))
            .getId();
  }

  Optional<Site> findSite(String name) {
    List<Site> named =
        inventory().listSites(ListSitesRequest.getDefaultInstance()).getSitesList().stream()
            .filter(site -> name.equals(site.getId()) || name.equalsIgnoreCase(site.getName()))
            .toList();
    return only("sites", name, named, Site::getId);
  }

  /** Empty for an empty name. */
  String siteId(String name) {
    return name.isEmpty()
        ? ""
        : findSite(name).orElseThrow(() -> missing("site", name, "site list")).getId();
  }

  /** The room of that name, which is made if it is new, as is its site. */
  Room room(String siteName, String roomName) {
    if (siteName.isEmpty() || roomName.isEmpty()) {
      throw new BadInputException("A place needs both a site and a room.");
    }
    Site site =
        findSite(siteName)
            .orElseGet(() -> inventory().saveSite(Site.newBuilder().setName(siteName).build()));
    return inventory()
        .listRooms(ListRoomsRequest.newBuilder().setSiteId(site.getId()).build())
        .getRoomsList()
        .stream()
        .filter(room -> roomName.equals(room.getId()) || roomName.equalsIgnoreCase(room.getName()))
        .findFirst()
        .orElseGet(
            () ->
                inventory()
                    .saveRoom(Room.newBuilder().setSiteId(site.getId()).setName(roomName).build()));
  }

  private Optional<FleetWorkstation> lookUp(GetWorkstationRequest.Builder request) {
    return OptionalCalls.unlessMissing(() -> inventory().getWorkstation(request.build()));
  }

  private static <T> Optional<T> only(
      String what, String name, List<T> found, Function<T, String> id) {
    if (found.size() > 1) {
      throw new BadInputException(
          found.size()
              + " "
              + what
              + " are called "
              + Text.quote(name)
              + ". Give an ID: "
              + found.stream().limit(5).map(id).collect(Collectors.joining(", "))
              + ".");
    }
    return found.stream().findFirst();
  }

  private static BadInputException missing(String what, String name, String command) {
    return new BadInputException(
        "There is no "
            + what
            + " "
            + Text.quote(name)
            + ". 'isolume fleet "
            + command
            + "' shows them.");
  }
}
