package org.isolume.services.fleet.evidence;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * For each limit of a display's policy, the last measurements of it, and whether one has failed.
 *
 * <p>Tests are read newest first, and judged only while they can be the last word on some limit. A
 * failure stands unless a pass of the same limit {@link MonitorHistory#clears} it.
 */
public final class LimitEvidence {
  private static final Set<Metric> ENDS =
      Sets.immutableEnumSet(Metric.MIN_LUMINANCE, Metric.MAX_LUMINANCE, Metric.LUMINANCE_RATIO);
  private static final Set<Metric> UNIFORMITY =
      Sets.immutableEnumSet(Metric.LUMINANCE_UNIFORMITY, Metric.COLOR_UNIFORMITY);
  private static final Set<Metric> MATCHING =
      Sets.immutableEnumSet(Metric.LUMINANCE_MATCHING, Metric.COLOR_MATCHING);

  /**
   * One measurement of one limit.
   *
   * @param light the light that fails it, if the test met it in its own; else null
   */
  public record Finding(
      HistoryRecord test, TestResult result, JudgedTest judged, DeskLight.@Nullable Level light) {
    public boolean isOfUniformity() {
      return UNIFORMITY.contains(result.getLimit().getMetric());
    }

    public boolean isOfMatching() {
      return MATCHING.contains(result.getLimit().getMetric());
    }
  }

  /** What has been found of one limit. */
  private static final class Track {
    final List<Finding> passes = new ArrayList<>();
    final List<Finding> failures = new ArrayList<>();

    /** A test that is certainly before this moment has been replaced. */
    long knownAt = Long.MIN_VALUE;
  }

  private final Facts facts;
  private final MonitorHistory history;
  private final Map<Limit, Track> tracks = new LinkedHashMap<>();
  private final List<HistoryRecord> read = new ArrayList<>();
  private final List<HistoryRecord> doubts = new ArrayList<>();
  private final List<Finding> failures = new ArrayList<>();

  LimitEvidence(Facts facts, MonitorHistory history) {
    this.facts = facts;
    this.history = history;
    facts.policy().getPolicy().getLimitsList().forEach(this::track);
    walk(RecordSeries.RUNS);
    walk(RecordSeries.UNIFORMITY);
    for (Track track : tracks.values()) {
      track.failures.stream()
          .filter(
              failure ->
                  track.passes.stream()
                      .noneMatch(pass -> history.clears(pass.test(), failure.test())))
          .findFirst()
          .ifPresent(failures::add);
    }
    failures.sort(
        Comparator.comparingLong((Finding failure) -> HistoryChain.time(failure.test()))
            .reversed());
  }

  /** The newest failure that stands of each limit that has one, newest first. */
  public List<Finding> failures() {
    return failures;
  }

  /** The last pass of each limit that has one. */
  public List<Finding> passes() {
    return tracks.values().stream().flatMap(track -> lastPass(track).stream()).toList();
  }

  /** A pass of a failed limit that may be later than the failure, and is not certainly so. */
  public Optional<HistoryRecord> unorderedPass(Finding failure) {
    return Objects.requireNonNull(tracks.get(failure.result().getLimit())).passes.stream()
        .map(Finding::test)
        .filter(pass -> !RecordOrder.isCertainlyAfter(failure.test(), pass))
        .findFirst();
  }

  /**
   * The test that the display's age and configuration are measured by. Every limit on the luminance
   * response needs a pass, and this is the weakest of those: one from before a change, or else the
   * oldest. Where such a limit has failed, it is that failure.
   */
  Optional<HistoryRecord> fullTest() {
    Optional<HistoryRecord> failed =
        failures.stream()
            .filter(
                failure ->
                    isRequired(failure.result().getLimit()) && history.isOnOwnChain(failure.test()))
            .map(Finding::test)
            .findFirst();
    if (failed.isPresent()) {
      return failed;
    }
    List<Optional<Finding>> needed =
        tracks.entrySet().stream()
            .filter(entry -> isRequired(entry.getKey()))
            .map(entry -> lastPass(entry.getValue()))
            .toList();
    if (needed.stream().anyMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    return (needed.isEmpty() ? passes().stream() : needed.stream().flatMap(Optional::stream))
        .map(Finding::test)
        .distinct()
        .min(Comparator.comparing(facts::isUnchangedSince).thenComparingLong(HistoryChain::time));
  }

  /** A test that was not wholly understood, unless a whole pass is certainly later. */
  public Optional<HistoryRecord> doubt() {
    return doubts.stream()
        .filter(doubt -> facts.decidingRun().filter(pass -> history.clears(pass, doubt)).isEmpty())
        .findFirst();
  }

  /** Its own luminance tests that were looked at, newest first. */
  public List<HistoryRecord> testsRead() {
    return read;
  }

  private Optional<Finding> lastPass(Track track) {
    List<Finding> own =
        track.passes.stream().filter(pass -> history.isOnOwnChain(pass.test())).toList();
    if (own.size() < 2) {
      return own.stream().findFirst();
    }
    List<Finding> last =
        own.stream()
            .filter(
                pass ->
                    own.stream()
                        .noneMatch(
                            later ->
                                history.isOwn(later.test())
                                    && RecordOrder.isCertainlyAfter(later.test(), pass.test())))
            .toList();
    return last.stream()
        .filter(pass -> facts.isUnchangedSince(pass.test()))
        .findFirst()
        .or(() -> own.stream().findFirst());
  }

  /** Illuminance is a property of the desk, and matching one of the displays that stand there. */
  private void track(Limit limit) {
    Metric metric = limit.getMetric();
    if (!limit.getAdvisory()
        && metric != Metric.ILLUMINANCE
        && !(MATCHING.contains(metric) && facts.hasHadTestedNeighbour())) {
      tracks.putIfAbsent(limit, new Track());
    }
  }

  private void walk(RecordSeries series) {
    long delay = history.longestDelay();
    for (HistoryRecord test : history.allTests(series)) {
      FleetRun run = test.getRun();
      // Releases up to 0.2.0 filed a later verdict on uniformity as a copy under its own day.
      boolean copy =
          series == RecordSeries.UNIFORMITY && !test.getOccurredAt().equals(run.getFinishedAt());
      if (copy || run.getResultHash().isEmpty() || !facts.mayHaveHappened(test)) {
        continue;
      }
      boolean first = series == RecordSeries.RUNS && read.isEmpty();
      long latest = HistoryChain.time(test) + delay;
      boolean open = first;
      for (Map.Entry<Limit, Track> entry : tracks.entrySet()) {
        open =
            open
                || (latest >= entry.getValue().knownAt
                    && mayMeasure(series, test, entry.getKey().getMetric()));
      }
      if (open) {
        weigh(series, test, first);
      }
    }
  }

  private void weigh(RecordSeries series, HistoryRecord test, boolean first) {
    JudgedTest own = facts.judged(test);
    boolean ended = facts.hasHappened(test);
    if (series == RecordSeries.RUNS
        && history.isOnOwnChain(test)
        && (ended || own.result().getVerdict() == Verdict.FAIL)) {
      read.add(test);
      if (first) {
        // The display's target can add limits to its policy's.
        own.result().getTestsList().forEach(result -> track(result.getLimit()));
      }
    }
    Map<DeskLight.Level, JudgedTest> lit =
        series == RecordSeries.RUNS ? facts.inPresentLight(test) : Map.of();
    List<JudgedTest> verdicts =
        lit.isEmpty()
            ? List.of(series == RecordSeries.RUNS ? facts.inUnknownLight(test) : own)
            : List.copyOf(lit.values());
    if (series == RecordSeries.RUNS
        && ended
        && history.isOwn(test)
        && verdicts.stream().anyMatch(JudgedTest::inDoubt)) {
      doubts.add(test);
    }
    boolean vouches =
        ended
            && facts.canVouch(test)
            && verdicts.stream()
                .allMatch(
                    judged -> series == RecordSeries.RUNS ? judged.settled() : !judged.inDoubt());
    tracks.forEach(
        (limit, track) -> {
          if (!mayMeasure(series, test, limit.getMetric())) {
            return;
          }
          Finding worst = null;
          for (JudgedTest judged : verdicts) {
            TestResult result = resultOf(judged, limit);
            if (result != null
                && (worst == null || worst.result().getStatus() != TestStatus.FAILED)) {
              worst = new Finding(test, result, judged, null);
            }
          }
          if (worst == null) {
            return;
          }
          boolean failed = worst.result().getStatus() == TestStatus.FAILED;
          if (failed) {
            track.failures.add(blamed(worst, own, lit));
          } else if (vouches) {
            track.passes.add(worst);
          }
          if ((failed || vouches) && history.isOwn(test) && !test.getRun().getUndated()) {
            track.knownAt = Math.max(track.knownAt, RecordOrder.earliest(test));
          }
        });
  }

  /** Puts a failure down to the present light, unless the test failed that limit in its own too. */
  private static Finding blamed(
      Finding failure, JudgedTest own, Map<DeskLight.Level, JudgedTest> lit) {
    TestResult inOwnLight = resultOf(own, failure.result().getLimit());
    if (inOwnLight != null && inOwnLight.getStatus() == TestStatus.FAILED) {
      return new Finding(failure.test(), inOwnLight, own, null);
    }
    DeskLight.Level light =
        lit.keySet().stream()
            .filter(level -> failure.judged().equals(lit.get(level)))
            .findFirst()
            .orElse(null);
    return new Finding(failure.test(), failure.result(), failure.judged(), light);
  }

  /** Null if the test did not measure the limit. */
  private static @Nullable TestResult resultOf(JudgedTest judged, Limit limit) {
    for (TestResult result : judged.result().getTestsList()) {
      if (result.getStatus() != TestStatus.NOT_MEASURED && result.getLimit().equals(limit)) {
        return result;
      }
    }
    return null;
  }

  /**
   * False only where a test's record shows, without its readings, that it says nothing of a metric.
   */
  private boolean mayMeasure(RecordSeries series, HistoryRecord test, Metric metric) {
    if (UNIFORMITY.contains(metric) || series == RecordSeries.UNIFORMITY) {
      return UNIFORMITY.contains(metric) && series == RecordSeries.UNIFORMITY;
    }
    FleetRun run = test.getRun();
    return switch (metric) {
      case CONTRAST_ERROR, JND_STEP_ERROR -> run.hasContrastErrorPercent();
      case GRAY_TRACKING, WHITE_POINT, COLOR_STEP_ERROR -> run.hasWhite();
      case AMBIENT_RATIO -> !facts.light().asReflected().isEmpty();
      case LUMINANCE_MATCHING, COLOR_MATCHING ->
          (run.getPaired() || (run.getReadingsHash().isEmpty() && !Facts.isDaemons(run)))
              && history.isOwn(test)
              && !facts.configuration().predates(test, Configuration.Cause.WORKSTATION);
      default -> true;
    };
  }

  private static boolean isRequired(Limit limit) {
    return ENDS.contains(limit.getMetric()) || JudgedTest.RESPONSE.contains(limit.getMetric());
  }
}
