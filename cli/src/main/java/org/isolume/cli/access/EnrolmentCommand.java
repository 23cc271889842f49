package org.isolume.cli.access;

import io.grpc.Channel;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.services.fleet.FleetValues;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListEnrolmentsRequest;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.RevokeEnrolmentRequest;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume enrolment}. */
@Command(
    name = "enrolment",
    description = "Make a code with which workstations enrol, or list or revoke the codes.")
public final class EnrolmentCommand implements Callable<Integer> {
  private static final Pattern LOOPBACK = Pattern.compile("(https://)?(localhost:|127\\.|\\[::1])");

  @Option(
      names = "--uses",
      paramLabel = "N",
      description = "How many workstations may enrol with it (default: 1).")
  private int uses = 1;

  @Option(names = "--site", paramLabel = "SITE", description = "The name or ID of their site.")
  private String site = "";

  @Option(names = "--room", paramLabel = "ROOM", description = "The name or ID of their room.")
  private String room = "";

  @Option(
      names = "--workstation",
      paramLabel = "ID",
      description = "Enrol this known workstation again, as after a wipe. It keeps its history.")
  private String workstation = "";

  @Option(
      names = "--hours",
      paramLabel = "N",
      description = "How long the code is good (default: 24).")
  private int hours;

  @Mixin private final AccessCall call = new AccessCall();

  @Override
  public Integer call() {
    if (uses < 1) {
      throw new BadInputException("--uses must be at least 1, not " + uses + ".");
    }
    return call.runOn(
        channel -> AccessGrpc.newBlockingStub(channel).createEnrolment(request(channel)),
        code -> {
          call.note(advice(code));
          return code.getCode();
        });
  }

  @Command(name = "list", description = "List the codes that have not expired, without secrets.")
  int list(@Mixin AccessCall listing) {
    return listing.run(
        access -> access.listEnrolments(ListEnrolmentsRequest.getDefaultInstance()),
        reply ->
            AccessCall.table(
                reply.getEnrolmentsList(),
                code ->
                    Block.Row.of(
                        code.getId(),
                        code.getUsed() + " of " + code.getUses(),
                        code.getSiteName(),
                        code.getRoomName(),
                        code.getCreatedBy(),
                        code.hasRevokeTime()
                            ? FleetValues.minute(code.getRevokeTime()) + " (revoked)"
                            : FleetValues.minute(code.getExpireTime())),
                "ID",
                "Used",
                "Site",
                "Room",
                "Made by",
                "Good until"));
  }

  @Command(name = "revoke", description = "Revoke a code. Those that it enrolled stay enrolled.")
  int revoke(
      @Parameters(paramLabel = "ID", description = "From 'isolume enrolment list'.") String id,
      @Mixin AccessCall revoking) {
    return revoking.run(
        access ->
            access.revokeEnrolment(RevokeEnrolmentRequest.newBuilder().setEnrolmentId(id).build()),
        code ->
            "Revoked %s, after %s of its %s uses.".formatted(id, code.getUsed(), code.getUses()));
  }

  private String advice(EnrolmentCode code) {
    Optional<String> address =
        code.getServer().isEmpty() ? call.address() : Optional.of(code.getServer());
    String caveat =
        address.isEmpty()
            ? "No server is running here: 'isolume serve' prints its address.\n"
            : LOOPBACK.matcher(address.get()).lookingAt()
                ? "That address holds on this computer alone. For others, serve with TLS and --public-grpc.\n"
                : "";
    return "Made the code with ID %s. On %s, before %s, run:\n  %s --server %s --code CODE\n%sThe code is:"
        .formatted(
            code.getId(),
            uses == 1 ? "the workstation" : "up to " + uses + " workstations",
            FleetValues.minute(code.getExpireTime()),
            uses == 1 ? "isolume daemon enrol" : "sudo isolume daemon enrol --computer --if-needed",
            address.orElse("HOST:PORT"),
            caveat);
  }

  private CreateEnrolmentRequest request(Channel channel) {
    var inventory = InventoryGrpc.newBlockingStub(channel);
    CreateEnrolmentRequest.Builder request =
        CreateEnrolmentRequest.newBuilder()
            .setWorkstationId(workstation)
            .setValidHours(hours)
            .setUses(uses);
    if (!site.isEmpty()) {
      List<Site> sites = inventory.listSites(ListSitesRequest.getDefaultInstance()).getSitesList();
      request.setSiteId(id("sites", site, sites, Site::getId, Site::getName));
    }
    if (!room.isEmpty()) {
      List<Room> rooms =
          inventory
              .listRooms(ListRoomsRequest.newBuilder().setSiteId(request.getSiteId()).build())
              .getRoomsList();
      request.setRoomId(id("rooms", room, rooms, Room::getId, Room::getName));
    }
    return request.build();
  }

  /** What matches nothing is passed on as an ID, for the server to refuse. */
  private static <T> String id(
      String kind, String given, List<T> all, Function<T, String> id, Function<T, String> name) {
    List<String> ids =
        all.stream()
            .filter(
                each -> id.apply(each).equals(given) || name.apply(each).equalsIgnoreCase(given))
            .map(id)
            .toList();
    if (ids.size() > 1 && !ids.contains(given)) {
      throw new BadInputException(
          "Several " + kind + " are called " + Text.quote(given) + ". Give one of " + ids + ".");
    }
    return ids.size() == 1 ? ids.get(0) : given;
  }
}
