package org.isolume.daemon.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.v1.RunProgress;
import org.isolume.v1.RunPrompt;

/** Shows patches, lets them settle and reads them. */
final class PatchReader {
  private static final Duration MIN_SETTLING = Duration.ofMillis(300);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);
  private static final int MAX_READINGS = 8;

  /** After this many disturbances, no reading is accepted until a second agrees with it. */
  private static final int WARY_AFTER = 2;

  /** In cd/m². */
  private static final double ABOVE_DARK_NOISE = 5;

  private final Screen screen;
  private final Meter meter;
  private final Progress progress;
  private final Set<String> disturbed = new LinkedHashSet<>();
  private final List<Double> repeatDifferences = new ArrayList<>();
  private Duration settling = MIN_SETTLING;
  private int readings;
  private int rows;
  private volatile boolean cancelled;
  private final RunPace pace;
  private String stage = "";
  private String doubt = "";
  private boolean canGoBack;

  PatchReader(Screen screen, Meter meter, Progress progress) {
    this.screen = screen;
    this.meter = meter;
    this.progress = progress;
    pace = new RunPace(meter.isManual(), System::nanoTime);
  }

  RunPace pace() {
    return pace;
  }

  /**
   * Lets a person who types readings ask for the patch before, with a {@link StepBackException}.
   */
  void allowStepBack(boolean allowed) {
    canGoBack = allowed;
  }

  /** Tells a person why a reading is doubted, and has it typed until two entries agree. */
  void question(String phase, MeasuredPatch patch, String why) {
    doubt = why + " Read the meter again.";
    read(phase, patch, 2);
  }

  void cancel() {
    cancelled = true;
  }

  /** Returns the number of meter readings so far. */
  int readings() {
    return readings;
  }

  /**
   * The standard deviation of one reading as a share of it, from readings that were repeated at
   * once; zero before there are any. It rests on their median, which one jump does not move.
   */
  double noise() {
    double[] sorted = repeatDifferences.stream().mapToDouble(each -> each).sorted().toArray();
    // The median difference between two normal readings is 0.954 standard deviations.
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2] / 0.954;
  }

  boolean isManual() {
    return meter.isManual();
  }

  boolean isWary() {
    return disturbed.size() >= WARY_AFTER && !meter.isManual();
  }

  void report(String phase, int done, int total) {
    progress.update(phase, done, total);
    stage = phase;
    pace.leftInPhase(phase.equals(DisplayWarmUp.PHASE) ? 0 : total - done);
  }

  /** Reads until this many readings agree, or more where the patch is dark. */
  void read(String phase, MeasuredPatch patch, int wanted) {
    read(phase, patch, wanted, () -> Math.max(wanted, forDarkness(patch)));
  }

  /**
   * Reads one of the closely spaced grays above black, which average each other's dark noise: twice
   * at most, and once if it cannot be told from black.
   */
  void readBesideBlack(String phase, MeasuredPatch gray, MeasuredPatch black) {
    read(
        phase,
        gray,
        1,
        () ->
            MeasuredPatch.agree(gray.luminance(), black.luminance())
                ? 1
                : Math.min(2, forDarkness(gray)));
  }

  /**
   * @param wanted asked only once the patch has a reading
   */
  private void read(String phase, MeasuredPatch patch, int fewest, IntSupplier wanted) {
    if (hasEnough(patch, wanted)) {
      return;
    }
    stage = phase;
    show(patch);
    int limit = patch.timesRead() + fewest + MAX_READINGS;
    double previous = 0;
    do {
      if (patch.timesRead() >= limit) {
        throw unsettled(patch);
      }
      MeasuredPatch.Sample sample = take(patch);
      patch.add(sample);
      double luminance = sample.light().luminance();
      if (previous > ABOVE_DARK_NOISE && MeasuredPatch.agree(luminance, previous)) {
        repeatDifferences.add(Math.abs(luminance / previous - 1));
      }
      previous = luminance;
      if (patch.timesRead() > 1 && !patch.isConfirmed()) {
        pause(settling);
      }
    } while (!hasEnough(patch, wanted));
    if (patch.counted().size() < patch.timesRead()) {
      disturbed.add(patch.label());
    }
    pace.patchRead();
    progress.completed(phase, patch.toMessage().setRow(++rows).build());
  }

  /**
   * Times the step from the white that is showing down to black, which is the slowest to settle.
   * Every later patch is given that long.
   */
  void learnSettling(String phase, MeasuredPatch black) {
    settling = MIN_SETTLING;
    Duration start = screen.clock();
    show(black);
    Duration waited = MIN_SETTLING;
    MeasuredPatch.Sample before = take(black);
    for (int count = 1; count < MAX_READINGS; count++) {
      pause(waited);
      Duration elapsed = screen.clock().minus(start);
      MeasuredPatch.Sample now = take(black);
      if (MeasuredPatch.agree(before.light().luminance(), now.light().luminance())) {
        black.add(before);
        black.add(now);
        read(phase, black, 3);
        return;
      }
      waited = waited.multipliedBy(2);
      settling = elapsed.compareTo(waited) > 0 ? elapsed : waited;
      before = now;
    }
    throw unsettled(black);
  }

  /** One reading of whatever is showing, for guidance. It is neither checked nor recorded. */
  double glance() {
    requireNotCancelled();
    readings++;
    return meter.read().luminance();
  }

  /** Waits in short slices, so that a long wait can be cancelled. */
  void pause(Duration time) {
    for (Duration left = time; left.toMillis() > 0; left = left.minus(LONGEST_PAUSE)) {
      requireNotCancelled();
      showProgress();
      screen.pause(left.compareTo(LONGEST_PAUSE) < 0 ? left : LONGEST_PAUSE);
    }
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!settling.equals(MIN_SETTLING)) {
      notes.add(
          Text.format(
              "The display settles slowly, so each patch was given %.1f s.",
              settling.toMillis() / 1000.0));
    }
    if (!disturbed.isEmpty()) {
      notes.add(
          "Measured again after a disturbed reading, which was left out: "
              + disturbed.stream().limit(10).collect(Collectors.joining("; "))
              + (disturbed.size() > 10 ? " and " + (disturbed.size() - 10) + " more." : "."));
    }
    return notes;
  }

  private void showProgress() {
    RunProgress now = pace.progress(stage);
    screen.showProgress(now);
    progress.estimated(now);
  }

  private RunPrompt promptFor(MeasuredPatch patch) {
    String why = doubt;
    doubt = "";
    if (why.isEmpty() && patch.timesRead() > 0) {
      why =
          patch.counted().size() < patch.timesRead()
              ? "The entries for this patch differ. Type it once more."
              : "This patch is read again, to be sure of it.";
    }
    return RunPrompt.newBuilder()
        .setPatch(patch.label())
        .setDoubt(why)
        .setCanGoBack(canGoBack)
        .build();
  }

  private boolean hasEnough(MeasuredPatch patch, IntSupplier wanted) {
    if (patch.timesRead() == 0) {
      return false;
    }
    int contested = patch.timesRead() > 1 || isWary() ? 2 : 1;
    return patch.counted().size() >= Math.max(wanted.getAsInt(), contested);
  }

  /**
   * A meter's dark noise is a larger share of a darker patch. Far below the GSDF's range it no
   * longer matters.
   */
  private int forDarkness(MeasuredPatch patch) {
    double luminance = patch.luminance();
    return meter.isManual() || luminance >= 1 ? 1 : luminance >= 0.3 || luminance < 0.02 ? 2 : 3;
  }

  private void show(MeasuredPatch patch) {
    requireNotCancelled();
    patch.showOn(screen);
    pause(settling);
  }

  private MeasuredPatch.Sample take(MeasuredPatch patch) {
    for (int count = 0; count < MAX_READINGS; count++) {
      requireNotCancelled();
      Light light = meter.isManual() ? meter.read(promptFor(patch)) : meter.read();
      readings++;
      if (Double.isFinite(light.luminance()) && light.luminance() >= 0 && !screen.disturbed()) {
        return new MeasuredPatch.Sample(readings, light, meter.isManual());
      }
      disturbed.add(patch.label());
      show(patch);
    }
    throw unsettled(patch);
  }

  private void requireNotCancelled() {
    if (cancelled) {
      throw new RunCancelledException();
    }
  }

  private static MeterException unsettled(MeasuredPatch patch) {
    return new MeterException(
        "The patch "
            + patch.label()
            + " did not settle. Keep the meter still and the screen undisturbed.");
  }
}
