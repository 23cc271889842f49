package org.isolume.services.fleet.ingest;

import com.google.protobuf.util.Durations;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.ClockSteps;
import org.isolume.v1.WorkstationEvent;

/**
 * The arrival of a daemon's message, with what is then known of its clock.
 *
 * @param measured false for a daemon of release 0.1.0, which does not say when it sends
 * @param leastOffset with mostOffset, the bounds on the server's clock less the daemon's
 * @param steps absent unless the daemon has watched its clock since the message's events
 */
record Delivery(
    long arrivedAt,
    boolean measured,
    long leastOffset,
    long mostOffset,
    Optional<ClockSteps> steps) {
  /** A smaller offset is not corrected, so that a good clock's times stay as they are. */
  private static final long GOOD_CLOCK = 2000;

  /** An event that claims to be this fresh is believed, even from a clock that is not measured. */
  private static final long LIVE = 60_000;

  /**
   * When an event happened, by the server's clock. Whatever the daemon's clock did, that was before
   * the event arrived, and after the daemon last had nothing to send.
   *
   * @param idleAt gives that last moment, or zero if there was none
   */
  Occurrence of(WorkstationEvent event, LongSupplier idleAt) {
    if (!event.hasTime()) {
      return Occurrence.between(arrivedAt, arrivedAt, arrivedAt);
    }
    long stated = Times.millis(event.getTime());
    long corrected = Math.abs(leastOffset) < GOOD_CLOCK ? stated : stated + leastOffset;
    if (steps.isPresent()) {
      long back = Math.max(0, Durations.toMillis(steps.get().getBack()));
      long forward = Math.max(0, Durations.toMillis(steps.get().getForward()));
      return Occurrence.between(
          past(stated + leastOffset - back),
          past(corrected - back),
          past(stated + mostOffset + forward));
    }
    long time = past(corrected);
    if (Math.abs(corrected - arrivedAt) <= LIVE) {
      return Occurrence.between(time, time, arrivedAt);
    }
    long idle = idleAt.getAsLong();
    return Occurrence.between(
        idle > 0 || corrected > arrivedAt ? Math.min(time, idle) : time, time, arrivedAt);
  }

  /** When the message left, by the server's clock. */
  long sentAt() {
    return arrivedAt - (mostOffset - leastOffset);
  }

  private long past(long time) {
    return Math.max(0, Math.min(time, arrivedAt));
  }
}
