package org.isolume.services.fleet.history;

import java.util.Optional;
import org.isolume.services.fleet.ledger.Ledger;
import org.isolume.services.fleet.store.Fields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.LightRange;
import org.isolume.v1.RoomLightReading;

/** Readings of a room's light. */
public final class RoomLights {
  private static final double SUNLIGHT_LUX = 100_000;

  /** About what a room light meter can tell apart. */
  private static final double SAME_SHARE = 0.02;

  private RoomLights() {}

  /** Adds a daemon's reading, unless the last one says the same and no run has come since. */
  public static void addIfNew(Sql sql, String displayId, long time, RoomLightReading reading) {
    double lux = reading.getIlluminanceLux();
    Optional<HistoryRecord> run = Ledger.newest(sql, displayId, Kind.RUN, time);
    LightRange range =
        run.map(record -> record.getRun().getRoomLight()).orElse(LightRange.getDefaultInstance());
    boolean known =
        Ledger.newest(sql, displayId, Kind.ROOM_LIGHT, time)
            .filter(last -> run.isEmpty() || Ledger.isAfter(last, run.get()))
            .map(last -> last.getRoomLight().getIlluminanceLux())
            .filter(last -> Math.abs(lux - last) <= SAME_SHARE * last)
            .filter(
                last ->
                    (last < range.getMinLux()) == (lux < range.getMinLux())
                        && (last > range.getMaxLux()) == (lux > range.getMaxLux()))
            .isPresent();
    if (!known) {
      add(sql, displayId, time, reading);
    }
  }

  static HistoryRecord add(Sql sql, String displayId, long time, RoomLightReading reading) {
    Fields.range("The room light in lux", reading.getIlluminanceLux(), 0, SUNLIGHT_LUX);
    return Ledger.append(sql, Ledger.about(displayId, Kind.ROOM_LIGHT, time).setRoomLight(reading));
  }
}
