package org.isolume.daemon.store;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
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

/**
 * The stored state of one display, shared by the daemon and {@code isolume calibrate}. What
 * describes the display is kept in the {@link ComputerState}, if the data folder is tied to one.
 * The lock, the table to roll back to and a calibration's files stay with the user.
 */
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
  private static final String AMBIGUOUS = "serial-ambiguous";
  private static final int RECENT_RUNS = 20;

  private static final List<String> OF_THE_DISPLAY =
      List.of(
          CALIBRATION,
          TESTED,
          KNOWN,
          BRIGHTNESS,
          UNKNOWN_BRIGHTNESS,
          LAST_TEST,
          VISUAL_FAILURE,
          ROOM_TABLE,
          AMBIGUOUS);

  private final Path folder;
  private final Optional<VersionedFiles> shared;

  public DisplayFolder(Path data, String displayKey) {
    this(
        data.resolve("displays").resolve(displayKey),
        ComputerState.ofUser(data).map(state -> new VersionedFiles(state.displays(), displayKey)));
  }

  private DisplayFolder(Path folder, Optional<VersionedFiles> shared) {
    this.folder = folder;
    this.shared = shared;
  }

  /** Moves what a user's data folder holds of its displays into the state that it is tied to. */
  public static void shareAll(Path data) {
    names(data.resolve("displays")).forEach(key -> new DisplayFolder(data, key).share());
  }

  /** The keys of all the displays that this user's or the computer's folder has seen. */
  public static List<String> keys(Path data) {
    Stream<String> shared =
        ComputerState.ofUser(data).stream()
            .flatMap(state -> names(state.displays()))
            .filter(name -> name.contains("+"))
            .map(name -> name.substring(0, name.indexOf('+')));
    return Stream.concat(names(data.resolve("displays")), shared).distinct().sorted().toList();
  }

  private static Stream<String> names(Path folder) {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]));
  }

  /** Whether nothing is stored about the display. */
  public boolean isEmpty() {
    return OF_THE_DISPLAY.stream().allMatch(name -> bytes(name).isEmpty());
  }

  /** Moves here what was stored for the same monitor on another connector. */
  public void takeOver(DisplayFolder earlier) {
    Optional<LoadedCalibration> calibration = earlier.calibration();
    if (calibration.isPresent()) {
      Path files = earlier.filesOf(calibration.get());
      for (String name : names(files).toList()) {
        earlier
            .file(calibration.get(), name)
            .ifPresent(content -> DurableFiles.write(pathOf(calibration.get(), name), content));
      }
    }
    // The marks against the display go first, so that a crash cannot leave its pass without them.
    Stream.concat(Stream.of(VISUAL_FAILURE, UNKNOWN_BRIGHTNESS), OF_THE_DISPLAY.stream())
        .distinct()
        .forEach(name -> earlier.bytes(name).ifPresent(content -> put(name, content)));
    OF_THE_DISPLAY.forEach(earlier::remove);
  }

  /** Whether its serial number has ever failed to tell it from another monitor. */
  public boolean isAmbiguous() {
    return bytes(AMBIGUOUS).isPresent();
  }

  public void noteAmbiguous() {
    if (!isAmbiguous()) {
      mark(AMBIGUOUS, true);
    }
  }

  /** What the video LUT should hold: the calibration's table, or the one rebuilt for the room. */
  public Optional<VideoLut> wantedTable() {
    return calibration()
        .map(
            made ->
                roomTable(made)
                    .map(rebuilt -> VideoLuts.ofDrives(rebuilt.getTableList()))
                    .orElseGet(() -> VideoLuts.videoLut(made)));
  }

  /** The newer calibration and the newer test count. A mark against the display always does. */
  private void share() {
    if (shared.isEmpty()) {
      return;
    }
    DisplayFolder own = new DisplayFolder(folder, Optional.empty());
    boolean newerCalibration =
        isAfter(
            own.calibration().map(LoadedCalibration::getMadeAt),
            calibration().map(LoadedCalibration::getMadeAt));
    boolean newerTest =
        isAfter(
            own.lastTest().map(LastLuminanceTest::getFinishedAt),
            lastTest().map(LastLuminanceTest::getFinishedAt));
    for (String name : OF_THE_DISPLAY) {
      boolean counts =
          switch (name) {
            case CALIBRATION, ROOM_TABLE -> newerCalibration;
            case LAST_TEST -> newerTest;
            case TESTED -> newerTest || bytes(name).isEmpty();
            default -> bytes(name).isEmpty();
          };
      own.bytes(name).filter(content -> counts).ifPresent(content -> put(name, content));
      own.remove(name);
    }
  }

  private static boolean isAfter(Optional<Timestamp> one, Optional<Timestamp> other) {
    return one.isPresent() && (other.isEmpty() || Timestamps.compare(one.get(), other.get()) > 0);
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
    if (shared.isPresent() && calibration.hasMeasurements()) {
      // Another user builds the files again from these.
      kept = kept.toBuilder().setMeasurements(calibration.getMeasurements()).build();
    }
    keepFiles(kept, calibration.getFilesList());
    put(CALIBRATION, kept.toByteArray());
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
    if (offered.getRunId().equals(own.getRunId())) {
      if (shared.isPresent() && offered.hasMeasurements() && !own.hasMeasurements()) {
        put(
            CALIBRATION,
            own.toBuilder().setMeasurements(offered.getMeasurements()).build().toByteArray());
      }
    } else if (VideoLuts.isUsable(offered)
        && !StoredTimes.toInstant(offered.getMadeAt())
            .isBefore(StoredTimes.toInstant(own.getMadeAt()))) {
      put(CALIBRATION, offered.toByteArray());
    }
    KnownDisplay.Builder summary = known.toBuilder();
    if (known.hasCalibration()) {
      summary.getCalibrationBuilder().clearTable().clearMeasurements();
    }
    if (!summary.build().equals(known())) {
      put(KNOWN, summary.build().toByteArray());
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
    remove(ROLLBACK);
  }

  /** The monitor's brightness before a run changed it, until that run keeps or restores it. */
  public Optional<Integer> brightnessRollback() {
    return read(BRIGHTNESS, MonitorSettings.parser())
        .filter(MonitorSettings::hasBrightness)
        .map(MonitorSettings::getBrightness);
  }

  public void noteBrightnessRollback(int previous) {
    put(BRIGHTNESS, MonitorSettings.newBuilder().setBrightness(previous).build().toByteArray());
  }

  public void clearBrightnessRollback() {
    remove(BRIGHTNESS);
  }

  /** Whether a run left the brightness where it can be neither read nor restored. */
  public boolean isBrightnessUnknown() {
    return bytes(UNKNOWN_BRIGHTNESS).isPresent();
  }

  public void noteBrightnessUnknown(boolean unknown) {
    mark(UNKNOWN_BRIGHTNESS, unknown);
  }

  public boolean failedVisualTest() {
    return bytes(VISUAL_FAILURE).isPresent();
  }

  public void noteVisualTest(boolean passed) {
    mark(VISUAL_FAILURE, !passed);
  }

  /** The daemon's last luminance test of the display as it then stayed. */
  public Optional<LastLuminanceTest> lastTest() {
    return read(LAST_TEST, LastLuminanceTest.parser());
  }

  public void noteLastTest(LastLuminanceTest test) {
    put(LAST_TEST, test.toByteArray());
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
    put(ROOM_TABLE, table.toByteArray());
  }

  public void clearRoomTable() {
    remove(ROOM_TABLE);
  }

  private Optional<VersionedFiles> sharedFor(String name) {
    return shared.filter(files -> OF_THE_DISPLAY.contains(name));
  }

  private Optional<byte[]> bytes(String name) {
    return sharedFor(name)
        .map(files -> files.read(name))
        .orElseGet(() -> DurableFiles.read(folder.resolve(name)));
  }

  private void put(String name, byte[] content) {
    sharedFor(name)
        .ifPresentOrElse(
            files -> files.write(name, content),
            () -> DurableFiles.write(folder.resolve(name), content));
  }

  private void remove(String name) {
    sharedFor(name)
        .ifPresentOrElse(
            files -> files.delete(name), () -> DurableFiles.delete(folder.resolve(name)));
  }

  private void mark(String name, boolean present) {
    if (present) {
      put(name, new byte[0]);
    } else {
      remove(name);
    }
  }

  private Optional<VideoLut> readTable(String name) {
    return read(name, LoadedCalibration.parser())
        .filter(VideoLuts::isUsable)
        .map(VideoLuts::videoLut);
  }

  private void writeTable(String name, VideoLut table) {
    put(
        name,
        LoadedCalibration.newBuilder().addAllTable(VideoLuts.drives(table)).build().toByteArray());
  }

  private Path pathOf(LoadedCalibration calibration, String name) {
    return filesOf(calibration).resolve(name.replaceAll("[^\\w.-]", "_"));
  }

  private Path filesOf(LoadedCalibration calibration) {
    String moment =
        StoredTimes.toInstant(calibration.getMadeAt()).truncatedTo(ChronoUnit.MILLIS).toString();
    return folder.resolve(moment.replace(":", ""));
  }

  /**
   * Reads a message. A damaged file counts as absent, so the display is reported as uncalibrated.
   */
  private <T> Optional<T> read(String name, Parser<T> parser) {
    Optional<byte[]> content = bytes(name);
    try {
      return content.isEmpty()
          ? Optional.empty()
          : Optional.of(parser.parseFrom(content.orElseThrow()));
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }
}
