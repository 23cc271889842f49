package org.isolume.services.fleet.history;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.UsePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Evaluates a display's last runs again when its use or that use's policy has changed.
 *
 * <p>Job threads and request threads of any replica may do so at once. Compliance is called outside
 * any transaction; the result is appended under the chain's lock, and only if the same run still
 * needs it. The original record is never changed.
 */
public final class Rejudging {
  private static final Logger LOG = LoggerFactory.getLogger(Rejudging.class);

  private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  private static final int MAX_ROUNDS = 3;

  private record Waiting(UsePolicy policy, List<HistoryRecord> tests) {}

  private final Database database;
  private final ComplianceClient compliance;

  public Rejudging(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  /** Evaluates the displays that the overview has marked {@code needs_judging}. */
  public void run() {
    for (String displayId :
        database.read(
            sql ->
                sql.texts(
                    "select display_id from overview where needs_judging = true and stale_at > 0 limit 1000"))) {
      try {
        rejudge(displayId);
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT
            && e.getStatus().getCode() != Status.Code.DATA_LOSS) {
          throw e;
        }
        // It stays unknown until its next run, and does not hold up the others.
        LOG.warn("Cannot judge display {} again: {}", displayId, e.getMessage());
        database.change(
            sql ->
                sql.update(
                    "update overview set needs_judging = false where display_id = ?", displayId));
      }
    }
  }

  /**
   * Evaluates these displays until a time limit, so that a change's reply usually reflects it. The
   * background job does the rest.
   */
  public void tryNow(List<String> displayIds) {
    long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
    try {
      displayIds.stream().takeWhile(id -> System.nanoTime() < deadline).forEach(this::rejudge);
    } catch (StatusRuntimeException e) {
      LOG.debug("Judging again is left for later", e);
    }
  }

  private void rejudge(String displayId) {
    // A verdict that turns can make an earlier test stand, which then needs judging too.
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Waiting waiting = database.read(sql -> waiting(sql, displayId));
      if (waiting.tests().isEmpty()) {
        return;
      }
      waiting.tests().forEach(test -> rejudge(test, waiting.policy()));
    }
  }

  private void rejudge(HistoryRecord test, UsePolicy policy) {
    String displayId = test.getDisplayId();
    FleetRun run = test.getRun();
    EvaluatedRun evaluated =
        EvaluatedRun.again(
            compliance,
            database.read(sql -> Contents.get(sql, run.getResultHash(), CheckResponse.parser())),
            policy,
            run.getTarget());
    database.change(
        sql -> {
          HistoryChain.lock(sql, displayId);
          // Another replica may have done it, or a new run may have come.
          Waiting still = waiting(sql, displayId);
          if (still.policy().equals(policy) && still.tests().contains(test)) {
            FleetRun again = evaluated.describe(sql, run.toBuilder());
            boolean uniformity = test.getKind() == Kind.UNIFORMITY;
            HistoryChain.append(
                sql,
                HistoryChain.about(
                        displayId, uniformity ? Kind.UNIFORMITY : Kind.JUDGEMENT, sql.now())
                    .setRun(uniformity ? evaluated.uniformityOf(again) : again));
          }
        });
  }

  private static Waiting waiting(Sql sql, String displayId) {
    Facts facts = Facts.now(sql, displayId);
    return new Waiting(facts.policy(), facts.awaitingJudgement());
  }
}
