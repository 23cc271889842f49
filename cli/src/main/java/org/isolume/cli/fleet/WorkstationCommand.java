package org.isolume.cli.fleet;

import java.util.List;
import java.util.Optional;
import org.isolume.core.report.Block;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListWorkstationsRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet workstation}. */
@Command(
    name = "workstation",
    description = "List workstations, place them, and give them their DICOM names.")
final class WorkstationCommand {
  @Command(name = "list", description = "List the workstations.")
  int list(
      @Parameters(
              paramLabel = "WORD",
              arity = "0..1",
              defaultValue = "",
              description = "Part of a name or host name.")
          String query,
      @Mixin PageOptions page,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .inventory()
                .listWorkstations(
                    ListWorkstationsRequest.newBuilder()
                        .setQuery(query)
                        .setPageSize(page.size)
                        .setPageToken(page.token)
                        .build()),
        reply ->
            Wording.table(
                    reply.getWorkstationsList(),
                    each ->
                        Block.Row.of(
                            each.getName(),
                            Wording.place(each),
                            String.join(", ", each.getAeTitlesList()),
                            each.getOnline() ? "now" : Wording.minute(each.getLastSeenAt()),
                            each.getId()),
                    "Workstation",
                    "Place",
                    "AE titles",
                    "Heard",
                    "ID")
                + Wording.more(reply.getNextPageToken()));
  }

  @Command(
      name = "set",
      description = "Add or change a workstation. A new site or room is added too.")
  int set(
      @Parameters(paramLabel = "WORKSTATION", description = "Its name or ID.") String workstation,
      @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
          Optional<String> name,
      @Option(
              names = "--site",
              paramLabel = "NAME",
              defaultValue = "",
              description = "With --room: where it stands.")
          String site,
      @Option(
              names = "--room",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Its room at that site.")
          String room,
      @Option(
              names = "--ae-title",
              paramLabel = "TITLE",
              split = ",",
              description = "The AE titles that it calls with.")
          @Nullable List<String> aeTitles,
      @Option(
              names = "--station-name",
              paramLabel = "NAME",
              description = "The Station Name in its presentation states.")
          Optional<String> stationName,
      @Option(
              names = "--retired",
              negatable = true,
              description = "Take it and its displays out of use.")
          Optional<Boolean> retired,
      @Mixin FleetCall call) {
    return call.run(
        client -> {
          FleetWorkstation.Builder changed =
              client
                  .findWorkstation(workstation)
                  .orElse(FleetWorkstation.newBuilder().setName(workstation).build())
                  .toBuilder();
          name.ifPresent(changed::setName);
          stationName.ifPresent(changed::setStationName);
          retired.ifPresent(changed::setRetired);
          if (aeTitles != null) {
            changed
                .clearAeTitles()
                .addAllAeTitles(aeTitles.stream().filter(title -> !title.isEmpty()).toList());
          }
          if (!site.isEmpty() || !room.isEmpty()) {
            changed.setRoomId(
                client.room(site.isEmpty() ? changed.getSiteId() : site, room).getId());
          }
          return client
              .inventory()
              .saveWorkstation(changed.setIfVersion(changed.getVersion()).build());
        },
        saved -> "Saved " + saved.getName() + ". Its ID is " + saved.getId() + ".");
  }
}
