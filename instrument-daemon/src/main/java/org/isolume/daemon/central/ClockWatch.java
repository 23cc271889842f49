package org.isolume.daemon.central;

import com.google.protobuf.Duration;
import java.util.function.LongSupplier;
import org.isolume.v1.ClockSteps;

/**
 * Notices when the wall clock is set while events wait, by holding it against the monotonic clock.
 * Central QA measures the wall clock as it is when they are sent, which may not be how it was when
 * they happened. A sleep of the computer looks like a step forward, which only widens their times.
 *
 * <p>Thread-safe. It is sampled at each event and at each batch.
 */
final class ClockWatch {
  private final LongSupplier wallMillis;
  private final LongSupplier monotonicMillis;

  // The extremes of the wall clock less the monotonic clock, among the events that wait.
  private long least = Long.MAX_VALUE;
  private long most = Long.MIN_VALUE;

  ClockWatch(LongSupplier wallMillis, LongSupplier monotonicMillis) {
    this.wallMillis = wallMillis;
    this.monotonicMillis = monotonicMillis;
  }

  /** Notes the clocks at an event, and forgets earlier ones if it is the only one that waits. */
  synchronized void onEvent(boolean alone) {
    long lead = lead();
    least = alone ? lead : Math.min(least, lead);
    most = alone ? lead : Math.max(most, lead);
  }

  synchronized ClockSteps steps() {
    long lead = lead();
    return ClockSteps.newBuilder()
        .setForward(duration(lead - Math.min(least, lead)))
        .setBack(duration(Math.max(most, lead) - lead))
        .build();
  }

  private static Duration duration(long millis) {
    return Duration.newBuilder()
        .setSeconds(millis / 1000)
        .setNanos((int) (millis % 1000) * 1_000_000)
        .build();
  }

  private long lead() {
    return wallMillis.getAsLong() - monotonicMillis.getAsLong();
  }
}
