package org.isolume.services.fleet.history;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.LiveReadings;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.chain.Voidings;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListRunsResponse;
import org.isolume.v1.LiveReading;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunReadings;

/** The repository of runs. Ended runs are in the history, and open ones in a table beside it. */
public final class Runs {
  /** The source of runs and displays that a daemon reported. */
  public static final String FROM_DAEMON = Facts.FROM_DAEMON;

  private static final int MAX_READINGS_A_REPLY = 5000;

  private Runs() {}

  /** Adds a run that has a verdict to its display's chain. */
  public static FleetRun finish(Sql sql, FleetRun.Builder draft, EvaluatedRun evaluated) {
    close(sql, draft);
    FleetRun run = evaluated.describe(sql, draft);
    Occurrence when = Occurrence.endOf(run);
    Kind kind =
        run.getTableDiscarded() || evaluated.isUniformityAlone() ? Kind.OTHER_RUN : Kind.RUN;
    HistoryChain.append(sql, when.about(run.getDisplayId(), kind).setRun(run));
    boolean proven =
        (run.getStatus() == FleetRun.Status.FINISHED && evaluated.isSettled())
            || evaluated.failsUniformity();
    if (evaluated.hasUniformity() && proven && !run.getTableDiscarded()) {
      HistoryChain.append(
          sql, when.about(run.getDisplayId(), Kind.UNIFORMITY).setRun(evaluated.uniformityOf(run)));
    }
    return run;
  }

  /** Ends a run whose readings prove nothing. */
  public static void abort(Sql sql, FleetRun.Builder run, String reason) {
    close(sql, run);
    run.setStatus(FleetRun.Status.ABORTED).setSummary(reason);
    HistoryChain.append(
        sql, Occurrence.endOf(run.build()).about(run.getDisplayId(), Kind.OTHER_RUN).setRun(run));
  }

  /** Stores a run that a daemon has started. */
  public static void open(Sql sql, String workstationId, FleetRun run) {
    sql.put(
        "open_run",
        run.getId(),
        "display_id, workstation_id, started_at, body",
        run.getDisplayId(),
        workstationId,
        Times.millis(run.getStartedAt()),
        run);
  }

  /** A run, ended or not. */
  public static Optional<FleetRun> find(Sql sql, String id) {
    // In this order, a run that ends meanwhile is found by the second query.
    return sql.first(Sql.body(FleetRun.parser()), "select body from open_run where id = ?", id)
        .or(
            () ->
                HistoryChain.bySubject(sql, id, Kind.RUN, Kind.OTHER_RUN).stream()
                    .map(record -> Voidings.runOf(sql, record))
                    .findFirst());
  }

  static RunDetail detail(Sql sql, String id) {
    FleetRun run = get(sql, id);
    RunDetail.Builder detail = RunDetail.newBuilder().setRun(run);
    if (!run.getResultHash().isEmpty()) {
      detail.setResult(Contents.get(sql, run.getResultHash(), CheckResponse.parser()));
    }
    if (!run.getBeforeHash().isEmpty()) {
      detail.setBefore(Contents.get(sql, run.getBeforeHash(), CheckResponse.parser()));
    }
    HistoryChain.bySubject(sql, id, Kind.JUDGEMENT)
        .forEach(record -> detail.addJudgements(0, record.getRun()));
    return detail.build();
  }

  /** Adds the verdict of the display's present policy, if another judged the run. */
  static RunDetail withPresentVerdict(Sql sql, RunDetail detail) {
    FleetRun run = detail.getRun();
    Facts facts = Facts.now(sql, run.getDisplayId());
    if (!detail.hasResult()
        || Stream.concat(Stream.of(run), detail.getJudgementsList().stream())
            .anyMatch(each -> Facts.isCurrent(each, facts.policy()))) {
      return detail;
    }
    return detail.toBuilder()
        .addJudgements(
            0,
            facts.asJudged(
                HistoryChain.bySubject(sql, run.getId(), Kind.RUN, Kind.OTHER_RUN).get(0)))
        .build();
  }

  static ListRunsResponse list(Sql sql, ListRunsRequest request) {
    String displayId = Displays.get(sql, request.getDisplayId()).getId();
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    ListRunsResponse.Builder reply = ListRunsResponse.newBuilder();
    if (page.offset() == 0) {
      // One that has been open for a day belongs to a daemon that is gone.
      reply.addAllRuns(
          sql.list(
              Sql.body(FleetRun.parser()),
              "select body from open_run where display_id = ? and started_at > ? order by started_at desc limit 10",
              displayId,
              sql.now() - Times.DAY));
    }
    List<FleetRun> ended = ended(sql, displayId, page);
    return reply.addAllRuns(page.items(ended)).setNextPageToken(page.nextToken(ended)).build();
  }

  /**
   * Lists a page of ended runs, newest first, with the one extra row that {@link ResultPage} asks
   * for.
   */
  public static List<FleetRun> ended(Sql sql, String displayId, ResultPage page) {
    return HistoryChain.page(
            sql, displayId, List.of(Kind.RUN, Kind.OTHER_RUN), Long.MIN_VALUE, Times.NEVER, page)
        .stream()
        .map(record -> Voidings.runOf(sql, record))
        .toList();
  }

  static RunReadings readings(Sql sql, String id, int offset) {
    RequestFields.range("The offset", offset, 0, Integer.MAX_VALUE);
    // The run first: if it has ended, the readings that follow are all there are.
    FleetRun run = get(sql, id);
    List<LiveReading> rest =
        LiveReadings.of(sql, id).stream().skip(offset).limit(MAX_READINGS_A_REPLY).toList();
    return RunReadings.newBuilder()
        .setRun(run)
        .addAllReadings(rest)
        .setNextOffset(offset + rest.size())
        .build();
  }

  private static FleetRun get(Sql sql, String id) {
    return find(sql, id).orElseThrow(() -> RequestFields.notFound("run", id));
  }

  private static void close(Sql sql, FleetRun.Builder run) {
    if (sql.update("delete from open_run where id = ?", run.getId()) > 0) {
      LiveReadings.bind(sql, run);
    }
  }
}
