package org.isolume.services.fleet.history;

import java.util.Optional;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.LightRange;
import org.isolume.v1.RoomLightReading;

/** Readings of a room's light. */
public final class RoomLights {
  /** More than this is a faulty reading. */
  public static final double SUNLIGHT_LUX = 100_000;

  /** A smaller change is recorded only if it crosses an end of the display's range. */
  private static final double SAME_SHARE = 0.05;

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

  /** Adds a daemon's reading, unless the last one says the same and no run has come since. */
  public static void addIfNew(Sql sql, FleetDisplay display, long time, RoomLightReading reading) {
    String displayId = display.getId();
    double lux = reading.getIlluminanceLux();
    Optional<HistoryRecord> run = HistoryChain.newest(sql, displayId, Kind.RUN, time);
    Optional<Range> range =
        run.map(
                record ->
                    Runs.asLastJudged(
                        record.getRun(), HistoryChain.newest(sql, displayId, Kind.JUDGEMENT, time)))
            .flatMap(evaluated -> tolerated(evaluated, display));
    boolean known =
        HistoryChain.newest(sql, displayId, Kind.ROOM_LIGHT, time)
            .filter(last -> run.isEmpty() || HistoryChain.isAfter(last, run.get()))
            .map(HistoryRecord::getRoomLight)
            .filter(last -> last.getFault().isEmpty())
            .map(RoomLightReading::getIlluminanceLux)
            .filter(last -> Math.abs(lux - last) <= SAME_SHARE * last)
            .filter(last -> range.isEmpty() || range.get().holds(last) == range.get().holds(lux))
            .isPresent();
    if (!known) {
      add(sql, displayId, time, reading);
    }
  }

  /** Marks the last reading as no longer followed. A meter that never gave one changes nothing. */
  public static void addFault(Sql sql, String displayId, long time, String fault) {
    HistoryChain.newest(sql, displayId, Kind.ROOM_LIGHT, time)
        .map(HistoryRecord::getRoomLight)
        .filter(last -> last.getFault().isEmpty())
        .ifPresent(
            last ->
                add(
                    sql,
                    displayId,
                    time,
                    last.toBuilder().setFault(RequestFields.tidy(fault)).build()));
  }

  static HistoryRecord add(Sql sql, String displayId, long time, RoomLightReading reading) {
    RequestFields.range("The room light in lux", reading.getIlluminanceLux(), 0, SUNLIGHT_LUX);
    return HistoryChain.append(
        sql, HistoryChain.about(displayId, Kind.ROOM_LIGHT, time).setRoomLight(reading));
  }
}
