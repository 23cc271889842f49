package org.isolume.services.fleet.ingest;

import java.util.Optional;
import java.util.function.Predicate;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.history.RoomLights;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;

/** Records what a daemon says of its video LUTs, its monitors' settings and its room's light. */
final class ConditionRecorder {
  private static final int MAX_OTHER_SETTINGS = 64;

  private ConditionRecorder() {}

  static void lut(Sql sql, FleetDisplay display, Occurrence when, VideoLutStatus given) {
    VideoLutStatus.Builder lut = tidied(given).toBuilder();
    if (given.getDerived().hasReadings()) {
      byte[] readings =
          CheckResponse.newBuilder()
              .setMeasurements(given.getDerived().getReadings())
              .build()
              .toByteArray();
      lut.getDerivedBuilder()
          .clearReadings()
          .setResultHash(Contents.put(sql, Contents.Kind.RESULT, readings));
    }
    HistoryChain.append(
        sql,
        inOrder(sql, display.getId(), Kind.LUT, when).about(display.getId(), Kind.LUT).setLut(lut));
  }

  /**
   * Records settings that are news. A value that the monitor did not give stays as it was known.
   */
  static void settings(Sql sql, String displayId, Occurrence when, MonitorSettings given) {
    RequestFields.range(
        "The number of other settings", given.getOtherCount(), 0, MAX_OTHER_SETTINGS);
    MonitorSettings known =
        Facts.now(sql, displayId).monitorSettings().orElse(MonitorSettings.getDefaultInstance());
    MonitorSettings.Builder reported =
        given.toBuilder().clearDisplayKey().clearHoursOfUse().clearOther();
    given
        .getOtherMap()
        .forEach((name, value) -> reported.putOther(RequestFields.tidy(name), value));
    MonitorSettings now = known.toBuilder().clearNotAnswering().mergeFrom(reported.build()).build();
    if (!now.equals(known)) {
      // If putting the known values back changes nothing, only blanks were filled in.
      Kind kind =
          now.toBuilder()
                  .mergeFrom(known)
                  .setNotAnswering(now.getNotAnswering())
                  .build()
                  .equals(now)
              ? Kind.MONITOR_SETTINGS
              : Kind.SETTINGS_CHANGE;
      HistoryChain.append(
          sql, inOrder(sql, displayId, kind, when).about(displayId, kind).setMonitorSettings(now));
    }
  }

  static void roomLight(Sql sql, String workstationId, Occurrence when, RoomLightReading reading) {
    for (FleetDisplay display : Displays.on(sql, workstationId)) {
      if (display.getRetired()) {
        continue;
      }
      Occurrence ordered = inOrder(sql, display.getId(), Kind.ROOM_LIGHT, when);
      if (reading.getFault().isEmpty()) {
        RoomLights.addIfNew(sql, display, ordered, reading);
      } else {
        RoomLights.addFault(sql, display.getId(), ordered, reading.getFault());
      }
    }
  }

  /**
   * Records what a heartbeat shows and the history lacks, as after a restore from an older backup.
   *
   * @param lightMeterGone whether heartbeats have come without a reading of the room's light
   */
  static void catchUp(Sql sql, String workstationId, Heartbeat heartbeat, boolean lightMeterGone) {
    Occurrence now = Occurrence.at(sql.now());
    for (FleetDisplay display : Displays.on(sql, workstationId)) {
      Predicate<String> isOwn = key -> !key.isEmpty() && key.equals(display.getKey());
      heartbeat.getLutsList().stream()
          .filter(lut -> isOwn.test(lut.getDisplayKey()) && hasChanged(sql, display, tidied(lut)))
          .findFirst()
          .ifPresent(lut -> lut(sql, display, now, DerivedTables.unjudged(lut)));
      heartbeat.getMonitorsList().stream()
          .filter(monitor -> isOwn.test(monitor.getDisplayKey()))
          .findFirst()
          .ifPresent(monitor -> settings(sql, display.getId(), now, monitor));
      if (lightMeterGone
          && !display.getRetired()
          && HistoryChain.newest(sql, display.getId(), Kind.ROOM_LIGHT, Times.NEVER)
              .filter(ConditionRecorder::isOwn)
              .isPresent()) {
        RoomLights.addFault(
            sql, display.getId(), now, "Its workstation no longer reads a room light meter.");
      }
    }
    if (heartbeat.hasIlluminanceLux()
        && heartbeat.getIlluminanceLux() >= 0
        && heartbeat.getIlluminanceLux() <= RoomLights.SUNLIGHT_LUX) {
      roomLight(
          sql,
          workstationId,
          now,
          RoomLightReading.newBuilder().setIlluminanceLux(heartbeat.getIlluminanceLux()).build());
    }
  }

  /**
   * Files an event after the daemons' last of its kind, so that a clock that was set back cannot
   * hide it.
   */
  static Occurrence inOrder(Sql sql, String displayId, Kind kind, Occurrence when) {
    return HistoryChain.newest(sql, displayId, kind, Times.NEVER)
        .filter(
            last ->
                Callers.current().getName().contains(RecordOrder.EARLIER_SPOOL)
                    ? isOwn(last)
                    : RecordOrder.isFromDaemon(last))
        .map(last -> when.notBefore(HistoryChain.time(last)))
        .orElse(when);
  }

  private static boolean isOwn(HistoryRecord record) {
    return record.getRecordedBy().equals(Callers.current().getName());
  }

  private static VideoLutStatus tidied(VideoLutStatus given) {
    VideoLutStatus.Builder status =
        given.toBuilder()
            .clearDisplayKey()
            .setCalibrationRunId(RequestFields.tidy(given.getCalibrationRunId()))
            .setDetail(RequestFields.tidy(given.getDetail()))
            .setDoubt(RequestFields.tidy(given.getDoubt()));
    if (given.hasDerived()) {
      status
          .getDerivedBuilder()
          .setId(RequestFields.tidy(given.getDerived().getId()))
          .setTestRunId(RequestFields.tidy(given.getDerived().getTestRunId()));
    }
    return status.build();
  }

  private static boolean hasChanged(Sql sql, FleetDisplay display, VideoLutStatus lut) {
    Optional<HistoryRecord> last =
        HistoryChain.newest(sql, display.getId(), Kind.LUT, Times.NEVER)
            .filter(ConditionRecorder::isOwn);
    if (last.isEmpty()
        || !DerivedTables.identity(last.get().getLut()).equals(DerivedTables.identity(lut))) {
      return true;
    }
    // A report that outlasts a move has to be made again, and so has a change that outlasts a
    // calibration.
    long position = last.get().getPosition();
    return (HistoryChain.lastPosition(sql, display.getId(), Kind.DISPLAY) > position
            && Facts.now(sql, display.getId()).lut().isEmpty())
        || (lut.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED
            && HistoryChain.newest(sql, display.getId(), Kind.CALIBRATION, Times.NEVER)
                .filter(calibration -> RecordOrder.isCertainlyAfter(calibration, last.get()))
                .isPresent());
  }
}
