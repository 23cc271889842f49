package org.isolume.daemon.run;

import java.time.Duration;
import org.isolume.core.Text;
import org.isolume.daemon.meter.MeterException;

/**
 * The result of waiting for white to stop drifting.
 *
 * @param white as it was last read
 * @param note what the report says of the wait
 */
record DisplayWarmUp(MeasuredPatch white, String note) {
  static final String PHASE = "Warming up";
  private static final double STEADY_PER_SECOND = 0.002 / 60;
  private static final long SHORTEST_WATCH_SECONDS = 20;
  private static final long LONGEST_WATCH_SECONDS = 300;

  /** In cd/m². */
  private static final double DIMMEST_WHITE = 1;

  /** Takes a white that is showing, and has been read at least twice unless by hand. */
  static DisplayWarmUp await(PatchReader reader, MeasuredPatch white, Duration limit) {
    boolean watched = !limit.isZero() && !reader.isManual();
    if (white.luminance() < DIMMEST_WHITE) {
      throw new MeterException(
          "The meter reads "
              + Text.number(white.luminance())
              + " cd/m² on white. Take its cap off, and put it on the middle of the monitor that shows the patches.");
    }
    if (!watched) {
      return new DisplayWarmUp(white, "The run did not wait for the display to warm up.");
    }
    long watch = Math.max(SHORTEST_WATCH_SECONDS, secondsToSeeDrift(white));
    long total = Math.max(1, limit.toSeconds());
    MeasuredPatch before = white;
    reader.pace().beginWarmUp(limit);
    for (long waited = 0; ; ) {
      long seconds = Math.min(Math.min(watch, LONGEST_WATCH_SECONDS), total - waited);
      reader.report(PHASE, (int) (100 * waited / total), 100);
      reader.pause(Duration.ofSeconds(seconds));
      waited += seconds;
      MeasuredPatch now = white.withoutReadings();
      reader.read(PHASE, now, 2);
      double rate = Math.abs(now.luminance() / before.luminance() - 1) / seconds;
      if (rate <= STEADY_PER_SECOND || waited >= total) {
        reader.report(PHASE, 100, 100);
        reader.pace().endWarmUp();
        return new DisplayWarmUp(
            now,
            rate <= STEADY_PER_SECOND
                ? Text.format(
                    "White was steady to 0.2%% a minute after %.1f minutes.", waited / 60.0)
                : Text.format(
                    "THE DISPLAY WAS NOT WARM: after %.1f minutes white still moved by %.1f%% a minute.",
                    waited / 60.0, 6000 * rate));
      }
      before = now;
      watch = Math.max(2 * seconds, secondsToSeeDrift(now));
    }
  }

  /** A noisier meter must watch for longer before a drift stands out from its noise. */
  private static long secondsToSeeDrift(MeasuredPatch white) {
    return Math.round(1.5 * white.noise() / STEADY_PER_SECOND);
  }
}
