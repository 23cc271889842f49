package org.isolume.services.fleet.inventory;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Room;

/**
 * A workstation's moves from room to room. Its first room also covers the time before, since
 * placing a workstation in the inventory does not move it.
 */
public final class WorkstationMoves {
  /**
   * Where a workstation stands.
   *
   * @param roomId empty if it is in none
   * @param since when it came there from another room, or else the least value
   */
  public record Desk(String roomId, long since) {}

  private record Move(long time, String fromRoomId) {}

  private final String roomId;
  private final List<Move> moves;

  private WorkstationMoves(String roomId, List<Move> moves) {
    this.roomId = roomId;
    this.moves = moves;
  }

  /** An empty ID gives a desk in no room. */
  public static WorkstationMoves of(Sql sql, String workstationId) {
    if (workstationId.isEmpty()) {
      return new WorkstationMoves("", List.of());
    }
    return new WorkstationMoves(
        sql.first(
                Sql.body(Room.parser()),
                "select r.body from workstation w join room r on r.id = w.room_id where w.id = ?",
                workstationId)
            .filter(room -> !room.getName().equals(Places.ARRIVALS))
            .map(Room::getId)
            .orElse(""),
        sql.list(
            row -> new Move(row.getLong(1), row.getString(2)),
            "select moved_at, from_room_id from workstation_move where workstation_id = ? order by seq",
            workstationId));
  }

  /** Fills in the moves of the workstations that were stored before the table existed. */
  public static void addMissing(Database database) {
    String missing = "select id from workstation where not moves_known";
    if (database.read(sql -> sql.texts(missing)).isEmpty()) {
      return;
    }
    database.change(
        sql -> {
          Set<String> ids = Set.copyOf(sql.texts(missing + " order by id for update"));
          Map<String, String> rooms = new HashMap<>();
          for (HistoryRecord record : HistoryChain.all(sql, "", Kind.WORKSTATION)) {
            FleetWorkstation workstation = record.getWorkstation();
            if (ids.contains(workstation.getId())) {
              note(
                  sql,
                  Objects.requireNonNullElse(
                      rooms.put(workstation.getId(), workstation.getRoomId()), ""),
                  record);
            }
          }
          sql.update("update workstation set moves_known = true");
        });
  }

  /** Stores the move that a WORKSTATION record makes, if it makes one. */
  static void note(Sql sql, String fromRoomId, HistoryRecord record) {
    FleetWorkstation workstation = record.getWorkstation();
    if (!fromRoomId.isEmpty()
        && !fromRoomId.equals(workstation.getRoomId())
        && !Places.room(sql, fromRoomId).getName().equals(Places.ARRIVALS)) {
      sql.update(
          "insert into workstation_move (workstation_id, seq, moved_at, from_room_id) values (?, ?, ?, ?)",
          workstation.getId(),
          record.getPosition(),
          HistoryChain.time(record),
          fromRoomId);
    }
  }

  public Desk deskAt(long moment) {
    long since = Long.MIN_VALUE;
    for (Move move : moves) {
      if (move.time() > moment) {
        return new Desk(move.fromRoomId(), since);
      }
      since = move.time();
    }
    return new Desk(roomId, since);
  }

  public List<Long> times() {
    return moves.stream().map(Move::time).toList();
  }

  /** Every room that it has been in. */
  public List<String> roomIds() {
    return Stream.concat(moves.stream().map(Move::fromRoomId), Stream.of(roomId))
        .distinct()
        .toList();
  }
}
