package org.isolume.services.fleet.ingest;

import com.google.protobuf.util.Durations;
import com.google.protobuf.util.Timestamps;
import java.util.Optional;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventBatch;

/**
 * Measures one daemon's clock from the times at which its messages leave and arrive.
 *
 * <p>Each message gives the offset plus its own delay, so the least value is the best. One that is
 * greater by more than any delay means that the clock was set back. Not thread-safe.
 */
final class DaemonClock {
  private long offset;
  private boolean measured;

  Delivery arrived(DaemonMessage message, long now) {
    if (!message.hasSentAt() || !Timestamps.isValid(message.getSentAt())) {
      return new Delivery(now, false, 0, 0, Optional.empty());
    }
    long seen = now - Times.millis(message.getSentAt());
    if (!measured || seen < offset || seen - offset > Workstations.CLOCK_TOLERANCE_MILLIS) {
      offset = seen;
    }
    measured = true;
    EventBatch batch = message.getEvents();
    return new Delivery(
        now,
        true,
        offset,
        seen,
        Optional.of(batch.getClockSteps())
            .filter(
                steps ->
                    batch.hasClockSteps()
                        && Durations.isValid(steps.getForward())
                        && Durations.isValid(steps.getBack())));
  }
}
