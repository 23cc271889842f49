package org.isolume.services.fleet.state;

import java.util.List;
import java.util.Set;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayTrend;
import org.isolume.v1.StateReason.Code;

/**
 * One display's line in the overview, without its workstation, which changes by the minute.
 *
 * @param staleAt when time alone could change it
 * @param meterIds the meters whose dates could change it
 */
record OverviewRow(DisplayOverview overview, long staleAt, List<String> meterIds) {
  private static final Set<Code> QUIET =
      Set.of(Code.TEST_PASSED, Code.TABLE_PREDICTED, Code.SERIAL_AMBIGUOUS);

  private static final long DRIFT_WARNING = 30 * Times.DAY;

  static OverviewRow of(Sql sql, States states, String displayId) {
    StateDraft draft = states.assess(displayId);
    Facts facts = states.facts(displayId);
    DisplayOverview.Builder overview = DisplayOverview.newBuilder().setState(draft.state());
    long staleAt = draft.changesAt();
    DisplayTrend trend = Trends.of(sql, facts, Trends.FITTED_RUNS);
    if (trend.hasForecast() && !facts.display().getRetired()) {
      overview.setForecast(trend.getForecast());
      long warnAt = Times.millis(trend.getForecast().getCrossingAt()) - DRIFT_WARNING;
      if (facts.moment() < warnAt) {
        staleAt = Math.min(staleAt, warnAt);
      } else {
        overview
            .getStateBuilder()
            .addReasons(
                ReasonCauses.reason(
                    Code.DRIFTING, DisplayState.Status.COMPLIANT, trend.getForecast().getText()));
      }
    }
    return new OverviewRow(overview.build(), staleAt, states.meterIds(displayId));
  }

  /** Returns the sort key: a lower one needs attention sooner. */
  int attention() {
    DisplayState state = overview.getState();
    int rank = StateDraft.WORST_FIRST.indexOf(state.getStatus());
    boolean quiet =
        state.getReasonsList().stream().allMatch(reason -> QUIET.contains(reason.getCode()));
    return state.getDisplay().getRetired()
        ? StateDraft.WORST_FIRST.size() + 1
        : quiet ? rank + 1 : rank;
  }
}
