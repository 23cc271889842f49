package org.isolume.services.fleet.state;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.history.VisualTests;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;

/**
 * The newest record of each kind on a display's chain at one moment.
 *
 * @param lastSeenAt when its daemon last reported it, as of today; zero when none watches it
 * @param lutAtRun what the video LUT held at the last run, if it has been reported on since
 * @param failedCalibration the newest since the last run, if there is one
 */
record Facts(
    long moment,
    FleetDisplay display,
    UsePolicy policy,
    long lastSeenAt,
    List<HistoryRecord> records,
    Optional<HistoryRecord> lutAtRun,
    Optional<FleetRun> failedCalibration) {
  private static final int MAX_OTHER_RUNS = 1000;
  private static final List<String> NEWEST =
      Stream.concat(
              Stream.of(
                      Kind.DISPLAY,
                      Kind.RUN,
                      Kind.OTHER_RUN,
                      Kind.JUDGEMENT,
                      Kind.UNIFORMITY,
                      Kind.CALIBRATION,
                      Kind.LUT,
                      Kind.ROOM_LIGHT,
                      Kind.VISUAL_TEST,
                      Kind.SILENCE)
                  .map(kind -> HistoryChain.newestQuery(kind, "", 1)),
              Stream.of(
                  HistoryChain.newestQuery(
                      Kind.VISUAL_TEST, " and subject <> '" + VisualTests.DAILY + "'", 1)))
          .toList();
  private static final String QUERY =
      NEWEST.stream().collect(Collectors.joining(") union all (", "(", ")"));

  /**
   * Reads them. For the present, every record counts, even one from a replica whose clock is fast.
   *
   * @param policies gives a use's policy at that moment
   */
  static Facts load(
      Sql sql,
      String displayId,
      long moment,
      boolean present,
      Function<String, UsePolicy> policies) {
    long lastSeenAt =
        sql.first(row -> row.getLong(1), "select last_seen_at from display where id = ?", displayId)
            .orElseThrow(() -> RequestFields.notFound("display", displayId));
    Object[] values = new Object[2 * NEWEST.size()];
    Arrays.setAll(values, i -> i % 2 == 0 ? displayId : present ? Times.NEVER : moment);
    List<HistoryRecord> records = sql.list(HistoryChain.RECORD, QUERY, values);
    // Readings that were imported are older than the display's first record.
    FleetDisplay display =
        records.stream()
            .filter(HistoryRecord::hasDisplay)
            .findFirst()
            .or(() -> HistoryChain.first(sql, displayId))
            .orElseThrow(() -> RequestFields.notFound("display", displayId))
            .getDisplay();
    Facts facts =
        new Facts(
            moment,
            display,
            policies.apply(display.getUse()),
            lastSeenAt,
            records,
            Optional.empty(),
            Optional.empty());
    Optional<HistoryRecord> lutAtRun =
        facts
            .newest(Kind.RUN)
            .filter(run -> facts.isNewer(Kind.LUT, Kind.RUN))
            .flatMap(
                run ->
                    sql.first(
                        HistoryChain.RECORD,
                        HistoryChain.newestQuery(Kind.LUT, " and (occurred_at < ? or seq < ?)", 1),
                        displayId,
                        HistoryChain.time(run),
                        HistoryChain.time(run),
                        run.getPosition()));
    return new Facts(
        moment,
        display,
        facts.policy(),
        lastSeenAt,
        records,
        lutAtRun,
        facts
            .newest(Kind.RUN)
            .filter(run -> facts.isNewer(Kind.OTHER_RUN, Kind.RUN))
            .flatMap(run -> failedCalibrationAfter(sql, run, present ? Times.NEVER : moment)));
  }

  private static Optional<FleetRun> failedCalibrationAfter(Sql sql, HistoryRecord run, long upTo) {
    return sql
        .list(
            HistoryChain.RECORD,
            HistoryChain.newestQuery(Kind.OTHER_RUN, " and occurred_at >= ?", MAX_OTHER_RUNS),
            run.getDisplayId(),
            upTo,
            HistoryChain.time(run))
        .stream()
        .filter(other -> HistoryChain.isAfter(other, run))
        .map(HistoryRecord::getRun)
        .filter(other -> other.getTableDiscarded() && other.getVerdict() == Verdict.FAIL)
        .findFirst();
  }

  Optional<HistoryRecord> newest(Kind kind) {
    return records.stream()
        .filter(record -> record.getKind() == kind)
        .reduce((one, other) -> HistoryChain.isAfter(one, other) ? one : other);
  }

  /** The last luminance test, as it was last judged. */
  Optional<FleetRun> lastRun() {
    return newest(Kind.RUN)
        .map(HistoryRecord::getRun)
        .map(run -> Runs.asLastJudged(run, newest(Kind.JUDGEMENT)));
  }

  /** Whether the newest record of one kind came after that of another, or there is none of that. */
  boolean isNewer(Kind kind, Kind other) {
    return newest(kind)
        .filter(one -> newest(other).map(than -> HistoryChain.isAfter(one, than)).orElse(true))
        .isPresent();
  }

  /** When the daemon had last been heard at that moment. Empty for a display that none watches. */
  Optional<Long> heardAt() {
    if (lastSeenAt > 0 && moment >= lastSeenAt) {
      return Optional.of(lastSeenAt);
    }
    return newest(Kind.SILENCE)
        .filter(silence -> moment < Times.millis(silence.getSilentUntil()))
        .map(HistoryChain::time)
        .or(() -> lastSeenAt > 0 ? Optional.of(moment) : Optional.empty());
  }
}
