package org.isolume.daemon.service;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

/**
 * Reads each display's video LUT back, puts its calibration there if it is not, and reports it.
 * What cannot be read back is reported as that, or as a doubt once a meter has seen the display so.
 */
final class LutGuard {
  private static final Logger LOG = LoggerFactory.getLogger(LutGuard.class);

  /** A table that is lost again within this many checks is being overwritten by another program. */
  private static final int CALM_CHECKS = 12;

  private static final String OTHER_HANDLING =
      "Windows' handling of colour has changed since the last test. ";

  private final Hardware hardware;
  private final Path data;
  private final Spool spool;
  private final Map<String, VideoLutStatus> statuses = new ConcurrentHashMap<>();
  private final Map<String, Integer> checksUntilCalm = new HashMap<>();
  private final Set<String> dueAgain = ConcurrentHashMap.newKeySet();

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

  /** Has the next check load the display's table whatever is read back, and raise no alarm. */
  void loadAgain(String key) {
    dueAgain.add(key);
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
        guard(key, folder, calibration.orElseThrow());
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
      // A table that can be neither read back nor measured is not put in a verified one's place.
      if (hardware.unwatched().isPresent()) {
        return false;
      }
      folder.keepRoomTable(table);
      hardware.load(key, VideoLuts.ofDrives(table.getTableList()));
      loaded(key, folder, calibration.orElseThrow());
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
      if (hardware.interference().filter(bypass::equals).isPresent()) {
        report(key, "", VideoLutState.VIDEO_LUT_STATE_UNREADABLE, bypass);
      } else if (!then.orElse(bypass).equals(bypass)) {
        report(key, "", VideoLutState.VIDEO_LUT_STATE_CHANGED, (OTHER_HANDLING + bypass).strip());
      } else if (!bypass.isEmpty()) {
        report(key, "", VideoLutState.VIDEO_LUT_STATE_UNREADABLE, bypass);
      } else if (holdsWhatWasTested(key, tested)) {
        reportInOrder(
            folder,
            status(key, "", VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED, "It has no calibration."));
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

  /** It reads even with nothing to compare, to find out whether it can. */
  private boolean holdsWhatWasTested(String key, Optional<VideoLut> tested) {
    try {
      VideoLut found = hardware.table(key);
      return tested.map(table -> VideoLuts.holds(found, table)).orElse(true);
    } catch (ScreenException e) {
      if (hardware.unwatched().isPresent()) {
        return true;
      }
      throw e;
    }
  }

  private void guard(String key, DisplayFolder folder, LoadedCalibration calibration) {
    String run = calibration.getRunId();
    VideoLut wanted = folder.wantedTable().orElseThrow();
    boolean holds;
    try {
      Optional<String> bypass = hardware.bypass(key);
      if (bypass.isPresent() && !bypass.equals(hardware.interference())) {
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
    int unsettled = known ? checksUntilCalm.getOrDefault(key, 0) : 0;
    boolean due = dueAgain.remove(key);
    boolean overwritten = !holds && known && (!due || unsettled > 0);
    checksUntilCalm.put(key, overwritten ? CALM_CHECKS : Math.max(0, unsettled - 1));
    try {
      if (due || !holds) {
        hardware.load(key, wanted);
      }
    } catch (ScreenException e) {
      // What is read back may be the very table that the hardware has lost.
      dueAgain.add(key);
      report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, String.valueOf(e.getMessage()));
      return;
    }
    if (overwritten && unsettled > 0) {
      report(
          key,
          run,
          VideoLutState.VIDEO_LUT_STATE_CHANGED,
          "Something keeps overwriting the video LUT, such as a night light or another calibration loader.");
      return;
    }
    if (overwritten) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, "Something overwrote the video LUT.");
    }
    if (unsettled == 0 || before.getState() != VideoLutState.VIDEO_LUT_STATE_CHANGED) {
      loaded(key, folder, calibration);
    }
  }

  private void loaded(String key, DisplayFolder folder, LoadedCalibration calibration) {
    String run = calibration.getRunId();
    Optional<String> interference = hardware.interference();
    if (interference.isPresent()) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_UNREADABLE, interference.orElseThrow());
      return;
    }
    if (folder.lastTest().filter(test -> !test.getBypass().isEmpty()).isPresent()) {
      report(key, run, VideoLutState.VIDEO_LUT_STATE_CHANGED, OTHER_HANDLING + "Verify it again.");
      return;
    }
    VideoLutStatus.Builder status =
        status(key, run, VideoLutState.VIDEO_LUT_STATE_LOADED, "The calibration is loaded.");
    Optional<DerivedTable> derived = folder.roomTable(calibration).map(RoomLightTable::getDerived);
    if (derived.isPresent()) {
      status
          .setDerived(derived.get())
          .setDetail(
              Text.format(
                  "The calibration is loaded, rebuilt for %.0f lux.",
                  derived.get().getIlluminanceLux()));
    } else if (calibration.getSettings().getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF) {
      status.setDetail(
          "The video LUT is linear, as the CSDF's profiles need. Images follow the CSDF only through them or the CLUT service.");
    }
    reportInOrder(folder, status);
  }

  /** Reports a video LUT in which no fault was found, with what speaks against relying on that. */
  private void reportInOrder(DisplayFolder folder, VideoLutStatus.Builder status) {
    Optional<String> unwatched = hardware.unwatched();
    String run = status.getCalibrationRunId();
    boolean measuredSo =
        folder
            .lastTest()
            .filter(it -> it.getUnwatched() && it.getCalibrationRunId().equals(run))
            .isPresent();
    if (unwatched.isPresent() && (!measuredSo || status.hasDerived())) {
      report(
          status.getDisplayKey(),
          run,
          VideoLutState.VIDEO_LUT_STATE_UNREADABLE,
          unwatched.get() + " Verify the display with a meter on this desktop.");
      return;
    }
    String earlier =
        measuredSo ? "It was last tested on a desktop whose video LUT could not be read back." : "";
    report(status.setDoubt(unwatched.orElse(earlier)).build());
  }

  private void report(String key, String run, VideoLutState state, String detail) {
    report(status(key, run, state, detail).build());
  }

  private void report(VideoLutStatus status) {
    String key = status.getDisplayKey();
    if (!status.equals(statuses.get(key))) {
      spool.append(WorkstationEvent.newBuilder().setDisplayKey(key).setLut(status));
      statuses.put(key, status);
      LOG.info("{}: {}", key, (status.getDetail() + " " + status.getDoubt()).strip());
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
