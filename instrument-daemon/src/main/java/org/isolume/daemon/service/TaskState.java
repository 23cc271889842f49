package org.isolume.daemon.service;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.DaemonAgenda;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.LiveReading;
import org.isolume.v1.PendingTask;
import org.isolume.v1.RunAborted;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.TaskProgress;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.WorkstationEvent;
import org.isolume.v1.WorkstationEventOrBuilder;

/**
 * The durable state of central QA's tasks and of the run in progress.
 *
 * <p>The state is the {@link DaemonAgenda} in the {@link Spool}. Each change is one spool record
 * with the events that report it, so after a crash the state and the events agree. At most one run
 * is open; one that a crash left open is aborted. The last {@link #REMEMBERED} finished tasks are
 * kept, so a task that is sent again is not run again.
 *
 * <p>Thread-safe: every change holds this object's monitor and then the spool's, and no other class
 * changes the stored state.
 */
final class TaskState {
  private static final Set<TaskProgress> FINAL =
      Set.of(
          TaskProgress.TASK_PROGRESS_DONE,
          TaskProgress.TASK_PROGRESS_ABORTED,
          TaskProgress.TASK_PROGRESS_CANCELLED);

  private static final int REMEMBERED = 100;

  private final Spool spool;

  TaskState(Spool spool) {
    this.spool = spool;
  }

  /** Ends the run that a crash, a power cut or a full disk left open. */
  synchronized void recover() {
    if (spool.agenda().hasOpenRun()) {
      abort("The daemon was stopped during the run.", false);
    }
  }

  List<PendingTask> tasks() {
    return spool.agenda().getTasksList();
  }

  /** Accepts or cancels a task. A task that is already known is not run again. */
  synchronized void accept(DaemonTask task) {
    Optional<TaskUpdate> ended =
        spool.agenda().getEndedList().stream()
            .filter(it -> it.getTaskId().equals(task.getId()))
            .findFirst();
    if (ended.isPresent()) {
      // With no event in flight, a server that still asks has been restored from a backup.
      if (spool.waiting() == 0) {
        spool.append(
            WorkstationEvent.newBuilder()
                .setDisplayKey(task.getDisplayKey())
                .setTaskUpdate(ended.orElseThrow()));
      }
    } else if (task.hasCancel()) {
      write(
          task, update(TaskProgress.TASK_PROGRESS_CANCELLED, "It was cancelled before it began."));
    } else if (task.getKindCase() == DaemonTask.KindCase.KIND_NOT_SET) {
      write(
          task,
          update(
              TaskProgress.TASK_PROGRESS_ABORTED, "This daemon is too old for that kind of task."));
    } else if (pending(task.getId()).isEmpty()) {
      write(task, update(TaskProgress.TASK_PROGRESS_ACCEPTED, ""));
    }
  }

  synchronized void putOff(DaemonTask task, String why, Instant until) {
    if (isPending(task)) {
      write(
          task,
          update(TaskProgress.TASK_PROGRESS_PUT_OFF, why)
              .setPutOffUntil(StoredTimes.toMessage(until)));
    }
  }

  /** Aborts a task that failed before its run began. */
  synchronized void fail(DaemonTask task, String why) {
    if (isPending(task)) {
      write(task, update(TaskProgress.TASK_PROGRESS_ABORTED, why));
    }
  }

  boolean isPending(DaemonTask task) {
    return pending(task.getId()).isPresent();
  }

  /**
   * Opens a run. A visual test has no start event of its own, but its task is reported as running.
   */
  synchronized WorkstationEvent begin(DaemonTask task, RunStarted.Builder start) {
    recover();
    WorkstationEvent.Builder event =
        WorkstationEvent.newBuilder()
            .setDisplayKey(task.getDisplayKey())
            .setRunId(UUID.randomUUID().toString())
            .setRunStarted(start.setTaskId(task.getId()));
    DaemonAgenda.Builder next = spool.agenda().toBuilder().setOpenRun(event);
    List<WorkstationEvent.Builder> events = new ArrayList<>();
    if (isMeasured(event)) {
      events.add(event);
    }
    if (isPending(task)) {
      events.add(
          apply(next, task, update(TaskProgress.TASK_PROGRESS_RUNNING, ""))
              .setRunId(event.getRunId()));
    }
    List<WorkstationEvent> written = spool.append(events, next.build());
    return isMeasured(event) ? written.get(0) : event.build();
  }

  synchronized WorkstationEvent record(LiveReading.Builder reading) {
    return spool.append(ofOpenRun().setReading(reading));
  }

  synchronized WorkstationEvent finish(RunFinished.Builder result) {
    return end(
        ofOpenRun().setRunFinished(result.setTaskId(openTaskId())),
        update(TaskProgress.TASK_PROGRESS_DONE, result.getResult().getSummary()));
  }

  synchronized WorkstationEvent finish(VisualTestAnswers.Builder answers) {
    return end(
        ofOpenRun().setVisualTest(answers.setTaskId(openTaskId())),
        update(TaskProgress.TASK_PROGRESS_DONE, answers.getPassed() ? "It passed." : "It failed."));
  }

  synchronized WorkstationEvent abort(String reason, boolean cancelled) {
    return end(
        ofOpenRun()
            .setRunAborted(
                RunAborted.newBuilder()
                    .setTaskId(openTaskId())
                    .setReason(reason)
                    .setCancelled(cancelled)),
        update(
            cancelled ? TaskProgress.TASK_PROGRESS_CANCELLED : TaskProgress.TASK_PROGRESS_ABORTED,
            reason));
  }

  private WorkstationEvent end(WorkstationEvent.Builder event, TaskUpdate.Builder update) {
    boolean reported = !event.hasRunAborted() || isMeasured(spool.agenda().getOpenRun());
    DaemonAgenda.Builder next = spool.agenda().toBuilder().clearOpenRun();
    List<WorkstationEvent.Builder> events = new ArrayList<>();
    if (reported) {
      events.add(event);
    }
    pending(openTaskId())
        .ifPresent(task -> events.add(apply(next, task, update).setRunId(event.getRunId())));
    List<WorkstationEvent> written = spool.append(events, next.build());
    return reported ? written.get(0) : event.build();
  }

  private void write(DaemonTask task, TaskUpdate.Builder update) {
    DaemonAgenda.Builder next = spool.agenda().toBuilder();
    WorkstationEvent.Builder event = apply(next, task, update);
    spool.append(List.of(event), next.build());
  }

  /** Applies an update to the stored state, and returns the event that reports it. */
  private static WorkstationEvent.Builder apply(
      DaemonAgenda.Builder agenda, DaemonTask task, TaskUpdate.Builder update) {
    update.setTaskId(task.getId());
    List<PendingTask> others =
        agenda.getTasksList().stream()
            .filter(it -> !it.getTask().getId().equals(task.getId()))
            .toList();
    agenda.clearTasks().addAllTasks(others);
    if (!FINAL.contains(update.getProgress())) {
      agenda.addTasks(PendingTask.newBuilder().setTask(task).setState(update));
    } else if (agenda.addEnded(update).getEndedCount() > REMEMBERED) {
      agenda.removeEnded(0);
    }
    return WorkstationEvent.newBuilder().setDisplayKey(task.getDisplayKey()).setTaskUpdate(update);
  }

  private Optional<DaemonTask> pending(String id) {
    return tasks().stream()
        .map(PendingTask::getTask)
        .filter(task -> task.getId().equals(id))
        .findFirst();
  }

  private WorkstationEvent.Builder ofOpenRun() {
    return spool.agenda().getOpenRun().toBuilder().clearKind();
  }

  private String openTaskId() {
    return spool.agenda().getOpenRun().getRunStarted().getTaskId();
  }

  private static boolean isMeasured(WorkstationEventOrBuilder start) {
    return start.getRunStarted().getPurpose() != RunPurpose.RUN_PURPOSE_UNSPECIFIED;
  }

  private static TaskUpdate.Builder update(TaskProgress progress, String detail) {
    return TaskUpdate.newBuilder().setProgress(progress).setDetail(detail);
  }
}
