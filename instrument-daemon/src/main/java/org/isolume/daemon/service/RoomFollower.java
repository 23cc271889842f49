package org.isolume.daemon.service;

import com.google.protobuf.Timestamp;
import io.grpc.Channel;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.room.LightHysteresis;
import org.isolume.daemon.room.RoomTables;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LoadedCalibration;
import org.isolume.v1.Policy;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;

/**
 * Keeps each display's table built for the room's light. A table is loaded only when it is
 * predicted to pass, and only in place of one that is loaded and whose readings still describe the
 * monitor. It is called from the room light's job alone.
 */
final class RoomFollower {
  /** Within this share of a light for which no table passed, none is tried again. */
  private static final double SAME_LIGHT = 0.05;

  private final Settings settings;
  private final LutGuard guard;
  private final Channel services;
  private final BiConsumer<String, String> notices;
  private final Map<String, Following> displays = new HashMap<>();

  /** What a display's predictions rest on. When any of it changes they are made again. */
  private record Basis(String calibration, Timestamp lastTest, Policy policy) {}

  private static final class Following {
    final Basis basis;
    final RoomTables tables;
    final LightHysteresis hysteresis;
    RoomTables.Outlook loaded;
    String refusal = "";
    double refusedLux = Double.NaN;

    Following(Basis basis, RoomTables tables, RoomTables.Outlook loaded, int hold) {
      this.basis = basis;
      this.tables = tables;
      this.loaded = loaded;
      hysteresis = new LightHysteresis(hold);
    }
  }

  /**
   * @param notices takes a display's key, and what to tell the person at it
   */
  RoomFollower(
      Settings settings, LutGuard guard, Channel services, BiConsumer<String, String> notices) {
    this.settings = settings;
    this.guard = guard;
    this.services = services;
    this.notices = notices;
  }

  /**
   * Takes a reading of the room.
   *
   * @throws BadInputException with the reason, for as long as the display cannot follow
   */
  void follow(String key, double lux) {
    DisplayFolder folder = new DisplayFolder(settings.data(), key);
    Optional<LoadedCalibration> calibration = folder.calibration();
    if (calibration.isEmpty()
        || guard.status(key).getState() != VideoLutState.VIDEO_LUT_STATE_LOADED) {
      return;
    }
    LastLuminanceTest test = folder.lastTest().orElse(LastLuminanceTest.getDefaultInstance());
    if (!test.getSettingsChange().isEmpty()
        && test.getCalibrationRunId().equals(calibration.orElseThrow().getRunId())) {
      throw new BadInputException("The monitor's settings have changed since its last test.");
    }
    Basis basis =
        new Basis(
            calibration.orElseThrow().getRunId(), test.getFinishedAt(), folder.known().getPolicy());
    Following display = displays.get(key);
    if (display == null || !display.basis.equals(basis)) {
      display = begin(basis, folder, calibration.orElseThrow());
      if (folder.roomTable(calibration.orElseThrow()).isPresent()
          && !guard.replace(key, display.loaded.table())) {
        return;
      }
      displays.put(key, display);
    }
    List<Double> candidates = display.hysteresis.next(lux, display.loaded);
    if (!candidates.isEmpty() && !(Math.abs(lux - display.refusedLux) <= SAME_LIGHT * lux)) {
      rebuild(key, display, candidates, lux);
      // As after a run: only a full collection hands the memory back.
      System.gc();
    }
    if (LightHysteresis.holds(display.loaded, lux)) {
      display.refusal = "";
    } else if (!display.refusal.isEmpty()) {
      throw new BadInputException(display.refusal);
    }
  }

  private Following begin(Basis basis, DisplayFolder folder, LoadedCalibration calibration) {
    CheckRequest.Builder policy =
        CheckRequest.newBuilder().setPolicyId(settings.measuring().policyId());
    if (!basis.policy().getId().isEmpty()) {
      policy.setPolicy(basis.policy());
    }
    Settings.RoomLighting room = settings.room();
    RoomTables tables =
        new RoomTables(
            services,
            folder,
            calibration,
            policy.build(),
            room.stated().getReflectionCoefficient());
    return new Following(
        basis,
        tables,
        folder.roomTable(calibration).map(tables::again).orElseGet(tables::own),
        (int)
            Math.min(
                10_000, Objects.requireNonNull(room.followAfter()).dividedBy(room.interval())));
  }

  private void rebuild(String key, Following display, List<Double> candidates, double lux) {
    for (double candidate : candidates) {
      RoomTables.Outlook next = display.tables.rebuild(candidate);
      if (next.predicted().getVerdict() != Verdict.PASS) {
        display.refusal =
            "A table for this light is not predicted to pass, so none was loaded. It fails on: "
                + next.predicted().getTestsList().stream()
                    .filter(test -> test.getStatus() == TestStatus.FAILED)
                    .map(
                        test ->
                            test.getLimit()
                                .getMetric()
                                .name()
                                .toLowerCase(Locale.ROOT)
                                .replace('_', ' '))
                    .distinct()
                    .collect(Collectors.joining(", "))
                + ".";
      } else if (LightHysteresis.suits(next, lux)) {
        if (guard.replace(key, next.table())) {
          display.loaded = next;
          display.refusedLux = Double.NaN;
          display.hysteresis.changed();
          notices.accept(
              key,
              Text.format(
                  "The room's light is now %.0f lux, and the display's grays have been adjusted to it.",
                  lux));
        }
        return;
      }
    }
    display.refusedLux = lux;
  }
}
