package org.isolume.services.fleet.state;

import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.services.common.Limits;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.BaselineChange;
import org.isolume.v1.ChangeLimit;
import org.isolume.v1.Comparison;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.TestStatus;

/** Constancy: how far a display's last test has moved from its baseline. */
final class BaselineRules {
  private static final Map<Metric, String> NAMES =
      Map.of(
          Metric.MAX_LUMINANCE,
          "white",
          Metric.MIN_LUMINANCE,
          "black",
          Metric.LUMINANCE_RATIO,
          "luminance ratio",
          Metric.ILLUMINANCE,
          "reflected room light",
          Metric.WHITE_POINT,
          "white point");

  private BaselineRules() {}

  static void apply(Facts facts, StateDraft state) {
    List<ChangeLimit> limits = facts.policy().getChangeLimits().getLimitsList();
    FleetRun baseline = facts.baseline().orElse(null);
    HistoryRecord deciding = facts.decidingRun().orElse(null);
    if (baseline != null) {
      state.details().setBaseline(baseline);
    }
    if (limits.isEmpty()) {
      return;
    }
    if (baseline == null || deciding == null) {
      state.notMeasured(Aspect.CHANGE_FROM_BASELINE);
      if (deciding != null) {
        state.add(
            Code.NO_BASELINE,
            Status.MARGINAL,
            "Its policy limits the change from a baseline, and it has none.");
      }
      return;
    }
    List<BaselineChange> changes =
        limits.stream().map(limit -> change(limit, baseline, deciding.getRun())).toList();
    state.details().addAllBaselineChanges(changes);
    if (!changes.stream().allMatch(BaselineChange::hasChange)) {
      state.notMeasured(Aspect.CHANGE_FROM_BASELINE);
    }
    // Too great a change stands until that figure is measured again, certainly later.
    for (ChangeLimit limit : limits) {
      for (HistoryRecord test :
          facts.lastMeasuring(run -> change(limit, baseline, run).hasChange())) {
        BaselineChange change = change(limit, baseline, test.getRun());
        if (change.getExceeded()) {
          state
              .add(
                  Code.BASELINE_EXCEEDED,
                  Status.FAILED,
                  "Its test of "
                      + RecordOrder.day(test)
                      + " is too far from its baseline of "
                      + Times.day(Times.millis(baseline.getFinishedAt()))
                      + ". "
                      + change.getText())
              .setRunId(test.getRun().getId());
          break;
        }
      }
    }
  }

  private static BaselineChange change(ChangeLimit limit, FleetRun baseline, FleetRun run) {
    Metric metric = limit.getMetric();
    String name = NAMES.getOrDefault(metric, metric.name());
    BaselineChange.Builder change = BaselineChange.newBuilder().setLimit(limit);
    double moved =
        metric == Metric.WHITE_POINT
            ? baseline.hasWhite() && run.hasWhite()
                ? MeasurementMessages.chromaticity(baseline.getWhite())
                    .distanceTo(MeasurementMessages.chromaticity(run.getWhite()))
                : Double.NaN
            : 100 * (value(metric, run) / value(metric, baseline) - 1);
    if (Double.isNaN(moved)) {
      return change.setText("The change of its " + name + " was not measured.").build();
    }
    Limit atMost =
        Limit.newBuilder().setComparison(Comparison.AT_MOST).setValue(limit.getMaxChange()).build();
    return change
        .setChange(moved)
        .setExceeded(Limits.test(name, atMost, Math.abs(moved)).getStatus() == TestStatus.FAILED)
        .setText(
            Text.format(
                metric == Metric.WHITE_POINT
                    ? "Its %s moved by %.4f in u′v′, against a limit of %s."
                    : "Its %s changed by %+.1f%%, against a limit of %s%%.",
                name,
                moved,
                Text.number(limit.getMaxChange())))
        .build();
  }

  /** NaN if the run did not measure it. */
  private static double value(Metric metric, FleetRun run) {
    if (metric == Metric.ILLUMINANCE) {
      return run.getAmbient().hasReflectedLuminance()
          ? run.getAmbient().getReflectedLuminance()
          : Double.NaN;
    }
    return !run.hasMaxLuminance()
        ? Double.NaN
        : switch (metric) {
          case MAX_LUMINANCE -> run.getMaxLuminance();
          case MIN_LUMINANCE -> run.getMinLuminance();
          case LUMINANCE_RATIO -> run.getLuminanceRatio();
          default -> Double.NaN;
        };
  }
}
