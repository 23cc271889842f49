package org.isolume.services.fleet.ingest;

import java.util.List;
import java.util.Optional;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.RoomLights;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** Records what a daemon says of its video LUTs and its room's light. */
final class ConditionRecorder {
  private ConditionRecorder() {}

  static void lut(Sql sql, FleetDisplay display, long time, VideoLutStatus given) {
    VideoLutStatus status =
        given.toBuilder()
            .clearDisplayKey()
            .setCalibrationRunId(RequestFields.tidy(given.getCalibrationRunId()))
            .setDetail(RequestFields.tidy(given.getDetail()))
            .build();
    HistoryChain.append(
        sql,
        HistoryChain.about(display.getId(), Kind.LUT, inOrder(sql, display.getId(), Kind.LUT, time))
            .setLut(status));
  }

  static void roomLight(Sql sql, String workstationId, long time, RoomLightReading reading) {
    for (FleetDisplay display : Displays.on(sql, workstationId)) {
      if (display.getRetired()) {
        continue;
      }
      long moment = inOrder(sql, display.getId(), Kind.ROOM_LIGHT, time);
      if (reading.getFault().isEmpty()) {
        RoomLights.addIfNew(sql, display, moment, reading);
      } else {
        RoomLights.addFault(sql, display.getId(), moment, reading.getFault());
      }
    }
  }

  /**
   * Records what a heartbeat shows and the history lacks, as after a restore from an older backup.
   * While events wait in the daemon's spool, they will tell it.
   */
  static void catchUp(Sql sql, String workstationId, Heartbeat heartbeat) {
    if (heartbeat.getSpooledEvents() > 0) {
      return;
    }
    for (FleetDisplay display :
        heartbeat.getLutsCount() == 0 ? List.<FleetDisplay>of() : Displays.on(sql, workstationId)) {
      heartbeat.getLutsList().stream()
          .filter(
              lut ->
                  !display.getKey().isEmpty()
                      && lut.getDisplayKey().equals(display.getKey())
                      && hasChanged(sql, display, lut))
          .findFirst()
          .ifPresent(lut -> lut(sql, display, sql.now(), lut));
    }
    if (heartbeat.hasIlluminanceLux()
        && heartbeat.getIlluminanceLux() >= 0
        && heartbeat.getIlluminanceLux() <= RoomLights.SUNLIGHT_LUX) {
      roomLight(
          sql,
          workstationId,
          sql.now(),
          RoomLightReading.newBuilder().setIlluminanceLux(heartbeat.getIlluminanceLux()).build());
    }
  }

  /**
   * Adjusts an event's time so that a clock that was set back cannot hide it behind the sender's
   * last record.
   */
  static long inOrder(Sql sql, String displayId, Kind kind, long time) {
    return HistoryChain.newest(sql, displayId, kind, Times.NEVER)
        .filter(last -> last.getRecordedBy().equals(Callers.current().getName()))
        .map(last -> Math.max(time, HistoryChain.time(last)))
        .orElse(time);
  }

  private static boolean hasChanged(Sql sql, FleetDisplay display, VideoLutStatus lut) {
    Optional<HistoryRecord> last = HistoryChain.newest(sql, display.getId(), Kind.LUT, Times.NEVER);
    if (last.isEmpty()
        || last.get().getLut().getState() != lut.getState()
        || !last.get()
            .getLut()
            .getCalibrationRunId()
            .equals(RequestFields.tidy(lut.getCalibrationRunId()))) {
      return true;
    }
    // A change that outlasts a newer calibration has to be said again.
    return lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED
        && HistoryChain.newest(sql, display.getId(), Kind.CALIBRATION, Times.NEVER)
            .filter(calibration -> HistoryChain.isAfter(calibration, last.get()))
            .isPresent();
  }
}
