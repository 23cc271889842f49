package org.isolume.services.fleet.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.chain.RecordSummaries;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.LimitEvidence;
import org.isolume.services.fleet.evidence.VisualEvidence;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.Verdict;

/**
 * The rules that derive a display's state from its {@link Facts}. {@link LuminanceRules} always
 * gives a reason, and one that allows reading only for a valid pass of the present configuration.
 * Every other rule can only make the state worse.
 */
final class DisplayStateRules {
  private DisplayStateRules() {}

  /** Takes the displays of its workstation too, which it must match. */
  static StateDraft assess(Facts facts, List<Facts> neighbours) {
    FleetDisplay display = facts.display();
    StateDraft state = new StateDraft(facts.moment());
    DisplayState.Builder details =
        state
            .details()
            .setDisplay(display)
            .setConnected(facts.isConnected())
            .setPolicyId(facts.policy().getPolicy().getId());
    facts.lastRun().ifPresent(details::setLastRun);
    facts.calibration().ifPresent(record -> details.setCalibration(record.getCalibration()));
    if (display.getRetired()) {
      state.add(Code.RETIRED, Status.UNKNOWN, "It is retired.");
      return state;
    }
    LuminanceRules.apply(facts, state);
    if (!display.getReportedFault().isEmpty()) {
      state.add(
          Code.FAULT_REPORTED, Status.FAILED, "A fault is reported: " + display.getReportedFault());
    }
    facts.twins().stream()
        .filter(twin -> !twin.getReportedFault().isEmpty())
        .findFirst()
        .ifPresent(
            twin ->
                state.add(
                    Code.FAULT_REPORTED,
                    Status.FAILED,
                    "A fault is reported of a display that may be this same monitor: "
                        + twin.getReportedFault()));
    if (facts.disconnection().isEmpty()
        && facts.decidingRun().filter(facts::wasSeenElsewhereSince).isPresent()) {
      state.add(
          Code.SEEN_ELSEWHERE,
          Status.UNKNOWN,
          "Its serial number has been on another workstation since its test. Test it again, or say that the two are different.");
    }
    BaselineRules.apply(facts, state);
    RoomLightRules.apply(facts, state);
    LutRules.apply(facts, state);
    judgeUniformity(facts, state);
    judgeVisualTests(facts, state);
    judgeDaemon(facts, state);
    Matching.apply(facts, neighbours, state);
    return state;
  }

  private static void judgeUniformity(Facts facts, StateDraft state) {
    List<LimitEvidence.Finding> failures =
        facts.limits().failures().stream().filter(LimitEvidence.Finding::isOfUniformity).toList();
    if (!failures.isEmpty()) {
      LuminanceRules.addFailure(facts, state, failures);
      state
          .details()
          .setLastUniformityRun(
              failures.get(0).test().getRun().toBuilder().setVerdict(Verdict.FAIL));
      return;
    }
    Optional<HistoryRecord> last = facts.lastUniformityTest();
    last.ifPresent(
        test ->
            state
                .details()
                .setLastUniformityRun(test.getRun().toBuilder().setVerdict(Verdict.PASS)));
    state.require(
        Aspect.UNIFORMITY,
        Code.UNIFORMITY_OVERDUE,
        "uniformity test",
        lastPassed(facts, last.stream()),
        facts.policy().getUniformityIntervalDays());
  }

  private static void judgeVisualTests(Facts facts, StateDraft state) {
    facts
        .visual()
        .last()
        .ifPresent(test -> state.details().setLastVisualTest(test.getVisualTest()));
    List<VisualEvidence.FailedByEye> failures = facts.visual().failures();
    for (VisualEvidence.FailedByEye failure : failures) {
      state
          .add(
              Code.VISUAL_TEST_FAILED,
              Status.FAILED,
              LuminanceRules.subject(facts, failure.record())
                  + " failed its visual test ("
                  + failure.test()
                  + ") of "
                  + RecordOrder.day(failure.record())
                  + "."
                  + LuminanceRules.unordered(failure.unorderedPass()))
          .setVisualTest(failure.test())
          .setRunId(failure.record().getRun().getId());
    }
    if (failures.isEmpty()) {
      state.require(
          Aspect.VISUAL_TEST,
          Code.VISUAL_TEST_OVERDUE,
          "visual test",
          lastPassed(facts, facts.visual().passes()),
          facts.policy().getVisualIntervalDays());
    }
  }

  /** A new table or setting does not end these tests, since the luminance test covers those. */
  private static Optional<Long> lastPassed(Facts facts, Stream<HistoryRecord> passes) {
    return passes
        .filter(pass -> facts.configuration().changeSince(pass).isEmpty())
        .map(HistoryChain::time)
        .max(Comparator.naturalOrder());
  }

  private static void judgeDaemon(Facts facts, StateDraft state) {
    facts
        .monitorSettings()
        .ifPresentOrElse(
            state.details()::setMonitorSettings, () -> state.notMeasured(Aspect.MONITOR_SETTINGS));
    if (state.details().getMonitorSettings().getNotAnswering()
        && facts.decidingRun().filter(test -> test.getRun().hasMonitorSettings()).isPresent()) {
      state.add(
          Code.SETTINGS_UNREADABLE,
          Status.MARGINAL,
          "Its monitor has stopped giving its settings by DDC/CI, so a change would be missed.");
    }
    facts
        .disconnection()
        .ifPresent(
            gone -> {
              String since = " since " + Times.minute(HistoryChain.time(gone));
              String other = gone.getConnection().getReplacedBy();
              if (!gone.getConnection().getSeenOn().isEmpty()) {
                state.add(
                    Code.SEEN_ELSEWHERE,
                    Status.UNKNOWN,
                    RecordSummaries.summarized(gone).getSummary());
              } else if (other.isEmpty()) {
                state.add(
                    Code.DISCONNECTED,
                    Status.UNKNOWN,
                    "Its workstation has not seen it"
                        + since
                        + ". It is switched off or unplugged.");
              } else {
                state.add(
                    Code.REPLACED,
                    Status.UNKNOWN,
                    "Its connector has had another monitor, "
                        + Text.quote(other)
                        + ","
                        + since
                        + ".");
              }
            });
    facts
        .heardAt()
        .filter(heard -> state.hasPassed(heard + facts.policy().getSilenceHours() * Times.HOUR))
        .ifPresent(
            heard ->
                state.add(
                    Code.SILENT,
                    Status.UNKNOWN,
                    "Its workstation has not reported it since " + Times.minute(heard) + "."));
    if ((facts.display().getSerialAmbiguous() || !Serials.isReal(facts.display().getSerialNumber()))
        && !facts.display().getKey().isEmpty()) {
      state.add(
          Code.SERIAL_AMBIGUOUS,
          Status.COMPLIANT,
          "It has no serial number of its own, so a swap with a monitor of the same model could be missed.");
    }
    long offset = facts.clockOffset();
    if (Workstations.isClockWrong(offset)) {
      state.add(
          Code.CLOCK_WRONG,
          Status.COMPLIANT,
          "Its workstation's clock is "
              + Math.round(Math.abs(offset) / 60_000.0)
              + " minutes "
              + (offset > 0 ? "slow" : "fast")
              + ". The times of its tests are corrected for that, and those of its presentation states are not.");
    }
  }
}
