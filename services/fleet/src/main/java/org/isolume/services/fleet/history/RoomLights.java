package org.isolume.services.fleet.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.DeskLight;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.WorkstationMoves;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.LightRange;
import org.isolume.v1.Metric;
import org.isolume.v1.RoomLightReading;

/** Readings of a room's light. */
public final class RoomLights {
  /** More than this is a faulty reading. */
  public static final double SUNLIGHT_LUX = 100_000;

  /** A smaller change is recorded only if it crosses an end of the display's range. */
  private static final double SAME_SHARE = 0.05;

  /** A steady light is recorded this often, so that it is known to have been measured. */
  private static final long REPEAT = 12 * Times.HOUR;

  private RoomLights() {}

  /** Adds a daemon's reading, unless its last is recent, says the same, and still stands. */
  public static void addIfNew(
      Sql sql, FleetDisplay display, Occurrence when, RoomLightReading reading) {
    double lux = reading.getIlluminanceLux();
    Optional<HistoryRecord> same =
        HistoryChain.newest(sql, display.getId(), Kind.ROOM_LIGHT, when.time())
            .filter(
                last ->
                    RecordOrder.isFromDaemon(last)
                        && when.time() - HistoryChain.time(last) < REPEAT
                        && last.getRoomLight().getFault().isEmpty())
            .filter(last -> isAbout(lux, last));
    if (same.isEmpty() || changesState(Facts.now(sql, display.getId()), same.get(), lux)) {
      add(sql, display.getId(), when, reading.toBuilder().clearRoomId().clearWholeRoom().build());
    }
  }

  /** Marks the last reading as no longer followed. A meter that never gave one changes nothing. */
  public static void addFault(Sql sql, String displayId, Occurrence when, String fault) {
    HistoryChain.newest(sql, displayId, Kind.ROOM_LIGHT, when.time())
        .map(HistoryRecord::getRoomLight)
        .filter(last -> last.getFault().isEmpty())
        .ifPresent(
            last ->
                add(
                    sql,
                    displayId,
                    when,
                    last.toBuilder().setFault(RequestFields.tidy(fault)).build()));
  }

  /** Adds a reading by hand, with the room that the display stood in then. */
  static HistoryRecord addByHand(
      Sql sql, String displayId, Occurrence when, RoomLightReading reading, boolean wholeRoom) {
    String workstationId =
        HistoryChain.newest(sql, displayId, Kind.DISPLAY, when.time())
            .map(edit -> edit.getDisplay().getWorkstationId())
            .filter(id -> !id.isEmpty())
            .orElseGet(() -> Displays.get(sql, displayId).getWorkstationId());
    long end = when.range().map(range -> Times.millis(range.getLatestAt())).orElse(when.time());
    String roomId = WorkstationMoves.of(sql, workstationId).deskAt(end).roomId();
    if (wholeRoom && roomId.isEmpty()) {
      throw RequestFields.cannot(
          "The display is in no room. Put its workstation in one, or record the light for its desk alone.");
    }
    return add(
        sql,
        displayId,
        when,
        reading.toBuilder().setRoomId(roomId).setWholeRoom(wholeRoom).build());
  }

  private static HistoryRecord add(
      Sql sql, String displayId, Occurrence when, RoomLightReading reading) {
    RequestFields.range("The room light in lux", reading.getIlluminanceLux(), 0, SUNLIGHT_LUX);
    return HistoryChain.append(sql, when.about(displayId, Kind.ROOM_LIGHT).setRoomLight(reading));
  }

  private static boolean isAbout(double lux, HistoryRecord reading) {
    return Math.abs(lux - reading.getRoomLight().getIlluminanceLux())
        <= SAME_SHARE * reading.getRoomLight().getIlluminanceLux();
  }

  /**
   * Whether the last reading no longer stands at the desk, or the two lie either side of a limit.
   */
  private static boolean changesState(Facts facts, HistoryRecord last, double lux) {
    List<HistoryRecord> standing =
        facts.light().inLux().stream()
            .filter(DeskLight.Level::measured)
            .map(DeskLight.Level::record)
            .toList();
    if (standing.isEmpty()
        || !standing.stream()
            .allMatch(
                record ->
                    record.hasRoomLight()
                        && RecordOrder.isFromDaemon(record)
                        && isAbout(lux, record))) {
      return true;
    }
    List<Double> ends = new ArrayList<>();
    facts.policy().getPolicy().getLimitsList().stream()
        .filter(limit -> limit.getMetric() == Metric.ILLUMINANCE)
        .forEach(limit -> ends.add(limit.getValue()));
    facts
        .decidingRun()
        .ifPresent(
            test ->
                facts
                    .light()
                    .reflection()
                    .ifPresent(
                        reflection -> {
                          LightRange range =
                              facts
                                  .tableUntestedBy(test)
                                  .flatMap(facts::asPredicted)
                                  .map(DerivedTable::getRoomLight)
                                  .orElseGet(() -> facts.judged(test).result().getRoomLight());
                          ends.add(range.getMinReflectedLuminance() / reflection);
                          ends.add(range.getMaxReflectedLuminance() / reflection);
                        }));
    double before = last.getRoomLight().getIlluminanceLux();
    return ends.stream().anyMatch(end -> (before > end) != (lux > end));
  }
}
