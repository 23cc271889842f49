package org.isolume.services.fleet.history;

import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.SetBaselineRequest;

/** The runs that changes are measured from. */
final class Baselines {
  private Baselines() {}

  static HistoryRecord set(Sql sql, SetBaselineRequest request) {
    String displayId = Displays.get(sql, request.getDisplayId()).getId();
    HistoryChain.lock(sql, displayId);
    Facts facts = Facts.now(sql, displayId);
    HistoryRecord test =
        request.getRunId().isEmpty()
            ? facts
                .decidingRun()
                .orElseThrow(
                    () -> RequestFields.cannot("The display has no test to make its baseline."))
            : HistoryChain.bySubject(sql, request.getRunId(), HistoryRecord.Kind.RUN).stream()
                .filter(run -> run.getDisplayId().equals(displayId))
                .findFirst()
                .orElseThrow(
                    () ->
                        RequestFields.notFound(
                            "luminance test of this display with the ID", request.getRunId()));
    if (test.getVoidedBy() != 0 || !facts.isPass(test)) {
      throw RequestFields.cannot("Only a test that passed, and is not void, can be the baseline.");
    }
    if (!facts.canBeBaseline(test.getRun())) {
      throw RequestFields.cannot(
          "That test may be of the previous panel, or its meter was too long past its date.");
    }
    return HistoryChain.append(
        sql,
        HistoryChain.about(displayId, HistoryRecord.Kind.BASELINE, sql.now())
            .setRun(test.getRun()));
  }
}
