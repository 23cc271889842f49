package org.isolume.services.fleet.evidence;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;

/**
 * The evidence about one display at one moment. It is used within one database call, on one thread.
 *
 * <p>At a past moment, a failure or a change counts from when it may have happened, and a pass of
 * which only the day is known counts from the end of that day. For the present every record counts,
 * even one from a replica whose clock is fast.
 */
public final class Facts {
  /** The short visual test. Passing it does not clear a failure in a longer one. */
  public static final String DAILY_CHECK = "daily";

  /**
   * The check in a browser. Nothing shows which screen it was on, so it clears only its own kind.
   */
  public static final String LINK_CHECK = "link";

  private final EvidenceReader evidence;
  private final long moment;
  private final long upTo;
  private final EvidenceReader.Watch watch;
  private final ChainView chain;
  private final Configuration configuration;
  private final UsePolicy policy;
  private final Set<String> meterIds = new TreeSet<>();
  private final RecentRecords runs;
  private final RecentRecords calibrations;
  private final Optional<HistoryRecord> decidingRun;

  /**
   * Reads them; NOT_FOUND for an unknown display.
   *
   * @param policies gives a use's policy at that moment
   */
  public Facts(
      EvidenceReader evidence,
      String displayId,
      long moment,
      boolean present,
      Function<String, UsePolicy> policies) {
    this.evidence = evidence;
    this.moment = moment;
    upTo = present ? Times.NEVER : moment;
    watch = evidence.watch(displayId);
    chain = evidence.chain(displayId, upTo);
    List<HistoryRecord> edits =
        Streams.stream(chain.newestFirst(RecordSeries.EDITS))
            .sorted(Comparator.comparingLong(HistoryRecord::getPosition))
            .toList();
    // Readings that were imported are older than the display's first record.
    configuration = Configuration.of(edits.isEmpty() ? List.of(evidence.first(displayId)) : edits);
    policy = policies.apply(configuration.display().getUse());
    calibrations = recent(RecordSeries.CALIBRATIONS, UnaryOperator.identity(), record -> true);
    runs =
        tests(
            RecordSeries.RUNS,
            record -> asLastJudged(record, Kind.JUDGEMENT),
            record -> !isPassByExpiredMeter(record));
    decidingRun = decide();
  }

  /** As they are now. */
  public static Facts now(Sql sql, String displayId) {
    return new Facts(
        EvidenceReader.forOneMoment(sql),
        displayId,
        sql.now(),
        true,
        use -> UsePolicies.at(sql, use, Times.NEVER));
  }

  /** Whether a run's verdict comes from this version of the policy. */
  public static boolean isCurrent(FleetRun run, UsePolicy policy) {
    return run.getUse().equals(policy.getUse()) && run.getUseVersion() == policy.getVersion();
  }

  public long moment() {
    return moment;
  }

  public FleetDisplay display() {
    return configuration.display();
  }

  public Configuration configuration() {
    return configuration;
  }

  public UsePolicy policy() {
    return policy;
  }

  /** Whether it had any record by then. */
  public boolean existed() {
    return chain.newest(RecordSeries.EDITS).isPresent()
        || decidingRun.isPresent()
        || calibration().isPresent()
        || lastVisualTest().isPresent();
  }

  /** Its luminance tests, as they were last judged. */
  public RecentRecords runs() {
    return runs;
  }

  /**
   * The luminance test that sets the state: a pass that is certainly later than every other kind of
   * result, or else the worst result that stands.
   */
  public Optional<HistoryRecord> decidingRun() {
    return decidingRun;
  }

  public Optional<FleetRun> lastRun() {
    return decidingRun.or(() -> runs.ignored().stream().findFirst()).map(HistoryRecord::getRun);
  }

  /** Whether a run passed on readings of this display's light. */
  public boolean isPass(HistoryRecord run) {
    return run.getRun().getVerdict() == Verdict.PASS
        && (!run.getRun().getMeter().getEmulated() || display().getEmulated());
  }

  public RecentRecords uniformityTests() {
    return tests(
        RecordSeries.UNIFORMITY,
        record -> asLastJudged(record, Kind.UNIFORMITY),
        record ->
            record.getRun().getVerdict() == Verdict.FAIL
                || (isPass(record) && !isPassByExpiredMeter(record)));
  }

  /** Whether a luminance or uniformity test has failed, with no pass that is certainly later. */
  public boolean hasStandingFailure() {
    return hasFailure(runs) || hasFailure(uniformityTests());
  }

  public RecentRecords visualTests() {
    return recent(RecordSeries.VISUAL_TESTS, UnaryOperator.identity(), record -> true);
  }

  /** Without the checks by link. */
  public RecentRecords visualTestsAtTheDisplay() {
    return recent(RecordSeries.LOCAL_VISUAL_TESTS, UnaryOperator.identity(), record -> true);
  }

  /** Without the daily checks either. */
  public RecentRecords fullVisualTests() {
    return recent(RecordSeries.FULL_VISUAL_TESTS, UnaryOperator.identity(), record -> true);
  }

  public Optional<HistoryRecord> lastVisualTest() {
    return visualTests().counted().stream().findFirst();
  }

  /** A meter's faults are among those that are ignored. A daemon's reading holds until its next. */
  public RecentRecords roomLight() {
    return RecentRecords.read(
        chain.newestFirst(RecordSeries.ROOM_LIGHT),
        record -> Optional.of(record).filter(this::hasHappened),
        record -> record.getRoomLight().getFault().isEmpty(),
        RecordOrder::isFromDaemon,
        watch.longestDelay());
  }

  /** The standing tests that have yet to be judged by the present policy. */
  public List<HistoryRecord> awaitingJudgement() {
    return Stream.concat(runs.standing().stream(), uniformityTests().standing().stream())
        .filter(record -> !isCurrent(record.getRun(), policy))
        .toList();
  }

  public Optional<HistoryRecord> calibration() {
    return calibrations.counted().stream().findFirst();
  }

  /** A calibration that a test is not certainly later than. */
  public Optional<HistoryRecord> calibrationSince(HistoryRecord test) {
    return calibrations.counted().stream()
        .filter(made -> !RecordOrder.isCertainlyAfter(test, made))
        .findFirst();
  }

  /** The same for a calibration that failed, and was taken off again. */
  public Optional<HistoryRecord> failedCalibrationSince(HistoryRecord test) {
    // A file without a date clears none, so only the last pass with a date can have done so.
    Optional<HistoryRecord> dated =
        test.getRun().getUndated()
            ? Streams.stream(chain.newestFirst(RecordSeries.RUNS))
                .filter(run -> !run.getRun().getUndated() && isPass(run) && hasHappened(run))
                .findFirst()
            : Optional.of(test);
    long earliest = dated.map(RecordOrder::earliest).orElse(0L);
    return Streams.stream(chain.newestFirst(RecordSeries.OTHER_RUNS))
        .takeWhile(other -> HistoryChain.time(other) + watch.longestDelay() >= earliest)
        .filter(
            other ->
                other.getRun().getTableDiscarded()
                    && other.getRun().getVerdict() == Verdict.FAIL
                    && dated.filter(pass -> RecordOrder.isCertainlyAfter(pass, other)).isEmpty())
        .findFirst();
  }

  /** The same for a change of the monitor's own settings. */
  public Optional<HistoryRecord> settingsChangeSince(HistoryRecord test) {
    return chain
        .newest(RecordSeries.SETTINGS_CHANGES)
        .filter(change -> !RecordOrder.isCertainlyAfter(test, change));
  }

  public Optional<MonitorSettings> monitorSettings() {
    return Stream.of(RecordSeries.SETTINGS, RecordSeries.SETTINGS_CHANGES)
        .flatMap(series -> here(series).stream())
        .max(Comparator.comparingLong(HistoryRecord::getPosition))
        .map(HistoryRecord::getMonitorSettings);
  }

  /** What its present workstation last said of the video LUT. */
  public Optional<HistoryRecord> lut() {
    return here(RecordSeries.LUTS);
  }

  /** What its present workstation had last said of the video LUT before a test. */
  public Optional<HistoryRecord> lutBefore(HistoryRecord test) {
    if (lut().filter(last -> !RecordOrder.isCertainlyAfter(test, last)).isEmpty()) {
      return lut();
    }
    return evidence.lutsBefore(test).stream()
        .filter(lut -> RecordOrder.isCertainlyAfter(test, lut))
        .findFirst()
        .filter(lut -> !configuration.predates(lut, Configuration.Cause.WORKSTATION));
  }

  /** Present while its workstation's daemon does not see it. */
  public Optional<HistoryRecord> disconnection() {
    return here(RecordSeries.CONNECTIONS).filter(record -> !record.getConnection().getConnected());
  }

  /** Whether it is plugged in, as far as is known. Only a daemon can say so of a retired one. */
  public boolean isConnected() {
    return disconnection().isEmpty() && !(display().getRetired() && display().getKey().isEmpty());
  }

  /** The baseline, unless it is of another panel or by a meter that proves nothing. */
  public Optional<FleetRun> baseline() {
    return chain
        .newest(RecordSeries.BASELINES)
        .map(HistoryRecord::getRun)
        .filter(this::canBeBaseline);
  }

  public boolean canBeBaseline(FleetRun run) {
    return !isByExpiredMeter(run)
        && configuration
            .last(Configuration.Cause.PANEL)
            .filter(swap -> HistoryChain.time(swap) > Occurrence.endOf(run).earliest())
            .isEmpty();
  }

  /** When the calibration of a run's meter ran out, or will. Empty if that is not on record. */
  public Optional<Long> meterDueAt(FleetRun run) {
    Optional<FleetMeter> known = evidence.meter(run.getMeter());
    known.ifPresent(meter -> meterIds.add(meter.getId()));
    return known.flatMap(meter -> Meters.dueAt(meter, run));
  }

  /** The IDs of the meters whose dates have been looked at so far. */
  public List<String> meterIds() {
    return List.copyOf(meterIds);
  }

  /** The server's clock less its daemon's. Zero for a past moment, or without a daemon. */
  public long clockOffset() {
    return upTo == Times.NEVER && watch.lastSeenAt() > 0 ? watch.clockOffset() : 0;
  }

  /** When the daemon had last been heard at that moment. Empty for a display that none watches. */
  public Optional<Long> heardAt() {
    long lastSeenAt = watch.lastSeenAt();
    if (lastSeenAt > 0 && moment >= lastSeenAt) {
      return Optional.of(lastSeenAt);
    }
    return chain
        .newest(RecordSeries.SILENCES)
        .filter(silence -> moment < Times.millis(silence.getSilentUntil()))
        .map(HistoryChain::time)
        .or(() -> lastSeenAt > 0 ? Optional.of(moment) : Optional.empty());
  }

  private Optional<HistoryRecord> decide() {
    List<HistoryRecord> passes = runs.clearPasses(this::isPass);
    List<HistoryRecord> obstacles = runs.obstacles(this::isPass);
    return Stream.of(
            passes.stream()
                .filter(
                    pass ->
                        configuration.changeSince(pass).isEmpty()
                            && calibrationSince(pass).isEmpty()
                            && settingsChangeSince(pass).isEmpty()
                            && failedCalibrationSince(pass).isEmpty()),
            passes.stream(),
            obstacles.stream().filter(run -> run.getRun().getVerdict() == Verdict.FAIL),
            obstacles.stream())
        .flatMap(Function.identity())
        .findFirst();
  }

  private Optional<HistoryRecord> here(RecordSeries series) {
    return chain
        .newest(series)
        .filter(
            record ->
                configuration
                    .last(Configuration.Cause.WORKSTATION)
                    .filter(move -> move.getPosition() > record.getPosition())
                    .isEmpty());
  }

  /**
   * A file without a date is filed under its import, but may be older than any failure. So it is
   * left out while the other tests end in one, whichever of them arrived first.
   */
  private RecentRecords tests(
      RecordSeries series, UnaryOperator<HistoryRecord> judged, Predicate<HistoryRecord> counts) {
    RecentRecords all = recent(series, judged, counts);
    if (all.counted().stream().noneMatch(Facts::clearsNoFailure)) {
      return all;
    }
    RecentRecords dated =
        recent(
            Iterators.filter(
                chain.newestFirst(series), record -> !clearsNoFailure(judged.apply(record))),
            judged,
            counts);
    return hasFailure(dated) ? dated : all;
  }

  private static boolean clearsNoFailure(HistoryRecord test) {
    return test.getRun().getUndated() && test.getRun().getVerdict() != Verdict.FAIL;
  }

  private boolean hasFailure(RecentRecords tests) {
    return tests.obstacles(this::isPass).stream()
        .anyMatch(test -> test.getRun().getVerdict() == Verdict.FAIL);
  }

  private RecentRecords recent(
      RecordSeries series, UnaryOperator<HistoryRecord> judged, Predicate<HistoryRecord> counts) {
    return recent(chain.newestFirst(series), judged, counts);
  }

  private RecentRecords recent(
      Iterator<HistoryRecord> newestFirst,
      UnaryOperator<HistoryRecord> judged,
      Predicate<HistoryRecord> counts) {
    return RecentRecords.read(
        newestFirst,
        record -> Optional.of(judged.apply(record)).filter(this::hasHappened),
        counts,
        record -> false,
        watch.longestDelay());
  }

  private boolean hasHappened(HistoryRecord record) {
    if (!RecordOrder.isDated(record)) {
      return HistoryChain.time(record) <= upTo;
    }
    boolean passed =
        record.getRun().getVerdict() == Verdict.PASS || record.getVisualTest().getPassed();
    return (passed ? RecordOrder.latest(record) : RecordOrder.earliest(record)) <= upTo;
  }

  /**
   * A test's first record, holding its newest verdict. Later verdicts are filed under the day of
   * judging.
   */
  private HistoryRecord asLastJudged(HistoryRecord record, Kind judgement) {
    FleetRun run = record.getRun();
    if (isCurrent(run, policy)
        && (record.getKind() == Kind.RUN || record.getOccurredAt().equals(run.getFinishedAt()))) {
      return record;
    }
    List<HistoryRecord> all = evidence.judgements(record, judgement);
    FleetRun judged = all.get(0).getRun();
    for (HistoryRecord later : all) {
      if (HistoryChain.time(later) <= upTo && !isCurrent(judged, policy)) {
        judged = later.getRun();
      }
    }
    return all.get(0).toBuilder().setRun(judged).build();
  }

  /** A failure stands whatever its meter, or a meter's date could make a display fit. */
  private boolean isPassByExpiredMeter(HistoryRecord record) {
    return record.getRun().getVerdict() == Verdict.PASS && isByExpiredMeter(record.getRun());
  }

  private boolean isByExpiredMeter(FleetRun run) {
    return meterDueAt(run)
        .filter(
            due -> Times.millis(run.getFinishedAt()) > due + policy.getMeterGraceDays() * Times.DAY)
        .isPresent();
  }
}
