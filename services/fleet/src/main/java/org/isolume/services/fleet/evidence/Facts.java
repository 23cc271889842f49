package org.isolume.services.fleet.evidence;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DerivedTable;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.Policy;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutStatus;
import org.jspecify.annotations.Nullable;

/**
 * The evidence about one display at one moment. Each part is read when it is first asked for. It is
 * used within one database call, on one thread.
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

  /** The source of runs and displays that a daemon reported. */
  public static final String FROM_DAEMON = "daemon";

  /** Two lights that differ by less than this share differ by rounding. */
  private static final double SAME_LIGHT = 1e-9;

  private final EvidenceReader evidence;
  private final long moment;
  private final long upTo;
  private final EvidenceReader.Watch watch;
  private final ChainView chain;
  private final Configuration configuration;
  private final UsePolicy policy;
  private final Set<String> meterIds = new TreeSet<>();
  private final Supplier<MonitorHistory> history;
  private final Supplier<DeskLight> light;
  private final Supplier<LimitEvidence> limits;
  private final Supplier<VisualEvidence> visual;
  private final Supplier<List<HistoryRecord>> calibrations;
  private final Supplier<Optional<HistoryRecord>> decidingRun;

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
    configuration = evidence.configuration(displayId, upTo);
    policy = policies.apply(configuration.display().getUse());
    history = Suppliers.memoize(() -> new MonitorHistory(evidence, configuration, upTo));
    light = Suppliers.memoize(() -> new DeskLight(evidence, configuration, history.get(), upTo));
    limits = Suppliers.memoize(() -> new LimitEvidence(this, history.get()));
    visual = Suppliers.memoize(() -> new VisualEvidence(this, history.get()));
    calibrations =
        Suppliers.memoize(
            () ->
                RecentRecords.read(
                    Iterators.filter(
                        history.get().newestFirst(RecordSeries.CALIBRATIONS),
                        this::mayHaveHappened),
                    record -> true,
                    history.get().longestDelay()));
    decidingRun = Suppliers.memoize(() -> limits.get().fullTest());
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

  /** Whether a run's stored verdict comes from this version of the policy. */
  public static boolean isCurrent(FleetRun run, UsePolicy policy) {
    return run.getUse().equals(policy.getUse()) && run.getUseVersion() == policy.getVersion();
  }

  static boolean isDaemons(FleetRun run) {
    return run.getSource().equals(FROM_DAEMON);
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

  public DeskLight light() {
    return light.get();
  }

  public LimitEvidence limits() {
    return limits.get();
  }

  public VisualEvidence visual() {
    return visual.get();
  }

  /** Whether it had any record by then. */
  public boolean existed() {
    return chain.newest(RecordSeries.EDITS).isPresent()
        || !limits().testsRead().isEmpty()
        || calibration().isPresent()
        || visual().last().isPresent();
  }

  /** The luminance test that its age and configuration are measured by, if it has a whole one. */
  public Optional<HistoryRecord> decidingRun() {
    return decidingRun.get();
  }

  /** That test, or else its newest, as the policy judges it in its own light. */
  public Optional<FleetRun> lastRun() {
    return decidingRun().or(() -> limits().testsRead().stream().findFirst()).map(this::asJudged);
  }

  /** Whether a test is on this display's record, and not on another that has its serial number. */
  public boolean isOnOwnRecord(HistoryRecord test) {
    return history.get().isOnOwnChain(test);
  }

  /** The other records that have its serial number, about which nobody has decided. */
  public List<FleetDisplay> twins() {
    return history.get().relatives().twins().stream()
        .filter(id -> evidence.chain(id, upTo).newest(RecordSeries.EDITS).isPresent())
        .map(id -> evidence.configuration(id, upTo).display())
        .filter(twin -> Serials.areSame(twin.getSerialNumber(), display().getSerialNumber()))
        .toList();
  }

  /**
   * Whether another workstation's daemon has found or tested a twin since a test of this display.
   */
  public boolean wasSeenElsewhereSince(HistoryRecord test) {
    return twins().stream()
        .filter(
            twin ->
                !twin.getKey().isEmpty()
                    && !twin.getWorkstationId().equals(display().getWorkstationId()))
        .flatMap(
            twin ->
                Stream.concat(
                    evidence.configuration(twin.getId(), upTo).edits().stream().limit(1),
                    evidence.chain(twin.getId(), upTo).newest(RecordSeries.RUNS).stream()))
        .anyMatch(seen -> RecordOrder.isCertainlyAfter(seen, test));
  }

  /** A test's readings under the policy, in the light that they were taken in. */
  public JudgedTest judged(HistoryRecord test) {
    return evidence.judge(
        test.getRun(), policy, new TestJudge.Lighting(correctedLight(test), null));
  }

  /** A test's run, with the verdict of {@link #judged} in place of the one that was stored. */
  public FleetRun asJudged(HistoryRecord test) {
    CheckResponse result = judged(test).result();
    FleetRun run = test.getRun();
    // The readings that an aborted run lacks were filled in at their best.
    boolean unproven =
        run.getStatus() == FleetRun.Status.ABORTED && result.getVerdict() == Verdict.PASS;
    FleetRun.Builder judged =
        run.toBuilder()
            .setVerdict(unproven ? Verdict.INCOMPLETE : result.getVerdict())
            .setSummary(unproven ? "The run was aborted." : result.getSummary())
            .setUse(policy.getUse())
            .setUseVersion(policy.getVersion())
            .setPolicyId(result.getPolicy().getId())
            .clearRoomLight()
            .clearCautions();
    if (result.hasRoomLight()) {
      judged.setRoomLight(result.getRoomLight());
    }
    if (judged.getVerdict() == Verdict.PASS) {
      judged.addAllCautions(JudgedTest.cautions(result, policy));
      meterDueAt(run).flatMap(due -> Meters.caution(run, due)).ifPresent(judged::addCautions);
    }
    return judged.build();
  }

  /**
   * A table's prediction under the policy. Empty if it is for another, and its readings are gone.
   */
  public Optional<DerivedTable> asPredicted(DerivedTable table) {
    Policy limits = policy.getPolicy();
    if (table.getPolicyVersion() == limits.getVersion()
        && List.of(limits.getId(), limits.getId() + ".v" + limits.getVersion())
            .contains(table.getPolicyId())) {
      return Optional.of(table);
    }
    if (table.getResultHash().isEmpty()) {
      return Optional.empty();
    }
    CheckResponse result =
        evidence
            .judge(
                FleetRun.newBuilder().setResultHash(table.getResultHash()).build(),
                policy,
                TestJudge.Lighting.AS_STORED)
            .result();
    DerivedTable.Builder predicted =
        table.toBuilder().setPredicted(result.getVerdict()).clearRoomLight();
    return Optional.of(
        (result.hasRoomLight() ? predicted.setRoomLight(result.getRoomLight()) : predicted)
            .build());
  }

  /** The table that is loaded, if the daemon derived it and a test was not made through it. */
  public Optional<DerivedTable> tableUntestedBy(HistoryRecord test) {
    return lut()
        .map(HistoryRecord::getLut)
        .filter(VideoLutStatus::hasDerived)
        .map(VideoLutStatus::getDerived)
        .filter(
            table ->
                lutBefore(test)
                    .filter(
                        then ->
                            then.getLut().hasDerived()
                                && then.getLut().getDerived().getId().equals(table.getId()))
                    .isEmpty());
  }

  /** Whether a test's readings can be worked out for another light than their own. */
  public boolean canBeRelit(HistoryRecord test) {
    return test.getRun().getGeometry() != MeterGeometry.METER_GEOMETRY_TELESCOPIC
        || light().reflectedIn(test) != null;
  }

  /**
   * A test's readings in each light that stands. Empty if none does, or if the readings are not of
   * the table that follows the light.
   */
  Map<DeskLight.Level, JudgedTest> inPresentLight(HistoryRecord test) {
    Map<DeskLight.Level, JudgedTest> lit = new LinkedHashMap<>();
    if (!canBeRelit(test) || tableUntestedBy(test).isPresent()) {
      return lit;
    }
    JudgedTest own = judged(test);
    Double taken = light().reflectedIn(test);
    for (DeskLight.Level level : light().asReflected()) {
      double reflected = Objects.requireNonNull(level.reflected());
      boolean asGood = taken != null && (isSameLight(taken, reflected) || own.holdsIn(reflected));
      lit.put(
          level,
          asGood
              ? own
              : evidence.judge(
                  test.getRun(), policy, new TestJudge.Lighting(correctedLight(test), reflected)));
    }
    return lit;
  }

  /**
   * A test where no light is known. The light of a place that the display has left does not fail
   * it: it is then judged as a test that gave no light would be.
   */
  JudgedTest inUnknownLight(HistoryRecord test) {
    JudgedTest own = judged(test);
    if (own.result().getVerdict() != Verdict.FAIL
        || light().reflectedIn(test) == null
        || !light().asReflected().isEmpty()) {
      return own;
    }
    JudgedTest unlit =
        evidence.judge(test.getRun(), policy, new TestJudge.Lighting(correctedLight(test), 0.0));
    return failedLimits(unlit) < failedLimits(own) ? unlit : own;
  }

  /** Whether a test passed, on readings that can vouch for this display. */
  public boolean isPass(HistoryRecord test) {
    return canVouch(test) && judged(test).result().getVerdict() == Verdict.PASS;
  }

  /** Whether a test's readings can clear a limit. A failure stands whatever its meter. */
  public boolean canVouch(HistoryRecord test) {
    FleetRun run = test.getRun();
    return run.getStatus() != FleetRun.Status.ABORTED
        && !isByEmulator(run)
        && !isByExpiredMeter(run)
        && !isByRetiredMeter(run)
        && !evidence.isFileCopy(test, upTo);
  }

  /** Whether a run's readings of a real display came from an emulator. */
  public boolean isByEmulator(FleetRun run) {
    return !display().getEmulated()
        && (run.getMeter().getEmulated() || meter(run).filter(FleetMeter::getEmulated).isPresent());
  }

  public boolean isByExpiredMeter(FleetRun run) {
    return meterDueAt(run)
        .filter(
            due -> Times.millis(run.getFinishedAt()) > due + policy.getMeterGraceDays() * Times.DAY)
        .isPresent();
  }

  public boolean isByRetiredMeter(FleetRun run) {
    return meter(run)
        .filter(
            meter ->
                meter.getRetired()
                    && evidence.retiredAt(meter) <= Times.millis(run.getFinishedAt()))
        .isPresent();
  }

  /** Whether a limit has failed, with no pass that is certainly later. */
  public boolean hasStandingFailure() {
    return !limits().failures().isEmpty();
  }

  /** Its last own tests that measured something, by a meter that can vouch for it, newest first. */
  public List<HistoryRecord> lastMeasuring(Predicate<FleetRun> measured) {
    return RecentRecords.standing(
        history.get().allTests(RecordSeries.RUNS).iterator(),
        test ->
            measured.test(test.getRun())
                && mayHaveHappened(test)
                && history.get().isOwn(test)
                && canVouch(test),
        history.get().longestDelay());
  }

  /** Its newest own test of uniformity. */
  public Optional<HistoryRecord> lastUniformityTest() {
    return history.get().allTests(RecordSeries.UNIFORMITY).stream()
        .filter(
            test ->
                test.getOccurredAt().equals(test.getRun().getFinishedAt())
                    && hasHappened(test)
                    && history.get().isOwn(test)
                    && canVouch(test))
        .findFirst();
  }

  /** Whether another display with a test has ever been on its workstation. */
  boolean hasHadTestedNeighbour() {
    return evidence.displaysEverOn(display().getWorkstationId()).stream()
        .filter(
            id -> !id.equals(display().getId()) && !history.get().relatives().merged().contains(id))
        .anyMatch(id -> evidence.chain(id, upTo).newest(RecordSeries.RUNS).isPresent());
  }

  /**
   * Whether a test is certainly later than every change of the display, its table and its settings.
   */
  public boolean isUnchangedSince(HistoryRecord test) {
    return configuration.changeSince(test).isEmpty()
        && calibrationSince(test).isEmpty()
        && settingsChangeSince(test).isEmpty()
        && failedCalibrationSince(test).isEmpty();
  }

  public Optional<HistoryRecord> calibration() {
    return calibrations.get().stream().findFirst();
  }

  /** A calibration that a test is not certainly later than. */
  public Optional<HistoryRecord> calibrationSince(HistoryRecord test) {
    return calibrations.get().stream()
        .filter(made -> !RecordOrder.isCertainlyAfter(test, made))
        .findFirst();
  }

  /** A calibration that failed and was taken off again, unless a test is certainly later. */
  public Optional<HistoryRecord> failedCalibrationSince(HistoryRecord test) {
    // A file without a date clears none, so only the last pass with a date can have done so.
    Optional<HistoryRecord> dated =
        test.getRun().getUndated()
            ? history.get().allTests(RecordSeries.RUNS).stream()
                .filter(
                    run ->
                        !run.getRun().getUndated()
                            && history.get().isOwn(run)
                            && hasHappened(run)
                            && isPass(run))
                .findFirst()
            : Optional.of(test);
    long since = dated.map(RecordOrder::earliest).orElse(0L) - history.get().longestDelay();
    return Streams.stream(history.get().newestFirst(RecordSeries.OTHER_RUNS))
        .takeWhile(other -> HistoryChain.time(other) >= since)
        .filter(
            other ->
                other.getRun().getTableDiscarded()
                    && other.getRun().getVerdict() == Verdict.FAIL
                    && dated.filter(pass -> RecordOrder.isCertainlyAfter(pass, other)).isEmpty())
        .findFirst();
  }

  /** The latest change of the monitor's own settings, unless a test is certainly later. */
  public Optional<HistoryRecord> settingsChangeSince(HistoryRecord test) {
    return newest(RecordSeries.SETTINGS_CHANGES)
        .filter(change -> !RecordOrder.isCertainlyAfter(test, change));
  }

  public Optional<MonitorSettings> monitorSettings() {
    return Stream.of(RecordSeries.SETTINGS, RecordSeries.SETTINGS_CHANGES)
        .flatMap(series -> newest(series).filter(this::isFromHere).stream())
        .reduce((one, other) -> isFiledLater(one, other) ? one : other)
        .map(HistoryRecord::getMonitorSettings);
  }

  /** What its present workstation last said of the video LUT. */
  public Optional<HistoryRecord> lut() {
    return newest(RecordSeries.LUTS).filter(this::isFromHere);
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

  /** Present while its daemon does not see it, or while it seems to be somewhere else. */
  public Optional<HistoryRecord> disconnection() {
    return chain
        .newest(RecordSeries.CONNECTIONS)
        .filter(record -> !record.getConnection().getConnected() && isFromHere(record))
        .filter(
            record ->
                record.getConnection().getSeenAs().isEmpty()
                    || twins().stream()
                        .anyMatch(twin -> twin.getId().equals(record.getConnection().getSeenAs())));
  }

  /** Whether it may be plugged in. Only a daemon can say so of a retired one. */
  public boolean isConnected() {
    return disconnection().filter(gone -> gone.getConnection().getSeenOn().isEmpty()).isEmpty()
        && !(display().getRetired() && display().getKey().isEmpty());
  }

  /** The baseline, unless it is of another panel or by a meter that proves nothing. */
  public Optional<FleetRun> baseline() {
    return newest(RecordSeries.BASELINES).map(HistoryRecord::getRun).filter(this::canBeBaseline);
  }

  public boolean canBeBaseline(FleetRun run) {
    HistoryRecord test =
        Occurrence.endOf(run)
            .about(run.getDisplayId(), Kind.RUN)
            .setRecordedAt(run.getFinishedAt())
            .setPosition(Long.MAX_VALUE)
            .build();
    return !isByExpiredMeter(run) && !configuration.mayBeOfAnotherPanel(test);
  }

  /** When the calibration of a run's meter ran out, or will. Empty if that is not on record. */
  public Optional<Long> meterDueAt(FleetRun run) {
    return meter(run).flatMap(meter -> Meters.dueAt(meter, run));
  }

  /** The IDs of the meters whose standing has been looked at so far. */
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

  /** Whether a record had certainly happened by the moment, as a pass must have. */
  boolean hasHappened(HistoryRecord record) {
    return upTo == Times.NEVER
        || (RecordOrder.isDated(record) ? RecordOrder.latest(record) : HistoryChain.time(record))
            <= upTo;
  }

  boolean mayHaveHappened(HistoryRecord record) {
    return upTo == Times.NEVER
        || (RecordOrder.isDated(record) ? RecordOrder.earliest(record) : HistoryChain.time(record))
            <= upTo;
  }

  private Optional<FleetMeter> meter(FleetRun run) {
    Optional<FleetMeter> known = evidence.meter(run.getMeter());
    known.ifPresent(meter -> meterIds.add(meter.getId()));
    return known;
  }

  /** The light of a test by today's reflection coefficient, or null if that is as it was stored. */
  private @Nullable Double correctedLight(HistoryRecord test) {
    Double light = light().reflectedIn(test);
    return light == null
            || (test.getRun().hasAmbient()
                && isSameLight(light, DeskLight.storedReflected(test.getRun())))
        ? null
        : light;
  }

  private Optional<HistoryRecord> newest(RecordSeries series) {
    return Optional.ofNullable(Iterators.getNext(history.get().newestFirst(series), null));
  }

  /** Whether a report is from the workstation that it is on now. */
  private boolean isFromHere(HistoryRecord report) {
    return configuration
        .last(Configuration.Cause.WORKSTATION)
        .filter(move -> isFiledLater(move, report))
        .isEmpty();
  }

  private static boolean isFiledLater(HistoryRecord one, HistoryRecord other) {
    return one.getDisplayId().equals(other.getDisplayId())
        ? one.getPosition() > other.getPosition()
        : HistoryChain.time(one) > HistoryChain.time(other);
  }

  private static boolean isSameLight(double one, double other) {
    return Math.abs(one - other) <= SAME_LIGHT * one;
  }

  private static long failedLimits(JudgedTest judged) {
    return judged.result().getTestsList().stream()
        .filter(test -> test.getStatus() == TestStatus.FAILED)
        .count();
  }
}
