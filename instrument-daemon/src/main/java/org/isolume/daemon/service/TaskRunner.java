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

/** Does central QA's tasks one at a time, each after its warning. */
final class TaskRunner {
  private static final Logger LOG = LoggerFactory.getLogger(TaskRunner.class);

  private final TaskState agenda;
  private final ScreenLock stage;
  private final RunExecutor runs;
  private final Supplier<List<AttachedDisplay>> displays;
  private final Duration putOff;
  private final Set<String> toCancel = ConcurrentHashMap.newKeySet();

  /** Someone who says "later" to one task is not asked about the next at once. */
  private Instant quietUntil = Instant.MIN;

  TaskRunner(
      TaskState agenda,
      ScreenLock stage,
      RunExecutor runs,
      Supplier<List<AttachedDisplay>> displays,
      Duration putOff) {
    this.agenda = agenda;
    this.stage = stage;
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
      Optional<ScreenLease> turn = stage.current().filter(it -> it.taskId().equals(task.getId()));
      if (task.hasCancel() && turn.isPresent()) {
        toCancel.add(task.getId());
        turn.orElseThrow().cancel();
      } else {
        agenda.accept(task);
      }
    }
  }

  /** Goes through the tasks that are due, and returns when they have ended or been put off. */
  void runDue() {
    for (PendingTask pending : agenda.tasks()) {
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
        agenda.putOff(
            task, "The display is unplugged or switched off.", Instant.now().plus(putOff));
      } else if (quietUntil.isAfter(Instant.now())) {
        agenda.putOff(task, "It waits for another task that was put off.", quietUntil);
      } else {
        attempt(task, display.orElseThrow());
      }
    }
  }

  private void attempt(DaemonTask task, AttachedDisplay display) {
    Optional<ScreenLease> taken;
    synchronized (this) {
      taken =
          agenda.isPending(task)
              ? stage.tryTake(task.getId(), RunExecutor.describe(task, display))
              : Optional.empty();
    }
    if (taken.isEmpty()) {
      return;
    }
    try (ScreenLease turn = taken.orElseThrow()) {
      runs.require(task);
      LOG.info("Central QA asks for {}", turn.describe());
      ScreenLease.Consent consent = runs.warn(task, turn);
      if (consent == ScreenLease.Consent.GIVEN) {
        runs.perform(task, turn, event -> {});
      } else if (consent == ScreenLease.Consent.UNANSWERED) {
        agenda.putOff(task, "Nobody answered at the screen.", Instant.now().plus(putOff));
      } else if (!turn.isShuttingDown() && !toCancel.contains(task.getId())) {
        quietUntil = Instant.now().plus(putOff);
        agenda.putOff(task, "The person at the screen put it off.", quietUntil);
      }
    } catch (BadInputException | ScreenException e) {
      LOG.warn("A task cannot be done: {}", e.getMessage());
      agenda.giveUp(task, RunExecutor.why(e));
    } catch (RuntimeException e) {
      // With a full disk nothing can be recorded, and the warning would come straight back.
      quietUntil = Instant.now().plus(putOff);
      throw e;
    }
    synchronized (this) {
      if (toCancel.remove(task.getId()) && agenda.isPending(task)) {
        agenda.accept(task.toBuilder().setCancel(CancelTask.getDefaultInstance()).build());
      }
    }
  }
}
