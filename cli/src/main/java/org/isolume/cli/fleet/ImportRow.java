package org.isolume.cli.fleet;

import java.nio.file.Path;
import java.util.Locale;
import org.isolume.v1.Ambient;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;

/**
 * One file of readings to import, and where its display belongs if it is new.
 *
 * @param display empty for those that the file names
 * @param time as it was typed, or empty for the file's date
 * @param ambient empty when the flags or the file give the room light
 */
record ImportRow(
    Path file,
    String display,
    String time,
    String use,
    String site,
    String room,
    String workstation,
    Ambient ambient) {
  /** Its display, which is added with its places if it is new. */
  FleetDisplay findOrAdd(FleetClient client, DisplayDetails details, Runnable beforeAdding) {
    return client
        .findDisplay(display)
        .orElseGet(
            () -> {
              beforeAdding.run();
              FleetDisplay.Builder added =
                  FleetDisplay.newBuilder()
                      .setName(display)
                      .setUse(use)
                      .setModel(details.getModel())
                      .setSerialNumber(details.getSerialNumber())
                      .setSource("import");
              if (!workstation.isEmpty() || !site.isEmpty() || !room.isEmpty()) {
                added.setWorkstationId(findOrAddWorkstation(client).getId());
              }
              return client.inventory().saveDisplay(added.build());
            });
  }

  /** The row for one display of its file, whose places count where the row gives none. */
  ImportRow about(String name, DisplayDetails details) {
    boolean own =
        !site.isEmpty()
            || !room.isEmpty()
            || details.getSite().isEmpty()
            || details.getRoom().isEmpty();
    return new ImportRow(
        file,
        name,
        time,
        use.isEmpty() ? details.getUse().toLowerCase(Locale.ROOT) : use,
        own ? site : details.getSite(),
        own ? room : details.getRoom(),
        workstation.isEmpty() ? details.getWorkstation() : workstation,
        ambient);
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
