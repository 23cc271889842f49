package org.isolume.services.fleet.state;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.rpc.internal.Cause;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Configuration;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.JudgedTest;
import org.isolume.services.fleet.evidence.LimitEvidence;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;

/** Which limits a display has failed, and whether it has a recent pass as it now stands. */
final class LuminanceRules {
  private static final long DUE_SOON = 7 * Times.DAY;

  private LuminanceRules() {}

  static void apply(Facts facts, StateDraft state) {
    Map<HistoryRecord, List<LimitEvidence.Finding>> failed = new LinkedHashMap<>();
    facts.limits().failures().stream()
        .filter(failure -> failure.light() == null && !failure.isOfUniformity())
        .forEach(
            failure ->
                failed.computeIfAbsent(failure.test(), test -> new ArrayList<>()).add(failure));
    failed.values().forEach(failures -> addFailure(facts, state, failures));

    Optional<HistoryRecord> deciding = facts.decidingRun();
    Optional<HistoryRecord> doubt = facts.limits().doubt();
    doubt.ifPresent(test -> addIncomplete(facts, state, test));
    deciding.ifPresent(
        test -> {
          if (doubt.isEmpty()
              && facts.limits().failures().stream()
                  .allMatch(failure -> failure.isOfUniformity() || failure.light() != null)) {
            addPass(facts, state, test);
          }
          judgeChanges(facts, state, test);
          judgeAge(facts, state, test);
        });
    Optional<HistoryRecord> newest = facts.limits().testsRead().stream().findFirst();
    boolean explained =
        newest.isPresent() && explainMeter(facts, state, newest.get(), deciding.isEmpty());
    if (deciding.isEmpty() && !explained && doubt.isEmpty()) {
      newest.ifPresentOrElse(
          test -> addIncomplete(facts, state, test), () -> addUntested(facts, state));
    }

    FleetRun run =
        deciding.or(() -> newest).map(HistoryRecord::getRun).orElse(FleetRun.getDefaultInstance());
    if (!run.hasContrastErrorPercent()) {
      state.notMeasured(Aspect.LUMINANCE_RESPONSE);
    }
    if (!run.hasWhite()) {
      state.notMeasured(Aspect.COLOR);
    }
    if (facts.meterDueAt(run).isEmpty()) {
      state.notMeasured(Aspect.METER_CALIBRATION);
    }
  }

  /** Adds the reason for the limits that one test failed, and that still stand. */
  static void addFailure(Facts facts, StateDraft state, List<LimitEvidence.Finding> failures) {
    LimitEvidence.Finding first = failures.get(0);
    CheckResponse result = first.judged().result();
    List<TestResult> limits = failures.stream().map(LimitEvidence.Finding::result).toList();
    boolean whole =
        !first.isOfUniformity()
            && facts.limits().testsRead().indexOf(first.test()) == 0
            && result.getTestsList().stream()
                    .filter(test -> test.getStatus() == TestStatus.FAILED)
                    .count()
                == limits.size();
    String figures =
        limits.stream()
            .map(limit -> JudgedTest.figure(limit) + ".")
            .collect(Collectors.joining(" "));

    Code code =
        failures.stream().allMatch(LimitEvidence.Finding::isOfMatching)
            ? Code.MISMATCHED
            : Code.TEST_FAILED;
    StateReason.Builder reason =
        state
            .add(
                first.isOfUniformity() ? Code.UNIFORMITY_FAILED : code,
                Status.FAILED,
                subject(facts, first.test())
                    + " failed its "
                    + (first.isOfUniformity() ? "uniformity " : "")
                    + "test of "
                    + RecordOrder.day(first.test())
                    + ". "
                    + (whole
                        ? result.getSummary()
                        : figures + " That stands until it is measured again and met.")
                    + unordered(facts.limits().unorderedPass(first)))
            .addAllFailedLimits(limits)
            .setRunId(first.test().getRun().getId());
    result.getAdviceList().stream()
        .filter(
            advice ->
                limits.stream()
                    .anyMatch(
                        test -> advice.getMetricsList().contains(test.getLimit().getMetric())))
        .findFirst()
        .ifPresent(advice -> ReasonCauses.explain(reason, advice));
  }

  /** What to call the display that a test is on record for. */
  static String subject(Facts facts, HistoryRecord test) {
    return facts.isOnOwnRecord(test) ? "It" : "A display that may be this same monitor";
  }

  /** A sentence that says why a pass does not clear a failure, if one stands beside it. */
  static String unordered(Optional<HistoryRecord> pass) {
    return pass.map(test -> " Its pass of " + RecordOrder.day(test) + " is not certainly later.")
        .orElse("");
  }

  private static void addPass(Facts facts, StateDraft state, HistoryRecord test) {
    Set<String> cautions = new LinkedHashSet<>();
    Set<String> meters = new LinkedHashSet<>();
    for (LimitEvidence.Finding pass : facts.limits().passes()) {
      if (pass.test().equals(test) || !RecordOrder.isCertainlyAfter(test, pass.test())) {
        FleetRun run = pass.test().getRun();
        JudgedTest.caution(pass.result(), facts.policy()).ifPresent(cautions::add);
        facts.meterDueAt(run).flatMap(due -> Meters.caution(run, due)).ifPresent(meters::add);
      }
    }
    CheckResponse result = facts.judged(test).result();
    if (cautions.isEmpty() && result.getMarginal() && result.getVerdict() == Verdict.PASS) {
      cautions.addAll(JudgedTest.cautions(result, facts.policy()));
    }
    String passed = "It passed its test of " + RecordOrder.day(test);
    StateReason.Builder reason;
    if (!cautions.isEmpty()) {
      cautions.addAll(meters);
      reason =
          state.add(
              Code.TEST_MARGINAL,
              Status.MARGINAL,
              passed + " narrowly. " + String.join(" ", cautions));
    } else if (!meters.isEmpty()) {
      reason =
          state.add(
              Code.TEST_MARGINAL,
              Status.MARGINAL,
              Cause.METER_PAST_ITS_DATE,
              passed + ". " + String.join(" ", meters));
    } else {
      reason =
          state.add(
              Code.TEST_PASSED,
              Status.COMPLIANT,
              passed + " under " + result.getPolicy().getId() + ".");
    }
    reason.setRunId(test.getRun().getId());
  }

  private static void addIncomplete(Facts facts, StateDraft state, HistoryRecord test) {
    String why =
        facts.isByEmulator(test.getRun())
            ? " came from an emulated meter, and says nothing about a real display."
            : " gave no verdict. " + facts.asJudged(test).getSummary();
    state
        .add(Code.TEST_INCOMPLETE, Status.UNKNOWN, "Its test of " + RecordOrder.day(test) + why)
        .setRunId(test.getRun().getId());
  }

  private static void addUntested(Facts facts, StateDraft state) {
    facts.configuration().changes().stream()
        .filter(change -> change.cause() == Configuration.Cause.PANEL)
        .reduce((earlier, later) -> later)
        .ifPresentOrElse(
            swap ->
                state.add(
                    Code.CONFIGURATION_CHANGED,
                    Status.UNKNOWN,
                    swap.text()
                        + " on "
                        + RecordOrder.day(swap.record())
                        + ", and it has not been tested since."),
            () -> state.add(Code.NEVER_TESTED, Status.UNKNOWN, "It has no test on record."));
  }

  /** Says so if the newest test proves nothing because of its meter, and returns whether it did. */
  private static boolean explainMeter(
      Facts facts, StateDraft state, HistoryRecord test, boolean nothingElse) {
    FleetRun run = test.getRun();
    String prefix = "Its test of " + RecordOrder.day(test) + " proves nothing: ";
    Status status = nothingElse ? Status.UNKNOWN : Status.COMPLIANT;
    if (facts.judged(test).result().getVerdict() == Verdict.FAIL) {
      return false;
    }
    if (facts.isByExpiredMeter(run)) {
      state.add(
          Code.METER_EXPIRED,
          status,
          prefix
              + "the meter's own calibration had run out on "
              + Times.day(facts.meterDueAt(run).orElseThrow())
              + ", more than "
              + facts.policy().getMeterGraceDays()
              + " days before.");
      return true;
    }
    if (facts.isByRetiredMeter(run)) {
      state.add(Code.METER_RETIRED, status, prefix + "its meter had been retired.");
      return true;
    }
    return false;
  }

  private static void judgeChanges(Facts facts, StateDraft state, HistoryRecord test) {
    facts
        .configuration()
        .changeSince(test)
        .ifPresent(
            change ->
                state.add(
                    Code.CONFIGURATION_CHANGED,
                    Status.UNKNOWN,
                    change.text() + untested(change.record(), test)));
    facts
        .settingsChangeSince(test)
        .ifPresent(
            change ->
                state.add(
                    Code.SETTINGS_CHANGED,
                    Status.UNKNOWN,
                    "The monitor's own settings were changed" + untested(change, test)));
    facts
        .calibrationSince(test)
        .ifPresent(
            made ->
                state.add(
                    Code.CALIBRATION_NOT_VERIFIED,
                    Status.UNKNOWN,
                    "It was calibrated" + untested(made, test)));
    // The old table is back, but what failed may be the panel.
    facts
        .failedCalibrationSince(test)
        .ifPresent(
            failed ->
                state.add(
                    Code.CALIBRATION_NOT_VERIFIED,
                    Status.UNKNOWN,
                    "A calibration failed"
                        + untested(failed, test)
                        + " "
                        + failed.getRun().getSummary()));
  }

  private static String untested(HistoryRecord change, HistoryRecord test) {
    return " on "
        + RecordOrder.day(change)
        + (RecordOrder.isCertainlyAfter(change, test)
            ? ", and it has not been tested since."
            : ", and its test of "
                + RecordOrder.day(test)
                + " is not certainly later."
                + (RecordOrder.isDated(test) || RecordOrder.isDated(change)
                    ? " That needs the time of day."
                    : ""));
  }

  private static void judgeAge(Facts facts, StateDraft state, HistoryRecord test) {
    int days = facts.policy().getTestIntervalDays();
    // A daemon's clock that cannot be vouched for must not make a test younger.
    long earliest = RecordOrder.earliest(test);
    long due =
        (RecordOrder.isDated(test) || earliest == 0 ? HistoryChain.time(test) : earliest)
            + days * Times.DAY;
    state.details().setTestDueAt(Times.stamp(due));
    if (state.hasPassed(due)) {
      state.add(
          Code.TEST_OVERDUE,
          Status.OVERDUE,
          "Its test was due on " + Times.day(due) + ", " + days + " days after the last.");
    } else if (state.hasPassed(due - Math.min(DUE_SOON, days * Times.DAY / 5))) {
      state.add(
          Code.TEST_DUE_SOON, Status.COMPLIANT, "Its next test is due on " + Times.day(due) + ".");
    }
  }
}
