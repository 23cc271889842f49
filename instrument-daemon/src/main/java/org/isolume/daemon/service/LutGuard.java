package org.isolume.daemon.service;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.screen.ScreenException;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LoadedCalibration;
import org.isolume.v1.RoomLightTable;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.WorkstationEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads each display's video LUT back, puts its calibration there if it is not, and reports it. */
final class LutGuard {
  private static final Logger LOG = LoggerFactory.getLogger(LutGuard.class);

  /** A table that is lost again within this many checks is being overwritten by another program. */
  private static final int CALM_CHECKS = 12;

  private final Hardware hardware;
  private final Path data;
  private final Spool spool;
  private final Map<String, VideoLutStatus> statuses = new ConcurrentHashMap<>();
  private final Map<String, Integer> checksUntilCalm = new HashMap<>();

  LutGuard(Hardware hardware, Path data, Spool spool) {
    this.hardware = hardware;
    this.data = data;
    this.spool = spool;
  }

  VideoLutStatus status(String key) {
    return statuses.getOrDefault(key, VideoLutStatus.newBuilder().setDisplayKey(key).build());
  }

  /**
   * Forgets unplugged displays, so that reloading a table when one returns is not reported as a
   * change.
   */
  void forgetAllBut(List<AttachedDisplay> displays) {
    statuses.keySet().retainAll(displays.stream().map(AttachedDisplay::getKey).toList());
  }

  /** Does nothing while a run has the display. */
  synchronized void check(String key) {
    DisplayFolder folder = new DisplayFolder(data, key);
    Optional<Claim> claim = folder.tryClaim();
    if (claim.isEmpty()) {
      return;
    }
    try (Claim held = claim.orElseThrow()) {
      Optional<LoadedCalibration> calibration = folder.calibration();
      if (calibration.isPresent()) {
        guard(key, calibration.orElseThrow(), folder.roomTable(calibration.orElseThrow()));
      } else {
        folder.rollback().ifPresent(previous -> hardware.load(key, previous));
        observe(key, folder);
      }
      folder.clearRollback();
    }
  }

  /** Whether a run, of this process or another, has the display. */
  synchronized boolean isInUse(String key) {
    Optional<Claim> claim = new DisplayFolder(data, key).tryClaim();
    claim.ifPresent(Claim::close);
    return claim.isEmpty();
  }

  /**
   * Loads and reports a table that was rebuilt for the room's light. Returns false, and changes
   * nothing, while a run has the display or its calibration is not the one that is loaded.
   */
  synchronized boolean replace(String key, RoomLightTable table) {
    check(key);
    DisplayFolder folder = new DisplayFolder(data, key);
    Optional<Claim> claim = folder.tryClaim();
    if (claim.isEmpty()) {
      return false;
    }
    try (Claim held = claim.orElseThrow()) {
      Optional<LoadedCalibration> calibration =
          folder.calibration().filter(it -> it.getRunId().equals(table.getCalibrationRunId()));
      if (calibration.isEmpty() || status(key).getState() != VideoLutState.VIDEO_LUT_STATE_LOADED) {
        return false;
      }
      folder.keepRoomTable(table);
      hardware.load(key, VideoLuts.ofDrives(table.getTableList()));
      loaded(key, calibration.orElseThrow(), Optional.of(table));
      return true;
    }
  }

  /**
   * Checks a table that is not Isolume's. It is not restored, but a change invalidates the last
   * verdict.
   */
  private void observe(String key, DisplayFolder folder) {
    Optional<VideoLut> tested = folder.tested();
    try {
      String bypass = hardware.bypass(key).orElse("");
      // A test from before these were recorded is taken to have been made without any.
      Optional<String> then =
          folder.lastTest().map(LastLuminanceTest::getBypass).or(() -> tested.map(table -> ""));
      if (!then.orElse(bypass).equals(bypass)) {
        report(
            key,
            "",
            VideoLutState.VIDEO_LUT_STATE_CHANGED,
            ("Windows' handling of colour has changed since the last test. " + bypass).strip());
      } else if (!bypass.isEmpty()) {
        report(key, "", VideoLutState.VIDEO_LUT_STATE_UNREADABLE, bypass);
      } else if (tested.isEmpty() || VideoLuts.holds(hardware.table(key), tested.orElseThrow())) {
        report(key, "", VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, "It has no calibration.");
      } else {
        report(
            key,
            "",
            VideoLutState.VIDEO_LUT_STATE_CHANGED,
            "The video LUT is not the one that the display was last tested with.");
      }
    } catch (ScreenException e) {
      report(key, "", VideoLutState.VIDEO_LUT_STATE_UNREADABLE, String.valueOf(e.getMessage()));
    }
  }

  private void guard(String key, LoadedCalibration calibration, Optional<RoomLightTable> rebuilt) {
    String run = calibration.getRunId();
    VideoLut wanted =
        rebuilt
            .map(it -> VideoLuts.ofDrives(it.getTableList()))
            .orElseGet(() -> VideoLuts.videoLut(calibration));
    boolean holds;
    try {
      Optional<String> bypass = hardware.bypass(key);
      if (bypass.isPresent()) {
        report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, bypass.orElseThrow());
        return;
      }
      holds = VideoLuts.holds(hardware.table(key), wanted);
    } catch (ScreenException e) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_UNREADABLE, String.valueOf(e.getMessage()));
      return;
    }
    VideoLutStatus before = status(key);
    boolean known = before.getCalibrationRunId().equals(run);
    boolean changed = known && before.getState() == VideoLutState.VIDEO_LUT_STATE_CHANGED;
    int unsettled = known ? checksUntilCalm.getOrDefault(key, 0) : 0;
    if (holds) {
      checksUntilCalm.put(key, Math.max(0, unsettled - 1));
      if (!changed || unsettled == 0) {
        loaded(key, calibration, rebuilt);
      }
      return;
    }
    checksUntilCalm.put(key, known ? CALM_CHECKS : 0);
    try {
      hardware.load(key, wanted);
    } catch (ScreenException e) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, String.valueOf(e.getMessage()));
      return;
    }
    if (unsettled > 0) {
      report(
          key,
          run,
          VideoLutState.VIDEO_LUT_STATE_CHANGED,
          "Something keeps overwriting the video LUT, such as a night light or another calibration loader.");
      return;
    }
    if (known) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, "Something overwrote the video LUT.");
    }
    loaded(key, calibration, rebuilt);
  }

  private void loaded(String key, LoadedCalibration calibration, Optional<RoomLightTable> rebuilt) {
    if (rebuilt.isPresent()) {
      DerivedTable derived = rebuilt.orElseThrow().getDerived();
      String detail =
          Text.format(
              "The calibration is loaded, rebuilt for %.0f lux.", derived.getIlluminanceLux());
      report(
          status(key, calibration.getRunId(), VideoLutState.VIDEO_LUT_STATE_LOADED, detail)
              .setDerived(derived)
              .build());
      return;
    }
    report(
        key,
        calibration.getRunId(),
        VideoLutState.VIDEO_LUT_STATE_LOADED,
        calibration.getSettings().getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF
            ? "The video LUT is linear, as the CSDF's profiles need. Images follow the CSDF only through them or the CLUT service."
            : "The calibration is loaded.");
  }

  private void report(String key, String run, VideoLutState state, String detail) {
    report(status(key, run, state, detail).build());
  }

  private void report(VideoLutStatus status) {
    String key = status.getDisplayKey();
    if (!status.equals(statuses.get(key))) {
      spool.append(WorkstationEvent.newBuilder().setDisplayKey(key).setLut(status));
      statuses.put(key, status);
      LOG.info("{}: {}", key, status.getDetail());
    }
  }

  private static VideoLutStatus.Builder status(
      String key, String run, VideoLutState state, String detail) {
    return VideoLutStatus.newBuilder()
        .setDisplayKey(key)
        .setCalibrationRunId(run)
        .setState(state)
        .setDetail(detail);
  }
}
