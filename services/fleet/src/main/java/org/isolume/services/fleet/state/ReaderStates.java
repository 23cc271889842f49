package org.isolume.services.fleet.state;

import java.util.List;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.Verdict;

/**
 * What the person at a display is told beyond its state: the plain cause, and the uses it covers.
 */
public final class ReaderStates {
  private final Sql sql;
  private final States states;

  public ReaderStates(Sql sql) {
    this.sql = sql;
    states = States.now(sql);
  }

  /** The uses for which a workstation with this display alone may be read on now. */
  public List<String> fitUses(DisplayState state) {
    if (!state.getMayRead()) {
      return List.of();
    }
    List<DisplayState> alone = List.of(state.toBuilder().setConnected(true).build());
    return HistoryChain.subjectsOfFleet(sql, HistoryRecord.Kind.POLICY).stream()
        .sorted()
        .filter(use -> WorkstationRules.judge(states, alone, use).getMayRead())
        .toList();
  }

  /** Adds the first cause of the failed test that is the state's first reason, if one is. */
  static DisplayState withAdvice(Sql sql, DisplayState state) {
    FleetRun run =
        switch (state.getReasons(0).getCode()) {
          case TEST_FAILED -> state.getLastRun();
          case UNIFORMITY_FAILED -> state.getLastUniformityRun();
          default -> FleetRun.getDefaultInstance();
        };
    if (run.getVerdict() != Verdict.FAIL || run.getResultHash().isEmpty()) {
      return state;
    }
    return NextSteps.of(Contents.get(sql, run.getResultHash(), CheckResponse.parser())).stream()
        .findFirst()
        .map(advice -> state.toBuilder().setAdvice(advice).build())
        .orElse(state);
  }
}
