package org.isolume.services.fleet.state;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.RecentRecords;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayMatching;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.StateReason.Code;

/**
 * The rules that derive a display's state from its {@link Facts}. {@link LuminanceRules} always
 * gives a reason, and one that allows reading only for a valid pass of the present configuration.
 * Every other rule can only make the state worse.
 */
final class DisplayStateRules {
  private DisplayStateRules() {}

  static StateDraft assess(Facts facts, List<DisplayMatching> matching) {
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
    BaselineRules.apply(facts, state);
    RoomLightRules.apply(facts, state);
    LutRules.apply(facts, state);
    judgeUniformity(facts, state);
    judgeVisualTests(facts, state);
    judgeDaemon(facts, state);
    for (DisplayMatching group : matching) {
      if (!group.getMatched() && group.getDisplayIdsList().contains(display.getId())) {
        state.add(Code.MISMATCHED, Status.MARGINAL, Matching.explain(group));
      }
    }
    return state;
  }

  private static void judgeUniformity(Facts facts, StateDraft state) {
    RecentRecords tests = facts.uniformityTests();
    Optional<HistoryRecord> failed = tests.obstacles(facts::isPass).stream().findFirst();
    failed
        .or(() -> tests.standing().stream().findFirst())
        .ifPresent(test -> state.details().setLastUniformityRun(test.getRun()));
    if (failed.isPresent()) {
      state.add(
          Code.UNIFORMITY_FAILED,
          Status.FAILED,
          "It failed its uniformity test of "
              + RecordOrder.day(failed.get())
              + ". "
              + failed.get().getRun().getSummary()
              + LuminanceRules.unordered(tests, facts::isPass));
    } else {
      state.require(
          Aspect.UNIFORMITY,
          Code.UNIFORMITY_OVERDUE,
          "uniformity test",
          lastPassed(facts, tests, facts::isPass),
          facts.policy().getUniformityIntervalDays());
    }
  }

  private static void judgeVisualTests(Facts facts, StateDraft state) {
    Predicate<HistoryRecord> passed = test -> test.getVisualTest().getPassed();
    RecentRecords all = facts.visualTests();
    all.standing().stream()
        .findFirst()
        .ifPresent(test -> state.details().setLastVisualTest(test.getVisualTest()));
    for (RecentRecords tests :
        List.of(all, facts.visualTestsAtTheDisplay(), facts.fullVisualTests())) {
      HistoryRecord failed = tests.obstacles(passed).stream().findFirst().orElse(null);
      if (failed != null) {
        state.add(
            Code.VISUAL_TEST_FAILED,
            Status.FAILED,
            "It failed its visual test ("
                + failed.getVisualTest().getTest()
                + ") of "
                + RecordOrder.day(failed)
                + "."
                + LuminanceRules.unordered(tests, passed));
        return;
      }
    }
    state.require(
        Aspect.VISUAL_TEST,
        Code.VISUAL_TEST_OVERDUE,
        "visual test",
        lastPassed(facts, all, passed),
        facts.policy().getVisualIntervalDays());
  }

  /** A new table or setting does not end these tests, since the luminance test covers those. */
  private static Optional<Long> lastPassed(
      Facts facts, RecentRecords tests, Predicate<HistoryRecord> isPass) {
    return tests.clearPasses(isPass).stream()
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
              if (other.isEmpty()) {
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
    if (facts.display().getSerialAmbiguous() && !facts.display().getKey().isEmpty()) {
      state.add(
          Code.SERIAL_AMBIGUOUS,
          Status.COMPLIANT,
          "It has no serial number of its own, so a swap with a monitor of the same model could be missed. Test it after any change of cables.");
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
