package org.isolume.daemon.store;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LoadedCalibration;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PastRun;
import org.isolume.v1.RoomLightTable;

/** The stored state of one display, shared by the daemon and {@code isolume calibrate}. */
public final class DisplayFolder {
  private static final String CALIBRATION = "calibration.v1";
  private static final String ROLLBACK = "rollback.v1";
  private static final String TESTED = "tested.v1";
  private static final String KNOWN = "central.v1";
  private static final String BRIGHTNESS = "brightness-rollback.v1";
  private static final String UNKNOWN_BRIGHTNESS = "brightness-unknown";
  private static final String LAST_TEST = "last-test.v1";
  private static final String VISUAL_FAILURE = "visual-test-failed";
  private static final String ROOM_TABLE = "room-table.v1";
  private static final int RECENT_RUNS = 20;

  private final Path folder;

  public DisplayFolder(Path data, String displayKey) {
    folder = data.resolve("displays").resolve(displayKey);
  }

  /** Tries to take the lock that is needed to change the display's video LUT. */
  public Optional<Claim> tryClaim() {
    return Claim.tryFor(folder.resolve("lock"));
  }

  /** Takes the lock, waiting out the daemon's brief hold on it during a check of the video LUT. */
  public Claim claim() {
    return Claim.await(folder.resolve("lock"), Duration.ofSeconds(5))
        .orElseThrow(
            () ->
                new BadInputException(
                    "Another Isolume run is measuring " + folder.getFileName() + "."));
  }

  /** The calibration that should be loaded. */
  public Optional<LoadedCalibration> calibration() {
    return read(CALIBRATION, LoadedCalibration.parser()).filter(VideoLuts::isUsable);
  }

  /** Makes this the calibration that should be loaded, with its files in a folder of their own. */
  public void keep(BuildCalibrationResponse calibration, String runId, Instant madeAt) {
    LoadedCalibration kept =
        LoadedCalibration.newBuilder()
            .setRunId(runId)
            .setMadeAt(StoredTimes.toMessage(madeAt))
            .setSettings(calibration.getSettings())
            .addAllTable(calibration.getTableList())
            .build();
    keepFiles(kept, calibration.getFilesList());
    DurableFiles.write(folder.resolve(CALIBRATION), kept.toByteArray());
  }

  public void keepFiles(LoadedCalibration calibration, List<OutputFile> files) {
    for (OutputFile file : files) {
      DurableFiles.write(pathOf(calibration, file.getName()), file.getContent().toByteArray());
    }
  }

  /** One of a calibration's files. One that came back from central QA has none at first. */
  public Optional<byte[]> file(LoadedCalibration calibration, String name) {
    return DurableFiles.read(pathOf(calibration, name));
  }

  /** Returns central QA's last record of the display. */
  public KnownDisplay known() {
    return read(KNOWN, KnownDisplay.parser()).orElse(KnownDisplay.getDefaultInstance());
  }

  /**
   * Stores central QA's record. Its calibration is adopted if there is none here, or only an older
   * one.
   */
  public void remember(KnownDisplay known) {
    LoadedCalibration offered = known.getCalibration();
    LoadedCalibration own = calibration().orElse(LoadedCalibration.getDefaultInstance());
    if (VideoLuts.isUsable(offered)
        && !offered.getRunId().equals(own.getRunId())
        && !StoredTimes.toInstant(offered.getMadeAt())
            .isBefore(StoredTimes.toInstant(own.getMadeAt()))) {
      DurableFiles.write(folder.resolve(CALIBRATION), offered.toByteArray());
    }
    KnownDisplay.Builder summary = known.toBuilder();
    if (known.hasCalibration()) {
      summary.getCalibrationBuilder().clearTable().clearMeasurements();
    }
    if (!summary.build().equals(known())) {
      DurableFiles.write(folder.resolve(KNOWN), summary.build().toByteArray());
    }
  }

  /** Adds to the recent runs, until central QA next sends its own list. */
  public void noteRun(PastRun run) {
    KnownDisplay known = known();
    remember(
        known.toBuilder()
            .clearRecentRuns()
            .addRecentRuns(run)
            .addAllRecentRuns(known.getRecentRunsList().stream().limit(RECENT_RUNS - 1).toList())
            .build());
  }

  /** The table that a run replaced and, being killed, never put back. */
  public Optional<VideoLut> rollback() {
    return readTable(ROLLBACK);
  }

  public void noteRollback(VideoLut previous) {
    writeTable(ROLLBACK, previous);
  }

  /** What the video LUT held at the last test, which matters for a display with no calibration. */
  public Optional<VideoLut> tested() {
    return readTable(TESTED);
  }

  public void noteTested(VideoLut table) {
    writeTable(TESTED, table);
  }

  public void clearRollback() {
    DurableFiles.delete(folder.resolve(ROLLBACK));
  }

  /** The monitor's brightness before a run changed it, until that run keeps or restores it. */
  public Optional<Integer> brightnessRollback() {
    return read(BRIGHTNESS, MonitorSettings.parser())
        .filter(MonitorSettings::hasBrightness)
        .map(MonitorSettings::getBrightness);
  }

  public void noteBrightnessRollback(int previous) {
    DurableFiles.write(
        folder.resolve(BRIGHTNESS),
        MonitorSettings.newBuilder().setBrightness(previous).build().toByteArray());
  }

  public void clearBrightnessRollback() {
    DurableFiles.delete(folder.resolve(BRIGHTNESS));
  }

  /** Whether a run left the brightness where it can be neither read nor restored. */
  public boolean isBrightnessUnknown() {
    return DurableFiles.read(folder.resolve(UNKNOWN_BRIGHTNESS)).isPresent();
  }

  public void noteBrightnessUnknown(boolean unknown) {
    mark(UNKNOWN_BRIGHTNESS, unknown);
  }

  public boolean failedVisualTest() {
    return DurableFiles.read(folder.resolve(VISUAL_FAILURE)).isPresent();
  }

  public void noteVisualTest(boolean passed) {
    mark(VISUAL_FAILURE, !passed);
  }

  /** The daemon's last luminance test of the display as it then stayed. */
  public Optional<LastLuminanceTest> lastTest() {
    return read(LAST_TEST, LastLuminanceTest.parser());
  }

  public void noteLastTest(LastLuminanceTest test) {
    DurableFiles.write(folder.resolve(LAST_TEST), test.toByteArray());
  }

  /** The table that stands in for this calibration's own, rebuilt for other room light. */
  public Optional<RoomLightTable> roomTable(LoadedCalibration calibration) {
    return read(ROOM_TABLE, RoomLightTable.parser())
        .filter(it -> it.getCalibrationRunId().equals(calibration.getRunId()))
        .filter(
            it ->
                VideoLuts.isUsable(
                    LoadedCalibration.newBuilder().addAllTable(it.getTableList()).build()));
  }

  public void keepRoomTable(RoomLightTable table) {
    DurableFiles.write(folder.resolve(ROOM_TABLE), table.toByteArray());
  }

  public void clearRoomTable() {
    DurableFiles.delete(folder.resolve(ROOM_TABLE));
  }

  private void mark(String name, boolean present) {
    if (present) {
      DurableFiles.write(folder.resolve(name), new byte[0]);
    } else {
      DurableFiles.delete(folder.resolve(name));
    }
  }

  private Optional<VideoLut> readTable(String name) {
    return read(name, LoadedCalibration.parser())
        .filter(VideoLuts::isUsable)
        .map(VideoLuts::videoLut);
  }

  private void writeTable(String name, VideoLut table) {
    DurableFiles.write(
        folder.resolve(name),
        LoadedCalibration.newBuilder().addAllTable(VideoLuts.drives(table)).build().toByteArray());
  }

  private Path pathOf(LoadedCalibration calibration, String name) {
    String moment =
        StoredTimes.toInstant(calibration.getMadeAt()).truncatedTo(ChronoUnit.MILLIS).toString();
    return folder.resolve(moment.replace(":", "")).resolve(name.replaceAll("[^\\w.-]", "_"));
  }

  /**
   * Reads a message. A damaged file counts as absent, so the display is reported as uncalibrated.
   */
  private <T> Optional<T> read(String name, Parser<T> parser) {
    Optional<byte[]> content = DurableFiles.read(folder.resolve(name));
    try {
      return content.isEmpty()
          ? Optional.empty()
          : Optional.of(parser.parseFrom(content.orElseThrow()));
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }
}
