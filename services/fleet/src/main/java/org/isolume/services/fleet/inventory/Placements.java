package org.isolume.services.fleet.inventory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/**
 * Where displays stood at past moments. The first place that a display or a workstation was given
 * also covers the time before it, since readings are often older than the inventory.
 */
public final class Placements {
  private final Sql sql;
  private final Map<String, List<HistoryRecord>> ofFleet = new HashMap<>();
  private final Map<String, List<HistoryRecord>> ofDisplays = new HashMap<>();

  public Placements(Sql sql) {
    this.sql = sql;
    for (HistoryRecord record : HistoryChain.all(sql, "", Kind.SITE, Kind.ROOM, Kind.WORKSTATION)) {
      String id =
          record.getSite().getId() + record.getRoom().getId() + record.getWorkstation().getId();
      ofFleet.computeIfAbsent(record.getKind() + id, key -> new ArrayList<>()).add(record);
    }
  }

  /** A display's workstation with its room and site; the default instance if it had none. */
  public FleetWorkstation at(String displayId, long moment) {
    String id = placed(edits(displayId), moment, record -> record.getDisplay().getWorkstationId());
    List<HistoryRecord> versions = versions(Kind.WORKSTATION, id);
    String roomId = placed(versions, moment, record -> record.getWorkstation().getRoomId());
    Room room = asOf(versions(Kind.ROOM, roomId), moment).getRoom();
    return asOf(versions, moment).getWorkstation().toBuilder()
        .setRoomId(roomId)
        .setRoomName(room.getName())
        .setSiteId(room.getSiteId())
        .setSiteName(site(room.getSiteId(), moment).getName())
        .build();
  }

  public Site site(String id, long moment) {
    return asOf(versions(Kind.SITE, id), moment).getSite();
  }

  /** Every moment at which a display's place may have changed. */
  public NavigableSet<Long> changes(String displayId) {
    List<HistoryRecord> workstations =
        parents(
            edits(displayId), Kind.WORKSTATION, record -> record.getDisplay().getWorkstationId());
    List<HistoryRecord> rooms =
        parents(workstations, Kind.ROOM, record -> record.getWorkstation().getRoomId());
    return Stream.of(edits(displayId), workstations, rooms)
        .flatMap(List::stream)
        .map(HistoryChain::time)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private List<HistoryRecord> parents(
      List<HistoryRecord> children, Kind kind, Function<HistoryRecord, String> id) {
    return children.stream()
        .map(id)
        .distinct()
        .flatMap(each -> versions(kind, each).stream())
        .toList();
  }

  private List<HistoryRecord> edits(String displayId) {
    return ofDisplays.computeIfAbsent(
        displayId,
        id ->
            HistoryChain.all(sql, id, Kind.DISPLAY).stream()
                .filter(edit -> edit.getVoidedBy() == 0)
                .toList());
  }

  private List<HistoryRecord> versions(Kind kind, String id) {
    return ofFleet.getOrDefault(kind + id, List.of());
  }

  private static String placed(
      List<HistoryRecord> versions, long moment, Function<HistoryRecord, String> place) {
    return place.apply(
        asOf(versions.stream().dropWhile(each -> place.apply(each).isEmpty()).toList(), moment));
  }

  private static HistoryRecord asOf(List<HistoryRecord> versions, long moment) {
    return versions.stream()
        .reduce((earlier, later) -> HistoryChain.time(later) <= moment ? later : earlier)
        .orElse(HistoryRecord.getDefaultInstance());
  }
}
