package org.isolume.services.fleet.chain;

import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;

/**
 * Which of two records is certainly later than another. Two records whose times overlap are in no
 * order, unless one daemon reported both about one display.
 */
public final class RecordOrder {
  /** The most by which a day can end after its midnight UTC, in the zone that is furthest west. */
  public static final long DAY_AFTER = 36 * Times.HOUR;

  /** The most by which a day can begin before its midnight UTC. */
  public static final long DAY_BEFORE = 14 * Times.HOUR;

  /** Follows a workstation's name in the records that came from one user's earlier spool. */
  public static final String EARLIER_SPOOL = ", from the earlier spool ";

  /** How a caller with a workstation's token is named. */
  private static final String DAEMON = "workstation:";

  private RecordOrder() {}

  public static boolean isCertainlyAfter(HistoryRecord one, HistoryRecord other) {
    boolean oneChain = one.getDisplayId().equals(other.getDisplayId());
    if (oneChain && isFromDaemon(one) && one.getRecordedBy().equals(other.getRecordedBy())) {
      return one.getPosition() > other.getPosition();
    }
    long begins = earliest(one);
    if (begins != latest(other)) {
      return begins > latest(other);
    }
    // Two tests that are given one time are in no order, unless the second was stored as it
    // happened.
    return oneChain
        && one.getPosition() > other.getPosition()
        && (begins == Times.millis(one.getRecordedAt())
            || !(other.hasRun() || other.hasVisualTest()));
  }

  public static long earliest(HistoryRecord record) {
    return record.hasTimeRange()
        ? Times.millis(record.getTimeRange().getEarliestAt())
        : HistoryChain.time(record);
  }

  /** Release 0.1.0 stored no ranges: its days were midnights, and it measured no daemon's clock. */
  public static long latest(HistoryRecord record) {
    if (record.hasTimeRange()) {
      return Times.millis(record.getTimeRange().getLatestAt());
    }
    long time = HistoryChain.time(record);
    long recorded = Math.max(time, Times.millis(record.getRecordedAt()));
    return isFromDaemon(record) && !record.hasDisplay()
        ? recorded
        : isDated(record) ? Math.min(time + Times.DAY - 1, recorded) : time;
  }

  /** Whether only its day is known. */
  public static boolean isDated(HistoryRecord record) {
    return record.hasTimeRange()
        ? !record.getTimeRange().getDay().isEmpty()
        : HistoryChain.time(record) % Times.DAY == 0
            && !isFromDaemon(record)
            && !record.hasDisplay();
  }

  public static boolean isFromDaemon(HistoryRecord record) {
    return record.getRecordedBy().startsWith(DAEMON);
  }

  /** The day on which it happened, for people. */
  public static String day(HistoryRecord record) {
    String day = record.getTimeRange().getDay();
    return day.isEmpty() ? Times.day(HistoryChain.time(record)) : day;
  }
}
