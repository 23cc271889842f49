package org.isolume.services.fleet.audit;

import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.followup.FollowUps;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.FollowUpEntry;

/** The entries of a display's follow-ups, as what was done while it was not fit to read on. */
final class FollowUpEvents {
  private FollowUpEvents() {}

  /** Those that were written before the period's end. */
  static Stream<AuditedEvent> of(Sql sql, String displayId, AuditPeriod period) {
    return FollowUps.stored(sql, displayId).stream()
        .flatMap(
            followUp -> {
              long repaired =
                  FollowUps.closingTest(sql, followUp).map(HistoryChain::time).orElse(Times.NEVER);
              return followUp.getEntriesList().stream()
                  .filter(entry -> Times.millis(entry.getNotedAt()) < period.end())
                  .map(entry -> event(entry, repaired));
            });
  }

  /**
   * A test may be imported days after it was made. What was written meanwhile is listed just before
   * it, with its own time in the text, since it would otherwise lie outside the failure.
   */
  private static AuditedEvent event(FollowUpEntry entry, long repaired) {
    long noted = Times.millis(entry.getNotedAt());
    String label = noted < repaired ? "Follow-up" : "Follow-up, written " + Times.minute(noted);
    return AuditedEvent.newBuilder()
        .setOccurredAt(Times.stamp(Math.min(noted, repaired - 1)))
        .setText(label + ". " + entry.getText())
        .setBy(entry.getNotedBy())
        .build();
  }
}
