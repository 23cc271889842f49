package org.isolume.cli.fleet;

import com.google.protobuf.Timestamp;
import java.nio.file.Path;
import org.isolume.v1.Ambient;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;

/**
 * One file of readings to import, and where its display belongs if it is new.
 *
 * @param ambient empty when the flags or the file give the room light
 */
record ImportRow(
    Path file,
    String display,
    Timestamp time,
    String use,
    String site,
    String room,
    String workstation,
    Ambient ambient) {
  /** Its display, which is added with its places if it is new. */
  FleetDisplay findOrAdd(FleetClient client, Runnable beforeAdding) {
    return client
        .findDisplay(display)
        .orElseGet(
            () -> {
              beforeAdding.run();
              FleetDisplay.Builder added =
                  FleetDisplay.newBuilder().setName(display).setUse(use).setSource("import");
              if (!workstation.isEmpty() || !site.isEmpty() || !room.isEmpty()) {
                added.setWorkstationId(findOrAddWorkstation(client).getId());
              }
              return client.inventory().saveDisplay(added.build());
            });
  }

  private FleetWorkstation findOrAddWorkstation(FleetClient client) {
    String name = workstation.isEmpty() ? display : workstation;
    return client
        .findWorkstation(name)
        .orElseGet(
            () ->
                client
                    .inventory()
                    .saveWorkstation(
                        FleetWorkstation.newBuilder()
                            .setName(name)
                            .setRoomId(
                                site.isEmpty() && room.isEmpty()
                                    ? ""
                                    : client.room(site, room).getId())
                            .build()));
  }
}
