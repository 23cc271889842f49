package org.isolume.services.fleet.history;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.inventory.MergeDecisions;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.OutputFile;

/** The calibrations that were put in use. */
public final class Calibrations {
  private static final int TABLE_ENTRIES = 256;
  private static final int MAX_FILES = 16;

  private Calibrations() {}

  /** Adds one to its display's chain, unless it is there. */
  public static FleetCalibration add(
      Sql sql, FleetDisplay display, String id, Occurrence when, BuildCalibrationResponse built) {
    check(built);
    HistoryChain.lock(sql, display.getId());
    if (!HistoryChain.bySubject(sql, id, Kind.CALIBRATION).isEmpty()) {
      return get(sql, display.getId(), id);
    }
    FleetCalibration.Builder calibration =
        FleetCalibration.newBuilder()
            .setId(id)
            .setDisplayId(display.getId())
            .setMadeAt(Times.stamp(when.time()))
            .setSettings(built.getSettings())
            .setMinLuminance(built.getMinLuminance())
            .setMaxLuminance(built.getMaxLuminance())
            .setMeter(built.getMeasurements().getMeter())
            .setContentHash(
                Contents.put(
                    sql,
                    Contents.Kind.CALIBRATION,
                    built.toBuilder().clearFiles().build().toByteArray()));
    for (OutputFile file : built.getFilesList()) {
      calibration.putFileHashes(file.getName(), CalibrationFiles.keep(sql, id, file));
    }
    HistoryChain.append(
        sql, when.about(display.getId(), Kind.CALIBRATION).setCalibration(calibration));
    Workstations.incrementGeneration(sql, display.getWorkstationId());
    return calibration.build();
  }

  public static Optional<FleetCalibration> inUse(Sql sql, String displayId, long moment) {
    return recordsOf(sql, displayId).stream()
        .flatMap(id -> HistoryChain.newest(sql, id, Kind.CALIBRATION, moment).stream())
        .max(Comparator.comparingLong(HistoryChain::time))
        .map(HistoryRecord::getCalibration);
  }

  /** Returns a calibration's table and readings. */
  public static BuildCalibrationResponse content(Sql sql, FleetCalibration calibration) {
    return Contents.get(sql, calibration.getContentHash(), BuildCalibrationResponse.parser());
  }

  static FleetCalibration get(Sql sql, String displayId, String id) {
    return HistoryChain.bySubject(sql, id, Kind.CALIBRATION).stream()
        .filter(record -> recordsOf(sql, displayId).contains(record.getDisplayId()))
        .map(HistoryRecord::getCalibration)
        .findFirst()
        .orElseThrow(() -> RequestFields.notFound("calibration of this display with the ID", id));
  }

  static VideoLut lut(List<DriveLevel> entries) {
    return new VideoLut(entries.stream().map(MeasurementMessages::drive).toList());
  }

  /** A display's ID, and those of the records that were merged into it. */
  private static List<String> recordsOf(Sql sql, String displayId) {
    return Stream.concat(Stream.of(displayId), MergeDecisions.mergedInto(sql, displayId).stream())
        .toList();
  }

  private static void check(BuildCalibrationResponse built) {
    if (built.getTableCount() != TABLE_ENTRIES || built.getFilesCount() > MAX_FILES) {
      throw new BadInputException(
          "A calibration has a table of "
              + TABLE_ENTRIES
              + " entries, and at most "
              + MAX_FILES
              + " files.");
    }
    try {
      lut(built.getTableList());
      if (built.getMeasurements().getMeasuredThroughCount() > 0) {
        lut(built.getMeasurements().getMeasuredThroughList());
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The calibration's table: " + e.getMessage() + ".", e);
    }
    if (built.getSettings().hasBits()) {
      RequestFields.range("The table's bits", built.getSettings().getBits(), 8, 16);
    }
    if (built.getFilesList().stream()
            .map(file -> RequestFields.id(file.getName()))
            .distinct()
            .count()
        < built.getFilesCount()) {
      throw new BadInputException("Two of the calibration's files have the same name.");
    }
  }
}
