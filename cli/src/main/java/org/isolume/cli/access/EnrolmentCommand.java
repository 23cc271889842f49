package org.isolume.cli.access;

import io.grpc.Channel;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.Room;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume enrolment}. */
@Command(name = "enrolment", description = "Make a one-time code with which a workstation enrols.")
public final class EnrolmentCommand implements Callable<Integer> {
  @Option(names = "--room", paramLabel = "ROOM", description = "The name or ID of its room.")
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
    return call.runOn(
        channel ->
            AccessGrpc.newBlockingStub(channel)
                .createEnrolment(
                    CreateEnrolmentRequest.newBuilder()
                        .setRoomId(room.isEmpty() ? "" : roomId(channel))
                        .setWorkstationId(workstation)
                        .setValidHours(hours)
                        .build()),
        code -> {
          call.note(
              "On the workstation, before "
                  + AccessCall.time(code.getExpireTime())
                  + ", give this to 'isolume daemon enrol --server HOST:PORT --code':");
          return code.getCode();
        });
  }

  private String roomId(Channel channel) {
    List<String> ids =
        InventoryGrpc.newBlockingStub(channel)
            .listRooms(ListRoomsRequest.getDefaultInstance())
            .getRoomsList()
            .stream()
            .filter(each -> each.getId().equals(room) || each.getName().equalsIgnoreCase(room))
            .map(Room::getId)
            .toList();
    if (ids.size() > 1 && !ids.contains(room)) {
      throw new BadInputException(
          "Several rooms are called " + Text.quote(room) + ". Give one of " + ids + ".");
    }
    return ids.size() == 1 ? ids.get(0) : room;
  }
}
