package org.isolume.services.fleet.tasks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.CancelTask;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetTask.Status;
import org.isolume.v1.ListTasksRequest;
import org.isolume.v1.ListTasksResponse;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.VerifyTask;

/** The repository of tasks. A display has at most one unfinished task of each kind. */
public final class TaskRepository {
  private static final Set<Status> FINAL = Set.of(Status.DONE, Status.ABORTED, Status.CANCELLED);
  private static final Sql.Mapper<FleetTask> TASK = Sql.body(FleetTask.parser());

  private TaskRepository() {}

  /** Lists the tasks that a workstation's daemon has yet to run or to cancel, oldest first. */
  public static List<DaemonTask> forDaemon(
      Sql sql, String workstationId, Map<String, String> keysByDisplay) {
    return sql
        .list(
            TASK,
            "select body from task where workstation_id = ? and open_key is not null order by created_at",
            workstationId)
        .stream()
        .filter(task -> keysByDisplay.containsKey(task.getDisplayId()))
        .map(task -> message(task, keysByDisplay.getOrDefault(task.getDisplayId(), "")))
        .toList();
  }

  /** Applies a daemon's progress update to one of its own tasks. */
  public static void update(Sql sql, String workstationId, String runId, TaskUpdate update) {
    FleetTask task =
        sql.first(
                TASK,
                "select body from task where id = ? and workstation_id = ? for update",
                update.getTaskId(),
                workstationId)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "This workstation has no task " + Text.quote(update.getTaskId()) + "."));
    Status status =
        switch (update.getProgress()) {
          case TASK_PROGRESS_ACCEPTED -> Status.ACCEPTED;
          case TASK_PROGRESS_PUT_OFF -> Status.PUT_OFF;
          case TASK_PROGRESS_RUNNING -> Status.RUNNING;
          case TASK_PROGRESS_DONE -> Status.DONE;
          case TASK_PROGRESS_ABORTED -> Status.ABORTED;
          case TASK_PROGRESS_CANCELLED -> Status.CANCELLED;
          case TASK_PROGRESS_UNSPECIFIED, UNRECOGNIZED ->
              throw new BadInputException(
                  "The task's progress is not one that this version knows.");
        };
    Times.millis(update.getPutOffUntil());
    if (FINAL.contains(task.getStatus()) && !(task.getCancelling() && FINAL.contains(status))) {
      return;
    }
    store(
        sql,
        task.toBuilder()
            .setStatus(status)
            .setRunId(runId.isEmpty() ? task.getRunId() : RequestFields.id(runId))
            .setUpdate(update.toBuilder().setDetail(RequestFields.tidy(update.getDetail())))
            .setCancelling(task.getCancelling() && !FINAL.contains(status)));
  }

  static FleetTask create(Sql sql, CreateTaskRequest request, String scheduleId) {
    FleetDisplay display = Displays.get(sql, request.getDisplayId());
    checkKind(request.getKind());
    if (display.getKey().isEmpty() || display.getRetired()) {
      throw RequestFields.cannot(
          Text.quote(display.getName())
              + (display.getRetired()
                  ? " is retired."
                  : " has no daemon to do it. Enrol its workstation, or import readings."));
    }
    FleetTask.Builder task =
        FleetTask.newBuilder()
            .setId(RequestFields.newId())
            .setDisplayId(display.getId())
            .setDisplayName(display.getName())
            .setWorkstationId(display.getWorkstationId())
            .setKind(request.getKind())
            .setStatus(Status.WAITING)
            .setReason(RequestFields.line("The reason", request.getReason()))
            .setCreatedBy(Callers.current().getName())
            .setScheduleId(scheduleId)
            .setCreatedAt(Times.stamp(sql.now()));
    if (request.hasSettings()) {
      task.setSettings(request.getSettings());
    }
    Optional<FleetTask> unfinished =
        sql.first(TASK, "select body from task where open_key = ?", openKey(task));
    if (unfinished.isPresent()
        && unfinished.get().getWorkstationId().equals(display.getWorkstationId())) {
      return unfinished.get();
    }
    // One that is left belongs to a workstation that the display has moved from.
    unfinished.ifPresent(
        left -> store(sql, left.toBuilder().setStatus(Status.CANCELLED).setCancelling(false)));
    Workstations.incrementGeneration(sql, display.getWorkstationId());
    return store(sql, task);
  }

  static FleetTask cancel(Sql sql, String id) {
    FleetTask task =
        sql.first(TASK, "select body from task where id = ? for update", id)
            .orElseThrow(() -> RequestFields.notFound("task", id));
    if (FINAL.contains(task.getStatus())) {
      return task;
    }
    Workstations.incrementGeneration(sql, task.getWorkstationId());
    return store(
        sql,
        task.toBuilder()
            .setCancelling(true)
            .setStatus(task.getStatus() == Status.RUNNING ? Status.RUNNING : Status.CANCELLED));
  }

  static FleetTask get(Sql sql, String id) {
    return sql.first(TASK, "select body from task where id = ?", id)
        .orElseThrow(() -> RequestFields.notFound("task", id));
  }

  static ListTasksResponse list(Sql sql, ListTasksRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    Where where =
        SiteRights.limitDisplays(new Where(), "display_id")
            .equalIfGiven("display_id", request.getDisplayId())
            .equalIfGiven("workstation_id", request.getWorkstationId())
            .andIf(request.getUnfinishedOnly(), "open_key <> id");
    List<FleetTask> rows =
        sql.list(
            TASK,
            "select body from task"
                + where.clause()
                + " order by created_at desc, id"
                + page.clause(),
            where.values());
    return ListTasksResponse.newBuilder()
        .addAllTasks(page.items(rows))
        .setNextPageToken(page.nextToken(rows))
        .build();
  }

  static void checkKind(FleetTask.Kind kind) {
    if (kind == FleetTask.Kind.KIND_UNSPECIFIED || kind == FleetTask.Kind.UNRECOGNIZED) {
      throw new BadInputException(
          "A task's kind is VERIFY, CALIBRATE, DAILY_CHECK or VISUAL_TEST.");
    }
  }

  private static FleetTask store(Sql sql, FleetTask.Builder draft) {
    FleetTask task = draft.setUpdatedAt(Times.stamp(sql.now())).build();
    // A cancelled task stays open under its own ID until the daemon has been told.
    String key =
        !FINAL.contains(task.getStatus())
            ? openKey(draft)
            : task.getCancelling() ? task.getId() : null;
    sql.put(
        "task",
        task.getId(),
        "display_id, workstation_id, open_key, created_at, body",
        task.getDisplayId(),
        task.getWorkstationId(),
        key,
        Times.millis(task.getCreatedAt()),
        task);
    return task;
  }

  private static String openKey(FleetTask.Builder task) {
    return task.getDisplayId() + "/" + task.getKind();
  }

  private static DaemonTask message(FleetTask task, String displayKey) {
    DaemonTask.Builder message =
        DaemonTask.newBuilder()
            .setId(task.getId())
            .setDisplayKey(displayKey)
            .setReason(
                task.getReason().isEmpty()
                    ? "Asked for by " + task.getCreatedBy()
                    : task.getReason());
    if (task.getCancelling()) {
      return message.setCancel(CancelTask.getDefaultInstance()).build();
    }
    switch (task.getKind()) {
      case CALIBRATE ->
          message.setCalibrate(
              task.hasSettings()
                  ? CalibrateTask.newBuilder().setSettings(task.getSettings())
                  : CalibrateTask.newBuilder());
      case DAILY_CHECK -> message.getVisualTestBuilder().setTest(Facts.DAILY_CHECK);
      case VISUAL_TEST -> message.getVisualTestBuilder().setTest("guided");
      default -> message.setVerify(VerifyTask.getDefaultInstance());
    }
    return message.build();
  }
}
