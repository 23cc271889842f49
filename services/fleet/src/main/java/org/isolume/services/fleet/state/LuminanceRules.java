package org.isolume.services.fleet.state;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.RecentRecords;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.Verdict;

/**
 * Whether a display has a valid luminance test for its present configuration, and how old it is.
 */
final class LuminanceRules {
  private static final long DUE_SOON = 7 * Times.DAY;

  private LuminanceRules() {}

  static void apply(Facts facts, StateDraft state) {
    Optional<HistoryRecord> deciding = facts.decidingRun();
    Optional<HistoryRecord> expired =
        facts.runs().ignored().stream()
            .findFirst()
            .filter(
                run -> deciding.isEmpty() || !RecordOrder.isCertainlyAfter(deciding.get(), run));
    deciding.ifPresent(
        test -> {
          judgeVerdict(facts, state, test);
          judgeChanges(facts, state, test);
          judgeAge(facts, state, test);
        });
    if (expired.isPresent()) {
      state.add(
          Code.METER_EXPIRED,
          deciding.isEmpty() ? Status.UNKNOWN : Status.COMPLIANT,
          "Its test of "
              + RecordOrder.day(expired.get())
              + " proves nothing: the meter's own calibration had run out on "
              + Times.day(facts.meterDueAt(expired.get().getRun()).orElseThrow())
              + ", more than "
              + facts.policy().getMeterGraceDays()
              + " days before.");
    } else if (deciding.isEmpty()) {
      state.add(Code.NEVER_TESTED, Status.UNKNOWN, "It has no test on record.");
    }
    if (!facts.awaitingJudgement().isEmpty()) {
      state.add(
          Code.POLICY_CHANGED,
          Status.UNKNOWN,
          "Its policy has changed, and its last test has yet to be judged by the new one.");
    }
    FleetRun run = deciding.map(HistoryRecord::getRun).orElse(FleetRun.getDefaultInstance());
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

  /** A sentence that says why a pass does not clear a failure, if one stands beside it. */
  static String unordered(RecentRecords tests, Predicate<HistoryRecord> isPass) {
    return tests.standing().stream()
        .filter(isPass)
        .findFirst()
        .map(pass -> " Its pass of " + RecordOrder.day(pass) + " is not certainly later.")
        .orElse("");
  }

  private static void judgeVerdict(Facts facts, StateDraft state, HistoryRecord record) {
    FleetRun run = record.getRun();
    String test = "test of " + RecordOrder.day(record);
    String unordered = unordered(facts.runs(), facts::isPass);
    if (run.getVerdict() == Verdict.FAIL) {
      state.add(
          Code.TEST_FAILED,
          Status.FAILED,
          "It failed its " + test + ". " + run.getSummary() + unordered);
    } else if (run.getVerdict() != Verdict.PASS) {
      state.add(
          Code.TEST_INCOMPLETE,
          Status.UNKNOWN,
          "Its " + test + " gave no verdict. " + run.getSummary() + unordered);
    } else if (!facts.isPass(record)) {
      state.add(
          Code.TEST_INCOMPLETE,
          Status.UNKNOWN,
          "Its " + test + " came from an emulated meter, and says nothing about a real display.");
    } else {
      Set<String> cautions = new LinkedHashSet<>(run.getCautionsList());
      facts.meterDueAt(run).flatMap(due -> Meters.caution(run, due)).ifPresent(cautions::add);
      if (cautions.isEmpty()) {
        state.add(
            Code.TEST_PASSED,
            Status.COMPLIANT,
            "It passed its " + test + " under " + run.getPolicyId() + ".");
      } else {
        state.add(
            Code.TEST_MARGINAL,
            Status.MARGINAL,
            "It passed its " + test + " narrowly. " + String.join(" ", cautions));
      }
    }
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
