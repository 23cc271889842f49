package org.isolume.services.fleet.history;

import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.LightRange;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.VideoLutStatus;

/** Readings of a room's light. */
public final class RoomLights {
  /** More than this is a faulty reading. */
  public static final double SUNLIGHT_LUX = 100_000;

  /** A smaller change is recorded only if it crosses an end of the display's range. */
  private static final double SAME_SHARE = 0.05;

  /** A steady light is recorded this often, so that it is known to have been measured. */
  private static final long REPEAT = 12 * Times.HOUR;

  /** From the least room light to the most, which may be infinite. */
  public record Range(double leastLux, double mostLux) {
    boolean holds(double lux) {
      return lux >= leastLux && lux <= mostLux;
    }
  }

  private RoomLights() {}

  /**
   * Returns the room light in which a run would still pass. Empty if it gave no range, or the
   * screen's reflection is unknown.
   */
  public static Optional<Range> tolerated(FleetRun run, FleetDisplay display) {
    LightRange range = run.getRoomLight();
    if (range.hasMaxLux() && !range.hasMaxReflectedLuminance()) {
      return Optional.of(new Range(range.getMinLux(), range.getMaxLux()));
    }
    double coefficient =
        run.getAmbient().hasReflectionCoefficient()
            ? run.getAmbient().getReflectionCoefficient()
            : display.getReflectionCoefficient();
    return !run.hasRoomLight() || coefficient <= 0
        ? Optional.empty()
        : Optional.of(
            new Range(
                range.getMinReflectedLuminance() / coefficient,
                range.hasMaxReflectedLuminance()
                    ? range.getMaxReflectedLuminance() / coefficient
                    : Double.POSITIVE_INFINITY));
  }

  /**
   * A run with the room light that a table derived from its calibration is predicted to tolerate.
   */
  public static FleetRun through(DerivedTable table, FleetRun run) {
    return (table.hasRoomLight()
            ? run.toBuilder().setRoomLight(table.getRoomLight())
            : run.toBuilder().clearRoomLight())
        .build();
  }

  /**
   * Adds a daemon's reading, unless its last is recent, says the same, and no run has come since.
   */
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
            .filter(
                last ->
                    Math.abs(lux - last.getRoomLight().getIlluminanceLux())
                        <= SAME_SHARE * last.getRoomLight().getIlluminanceLux());
    if (same.isEmpty() || changesState(Facts.now(sql, display.getId()), same.get(), lux)) {
      add(sql, display.getId(), when, reading);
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

  static HistoryRecord add(Sql sql, String displayId, Occurrence when, RoomLightReading reading) {
    RequestFields.range("The room light in lux", reading.getIlluminanceLux(), 0, SUNLIGHT_LUX);
    return HistoryChain.append(sql, when.about(displayId, Kind.ROOM_LIGHT).setRoomLight(reading));
  }

  private static boolean changesState(Facts facts, HistoryRecord last, double lux) {
    HistoryRecord test = facts.decidingRun().orElse(null);
    if (test == null) {
      return false;
    }
    Stream<FleetRun> derived =
        facts.lut().stream()
            .map(HistoryRecord::getLut)
            .filter(VideoLutStatus::hasDerived)
            .map(lut -> through(lut.getDerived(), test.getRun()));
    return !HistoryChain.isAfter(last, test)
        || Stream.concat(Stream.of(test.getRun()), derived)
            .flatMap(run -> tolerated(run, facts.display()).stream())
            .anyMatch(
                range -> range.holds(last.getRoomLight().getIlluminanceLux()) != range.holds(lux));
  }
}
