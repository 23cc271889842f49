package org.isolume.services.fleet.state;

import java.util.List;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.DisplayState;
import org.isolume.v1.HistoryRecord;

/** What the person at a display is told beyond its state: the uses that it covers. */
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
}
