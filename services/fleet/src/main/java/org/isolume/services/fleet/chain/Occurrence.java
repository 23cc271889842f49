package org.isolume.services.fleet.chain;

import com.google.protobuf.Timestamp;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.TimeRange;

/**
 * When something that is about to be recorded happened.
 *
 * @param time the moment that it is filed under
 * @param range absent when that moment is exact
 */
public record Occurrence(long time, Optional<TimeRange> range) {
  public static Occurrence at(long time) {
    return new Occurrence(time, Optional.empty());
  }

  public static Occurrence between(long earliest, long time, long latest) {
    return new Occurrence(time, Optional.of(range(earliest, latest).build()));
  }

  /**
   * The time that a request states, which is now if it states none.
   *
   * @param what for messages, such as "The time of the readings"
   */
  public static Occurrence stated(
      String what, boolean hasMoment, Timestamp moment, String day, ZoneId zone, long now) {
    if (hasMoment && !day.isEmpty()) {
      throw new BadInputException(what + " is given twice: as a moment and as a day.");
    }
    if (!day.isEmpty()) {
      return onDay(what, Times.parseDay(day), zone, Times.NEVER, now);
    }
    long millis = Times.millis(moment);
    // Clients of release 0.1.0 send a day as its midnight UTC. It may also be that very moment.
    return hasMoment && millis % Times.DAY == 0
        ? onDay(what, LocalDate.ofEpochDay(millis / Times.DAY), zone, millis, now)
        : at(Times.pastOrNow(what, hasMoment, moment, now));
  }

  public Occurrence notBefore(long moment) {
    return new Occurrence(Math.max(time, moment), range);
  }

  /** A record of this time on a display's chain. */
  public HistoryRecord.Builder about(String displayId, HistoryRecord.Kind kind) {
    HistoryRecord.Builder record = HistoryChain.about(displayId, kind, time);
    range.ifPresent(record::setTimeRange);
    return record;
  }

  /** Makes this the time at which a run ended. */
  public FleetRun.Builder ending(FleetRun.Builder run) {
    range.ifPresent(run::setTimeRange);
    return run.setFinishedAt(Times.stamp(time));
  }

  public static Occurrence endOf(FleetRun run) {
    return new Occurrence(
        Times.millis(run.getFinishedAt()),
        Optional.of(run.getTimeRange()).filter(range -> run.hasTimeRange()));
  }

  public long earliest() {
    return range.map(known -> Times.millis(known.getEarliestAt())).orElse(time);
  }

  private static Occurrence onDay(
      String what, LocalDate day, ZoneId zone, long orAsEarlyAs, long now) {
    long start = Math.min(orAsEarlyAs, day.atStartOfDay(zone).toInstant().toEpochMilli());
    if (Times.isFuture(start, now)) {
      throw new BadInputException(what + ", " + day + ", is in the future.");
    }
    TimeRange range =
        range(Math.min(start, now), Math.min(Times.endOf(day, zone), now))
            .setDay(day.toString())
            .build();
    return new Occurrence(Math.min(day.toEpochDay() * Times.DAY, now), Optional.of(range));
  }

  private static TimeRange.Builder range(long earliest, long latest) {
    return TimeRange.newBuilder()
        .setEarliestAt(Times.stamp(earliest))
        .setLatestAt(Times.stamp(latest));
  }
}
