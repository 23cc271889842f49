package org.isolume.daemon.service;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.daemon.screen.ScreenException;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CancelTask;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.PendingTask;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs central QA's tasks one at a time, each after its warning.
 *
 * <p>{@link #runDue} runs on one scheduler thread at a time, and {@link #offer} on the stream's.
 * Both take this object's monitor around the check and the acquisition of the screen, so a
 * cancellation either removes a task that has not begun or cancels its lease, and is never lost
 * between the two.
 */
final class TaskRunner {
  private static final Logger LOG = LoggerFactory.getLogger(TaskRunner.class);

  private final TaskState taskState;
  private final ScreenLock screenLock;
  private final RunExecutor runs;
  private final Supplier<List<AttachedDisplay>> displays;
  private final Duration putOff;
  private final Set<String> toCancel = ConcurrentHashMap.newKeySet();

  /** No warning is shown before this time, after the user has put a task off. */
  private Instant quietUntil = Instant.MIN;

  TaskRunner(
      TaskState taskState,
      ScreenLock screenLock,
      RunExecutor runs,
      Supplier<List<AttachedDisplay>> displays,
      Duration putOff) {
    this.taskState = taskState;
    this.screenLock = screenLock;
    this.runs = runs;
    this.displays = displays;
    this.putOff = putOff;
  }

  /** Takes a task or its cancellation, from any thread. */
  void offer(DaemonTask task) {
    if (task.getId().isEmpty()) {
      return;
    }
    synchronized (this) {
      Optional<ScreenLease> lease =
          screenLock.current().filter(it -> it.taskId().equals(task.getId()));
      if (task.hasCancel() && lease.isPresent()) {
        toCancel.add(task.getId());
        lease.orElseThrow().cancel();
      } else {
        taskState.accept(task);
      }
    }
  }

  /** Goes through the tasks that are due, and returns when they have ended or been put off. */
  void runDue() {
    for (PendingTask pending : taskState.tasks()) {
      Instant until = StoredTimes.toInstant(pending.getState().getPutOffUntil());
      // A time too far ahead was set by a clock that has since been corrected.
      if (until.isAfter(Instant.now()) && !until.isAfter(Instant.now().plus(putOff))) {
        continue;
      }
      DaemonTask task = pending.getTask();
      Optional<AttachedDisplay> display =
          displays.get().stream()
              .filter(it -> it.getKey().equals(task.getDisplayKey()))
              .findFirst();
      if (display.isEmpty()) {
        taskState.putOff(
            task, "The display is unplugged or switched off.", Instant.now().plus(putOff));
      } else if (quietUntil.isAfter(Instant.now())) {
        taskState.putOff(task, "It waits for another task that was put off.", quietUntil);
      } else {
        attempt(task, display.orElseThrow());
      }
    }
  }

  private void attempt(DaemonTask task, AttachedDisplay display) {
    Optional<ScreenLease> taken;
    synchronized (this) {
      taken =
          taskState.isPending(task)
              ? screenLock.tryAcquire(task.getId(), RunExecutor.describe(task, display))
              : Optional.empty();
    }
    if (taken.isEmpty()) {
      return;
    }
    try (ScreenLease lease = taken.orElseThrow()) {
      runs.require(task);
      LOG.info("Central QA asks for {}", lease.describe());
      ScreenLease.Consent consent = runs.warn(task, lease);
      if (consent == ScreenLease.Consent.GIVEN) {
        runs.perform(task, lease, event -> {});
      } else if (consent == ScreenLease.Consent.UNANSWERED) {
        taskState.putOff(task, "Nobody answered at the screen.", Instant.now().plus(putOff));
      } else if (!lease.isShuttingDown() && !toCancel.contains(task.getId())) {
        quietUntil = Instant.now().plus(putOff);
        taskState.putOff(task, "The person at the screen put it off.", quietUntil);
      }
    } catch (BadInputException | ScreenException e) {
      LOG.warn("A task cannot be done: {}", e.getMessage());
      taskState.fail(task, RunExecutor.why(e));
    } catch (RuntimeException e) {
      // With a full disk nothing can be recorded, and the warning would come straight back.
      quietUntil = Instant.now().plus(putOff);
      throw e;
    }
    synchronized (this) {
      if (toCancel.remove(task.getId()) && taskState.isPending(task)) {
        taskState.accept(task.toBuilder().setCancel(CancelTask.getDefaultInstance()).build());
      }
    }
  }
}
