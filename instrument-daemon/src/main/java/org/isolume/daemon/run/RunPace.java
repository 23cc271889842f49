package org.isolume.daemon.run;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.isolume.core.Text;
import org.isolume.v1.RunProgress;
import org.jspecify.annotations.Nullable;

/** Estimates how far a whole run has come, and the time left, from the patches read so far. */
final class RunPace {
  /** The usual time for a patch counts as this many patches, which steadies the first estimates. */
  private static final int USUAL_WEIGHT = 3;

  private final LongSupplier nanoTime;
  private final double usualSeconds;
  private int expected;
  private int done;
  private int leftInPhase;
  private double seconds;
  private long lastTime;
  private @Nullable Long warmUpEnd;

  RunPace(boolean typed, LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    usualSeconds = typed ? 6 : 2;
    lastTime = nanoTime.getAsLong();
  }

  /** Notes how many more patches the run is likely to read. */
  void expect(int patches) {
    expected = done + patches;
  }

  void leftInPhase(int patches) {
    leftInPhase = patches;
  }

  void beginWarmUp(Duration limit) {
    warmUpEnd = nanoTime.getAsLong() + limit.toNanos();
  }

  void endWarmUp() {
    warmUpEnd = null;
    lastTime = nanoTime.getAsLong();
  }

  void patchRead() {
    long now = nanoTime.getAsLong();
    if (warmUpEnd == null) {
      done++;
      seconds += (now - lastTime) / 1e9;
    }
    lastTime = now;
  }

  RunProgress progress(String phase) {
    int left = Math.max(1, Math.max(leftInPhase, expected - done));
    double measuring = left * (seconds + USUAL_WEIGHT * usualSeconds) / (done + USUAL_WEIGHT);
    double warming = warmUpEnd == null ? 0 : Math.max(0, warmUpEnd - nanoTime.getAsLong()) / 1e9;
    String detail =
        measuring < 60
            ? "Under a minute left"
            : "About " + Math.round(measuring / 60) + " min left";
    if (warmUpEnd != null) {
      detail =
          Text.format(
              "Until white is steady, %.0f min at most; then about %.0f min",
              Math.ceil(warming / 60), Math.ceil(measuring / 60));
    }
    return RunProgress.newBuilder()
        .setStage(phase)
        .setFraction((double) done / (done + left))
        .setSecondsLeft((int) Math.round(warming + measuring))
        .setDetail(detail)
        .build();
  }
}
