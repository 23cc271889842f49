package org.isolume.services.fleet.ingest;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Metrics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.LiveReadings;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.history.Calibrations;
import org.isolume.services.fleet.history.EffectivePolicy;
import org.isolume.services.fleet.history.EvaluatedRun;
import org.isolume.services.fleet.history.PartialRuns;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.history.VisualTests;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.tasks.TaskRepository;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.WorkstationEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores a daemon's events in order, each exactly once.
 *
 * <p>Each part of a batch is one transaction, which locks the journal, skips what is already stored
 * and advances the sequence number. Compliance is called before that transaction. An event that can
 * never be stored is recorded as refused, so that it does not block those after it; any other
 * failure propagates, and the daemon resends. Stateless and thread-safe.
 */
final class Recorder {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
  private static final Set<Status.Code> NEVER_STORABLE =
      Set.of(Status.Code.INVALID_ARGUMENT, Status.Code.NOT_FOUND);

  private final Database database;
  private final ComplianceClient compliance;
  private final PartialRuns partialRuns;

  Recorder(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
    partialRuns = new PartialRuns(database, compliance);
  }

  /** Stores the events, and returns those that were refused, now or on an earlier delivery. */
  List<RefusedEvent> store(Events events) {
    long known =
        database.read(
            sql -> sql.number("select last_sequence from journal where id = ?", events.journal()));
    for (Events part : events.parts()) {
      if (part.last() > known) {
        part.asTheirAuthor(() -> storeOrRefuse(part));
      }
    }
    // A write, because what another stream has committed to the embedded database may not be
    // durable yet.
    return known >= events.last()
        ? database.write(sql -> Journals.refused(sql, events))
        : database.read(sql -> Journals.refused(sql, events));
  }

  private void storeOrRefuse(Events part) {
    String reason;
    try {
      once(part, work(part));

      return;
    } catch (BadInputException e) {
      reason = String.valueOf(e.getMessage());
    } catch (StatusRuntimeException e) {
      if (!NEVER_STORABLE.contains(e.getStatus().getCode())) {
        throw e;
      }
      reason = String.valueOf(e.getStatus().getDescription());
    }
    refuse(part, reason);
  }

  private void refuse(Events part, String reason) {
    LOG.warn(
        "Refused events {} to {} of {}: {}",
        part.first(),
        part.last(),
        part.journal(),
        RequestFields.tidy(reason));
    Metrics.counter("isolume.fleet.events.refused").increment(part.list().size());
    once(
        part,
        (sql, lastStored) ->
            part.list().stream()
                .filter(event -> event.getSequence() > lastStored)
                .forEach(event -> Journals.refuse(sql, part.journal(), event, reason)));
  }

  /**
   * Runs the work in a transaction, unless the part is already stored. The work is given the
   * journal's last stored sequence number.
   */
  private void once(Events part, BiConsumer<Sql, Long> work) {
    database.change(
        sql -> {
          long lastStored = Journals.lock(sql, part.journal());
          if (lastStored < part.last()) {
            work.accept(sql, lastStored);
            Journals.advance(sql, Map.of(part.journal(), part.last()));
          }
        });
  }

  /** Calls other services now, and returns what is left for the transaction. */
  private BiConsumer<Sql, Long> work(Events part) {
    WorkstationEvent event = part.list().get(0);
    String workstationId = part.workstationId();
    return switch (event.getKindCase()) {
      case ATTACHED ->
          (sql, lastStored) -> Attachments.replay(sql, workstationId, event.getAttached());
      case RUN_STARTED -> (sql, lastStored) -> Runs.open(sql, workstationId, started(sql, part));
      case READING ->
          (sql, lastStored) -> {
            Runs.open(sql, workstationId, openRun(sql, part).build());
            LiveReadings.Piece piece = part.readingsAfter(lastStored);
            LiveReadings.add(sql, List.of(piece));
            ReadingsWriter.STORED.increment(piece.readings().getReadingsCount());
          };
      case RUN_FINISHED -> {
        EvaluatedRun evaluated = evaluate(part);
        yield (sql, lastStored) -> finish(sql, part, evaluated);
      }
      case RUN_ABORTED -> {
        String reason = RequestFields.tidy(event.getRunAborted().getReason());
        Optional<EvaluatedRun> failure =
            partialRuns.provenFailure(database.read(sql -> openRun(sql, part).build()), reason);
        yield (sql, lastStored) -> {
          FleetRun.Builder run = openRun(sql, part);
          ConditionRecorder.inOrder(sql, run.getDisplayId(), Kind.RUN, part.when(sql)).ending(run);
          failure.ifPresentOrElse(
              proven -> PartialRuns.record(sql, run, proven), () -> Runs.abort(sql, run, reason));
        };
      }
      case MONITOR_SETTINGS ->
          (sql, lastStored) ->
              ConditionRecorder.settings(
                  sql,
                  display(
                          sql,
                          workstationId,
                          event.getDisplayKey().isEmpty()
                              ? event.getMonitorSettings().getDisplayKey()
                              : event.getDisplayKey())
                      .getId(),
                  part.when(sql),
                  event.getMonitorSettings());
      case LUT -> {
        String key =
            event.getDisplayKey().isEmpty()
                ? event.getLut().getDisplayKey()
                : event.getDisplayKey();
        VideoLutStatus lut =
            event.getLut().hasDerived()
                ? DerivedTables.judged(
                    compliance,
                    event.getLut(),
                    database.read(
                        sql ->
                            UsePolicies.at(
                                sql, display(sql, workstationId, key).getUse(), Times.NEVER)))
                : event.getLut();
        yield (sql, lastStored) ->
            ConditionRecorder.lut(sql, display(sql, workstationId, key), part.when(sql), lut);
      }
      case ROOM_LIGHT ->
          (sql, lastStored) ->
              ConditionRecorder.roomLight(sql, workstationId, part.when(sql), event.getRoomLight());
      case TASK_UPDATE ->
          (sql, lastStored) ->
              TaskRepository.update(sql, workstationId, event.getRunId(), event.getTaskUpdate());
      case VISUAL_TEST ->
          (sql, lastStored) -> {
            String displayId = display(sql, workstationId, event.getDisplayKey()).getId();
            VisualTests.add(
                sql,
                displayId,
                event.getRunId(),
                ConditionRecorder.inOrder(sql, displayId, Kind.VISUAL_TEST, part.when(sql)),
                event.getVisualTest());
          };
      case KIND_NOT_SET ->
          throw new BadInputException(
              "This version of central QA does not know that kind of event.");
    };
  }

  /** Evaluates a finished run's readings. The workstation's own verdict is not trusted. */
  private EvaluatedRun evaluate(Events part) {
    WorkstationEvent event = part.list().get(0);
    RunFinished finished = event.getRunFinished();
    EffectivePolicy effective =
        database.read(
            sql ->
                EffectivePolicy.at(
                    sql,
                    display(sql, part.workstationId(), event.getDisplayKey()),
                    part.when(sql).time()));
    // A CSDF calibration may not be on record.
    boolean csdf = isCsdf(finished.getResult(), effective.policy().getPolicy().getId());
    CalibrationTarget target =
        finished.hasCalibration()
            ? finished.getCalibration().getSettings().getTarget()
            : csdf ? CalibrationTarget.CALIBRATION_TARGET_CSDF : effective.target();
    return EvaluatedRun.again(compliance, finished.getResult(), effective.policy(), target);
  }

  private static boolean isCsdf(CheckResponse result, String usePolicyId) {
    if (result.getTarget() != CalibrationTarget.CALIBRATION_TARGET_UNSPECIFIED) {
      return result.getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF;
    }
    // A daemon of release 0.1.0 shows it only by the suffix that Compliance adds to the ID.
    String policyId = result.getPolicy().getId();
    return policyId.endsWith(".csdf") && !policyId.equals(usePolicyId);
  }

  private static void finish(Sql sql, Events part, EvaluatedRun evaluated) {
    WorkstationEvent event = part.list().get(0);
    RunFinished finished = event.getRunFinished();
    FleetDisplay display = display(sql, part.workstationId(), event.getDisplayKey());
    FleetRun.Builder run = openRun(sql, part).clearAmbient();
    if (!run.getDisplayId().equals(display.getId())) {
      throw new BadInputException("The run began on another display.");
    }
    Occurrence when = ConditionRecorder.inOrder(sql, display.getId(), Kind.RUN, part.when(sql));
    if (finished.hasMonitorSettings()) {
      ConditionRecorder.settings(sql, display.getId(), when, finished.getMonitorSettings());
      run.setMonitorSettings(finished.getMonitorSettings());
    }
    when.ending(run)
        .setPurpose(
            finished.getPurpose() == RunPurpose.UNRECOGNIZED
                ? RunPurpose.RUN_PURPOSE_UNSPECIFIED
                : finished.getPurpose())
        .setTaskId(RequestFields.tidy(finished.getTaskId()))
        .setTableDiscarded(finished.hasCalibration() && !finished.getCalibrationInUse());
    if (finished.hasBefore()) {
      run.setBeforeHash(
          Contents.put(sql, Contents.Kind.RESULT, finished.getBefore().toByteArray()));
    }
    if (finished.hasCalibration() && finished.getCalibrationInUse()) {
      Calibrations.add(sql, display, run.getId(), when, finished.getCalibration());
    }
    Runs.finish(sql, run, evaluated);
  }

  private static FleetRun started(Sql sql, Events part) {
    RunStarted started = part.list().get(0).getRunStarted();
    FleetRun.Builder run =
        openRun(sql, part)
            .setPurposeValue(started.getPurposeValue())
            .setTaskId(RequestFields.tidy(started.getTaskId()))
            .setMeter(started.getMeter())
            .setGeometryValue(started.getGeometryValue());
    return (started.hasAmbient() ? run.setAmbient(started.getAmbient()) : run).build();
  }

  /** The event's run, which must be new, or else this workstation's and not yet ended. */
  private static FleetRun.Builder openRun(Sql sql, Events part) {
    WorkstationEvent event = part.list().get(0);
    String workstationId = part.workstationId();
    Optional<FleetRun> known = Runs.find(sql, RequestFields.id(event.getRunId()));
    if (known.isEmpty()) {
      Occurrence start = part.when(sql);
      FleetRun.Builder run = FleetRun.newBuilder();
      // Until it ends, this is all that is known of its time.
      start.range().ifPresent(run::setTimeRange);
      return run.setId(event.getRunId())
          .setDisplayId(display(sql, workstationId, event.getDisplayKey()).getId())
          .setStatus(FleetRun.Status.RUNNING)
          .setStartedAt(Times.stamp(start.time()))
          .setSource(Runs.FROM_DAEMON);
    }
    if (known.get().getStatus() != FleetRun.Status.RUNNING
        || !Displays.get(sql, known.get().getDisplayId())
            .getWorkstationId()
            .equals(workstationId)) {
      throw new BadInputException(
          "The run " + event.getRunId() + " has ended, or is not this workstation's.");
    }
    return known.get().toBuilder();
  }

  private static FleetDisplay display(Sql sql, String workstationId, String key) {
    return Displays.on(sql, workstationId).stream()
        .filter(display -> !key.isEmpty() && display.getKey().equals(key))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException("This workstation has no display " + Text.quote(key) + "."));
  }
}
