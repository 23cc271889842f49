package org.isolume.cli.fleet;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.report.Block;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet site}. */
@Command(name = "site", description = "List and add sites and their rooms.")
final class SiteCommand {
  @Command(name = "list", description = "List the sites.")
  int list(@Mixin FleetCall call) {
    return call.run(
        client -> client.inventory().listSites(ListSitesRequest.getDefaultInstance()),
        reply ->
            Wording.table(
                reply.getSitesList(),
                site -> Block.Row.of(site.getName(), site.getTimeZone(), site.getId()),
                "Site",
                "Time zone",
                "ID"));
  }

  @Command(name = "rooms", description = "List a site's rooms.")
  int rooms(
      @Parameters(paramLabel = "SITE", description = "Its name or ID.") String site,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .inventory()
                .listRooms(ListRoomsRequest.newBuilder().setSiteId(client.siteId(site)).build()),
        reply ->
            Wording.table(
                reply.getRoomsList(),
                room -> Block.Row.of(room.getName(), room.getId()),
                "Room",
                "ID"));
  }

  @Command(name = "set", description = "Add or change a site.")
  int set(
      @Parameters(paramLabel = "SITE", description = "Its name or ID.") String site,
      @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
          Optional<String> name,
      @Option(names = "--address", paramLabel = "TEXT", description = "Its postal address.")
          Optional<String> address,
      @Option(
              names = "--time-zone",
              paramLabel = "ZONE",
              description = "Such as Europe/Oslo, for schedules and dates.")
          Optional<String> zone,
      @Option(
              names = "--room",
              paramLabel = "NAME",
              description = "A room to add. May be given again.")
          @Nullable List<String> rooms,
      @Mixin FleetCall call) {
    return call.run(
        client -> {
          Site.Builder changed =
              client.findSite(site).orElse(Site.newBuilder().setName(site).build()).toBuilder();
          name.ifPresent(changed::setName);
          address.ifPresent(changed::setAddress);
          zone.ifPresent(changed::setTimeZone);
          Site saved =
              client.inventory().saveSite(changed.setIfVersion(changed.getVersion()).build());
          Objects.requireNonNullElse(rooms, List.<String>of())
              .forEach(room -> client.room(saved.getId(), room));
          return saved;
        },
        saved -> "Saved " + saved.getName() + ". Its ID is " + saved.getId() + ".");
  }
}
