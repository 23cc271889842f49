package org.isolume.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.CancelTask;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.LiveReading;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.VerifyTask;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TaskStateTest {
  private static final DaemonTask TASK =
      DaemonTask.newBuilder()
          .setId("t1")
          .setDisplayKey("d")
          .setVerify(VerifyTask.getDefaultInstance())
          .build();

  @TempDir Path folder;

  @Test
  void aTaskThatIsSentAgainIsDoneOnceEvenAcrossARestart() {
    TaskState taskState = restart();
    taskState.accept(TASK);
    taskState.accept(TASK);
    begin(taskState);
    taskState.finish(RunFinished.newBuilder());
    taskState = restart();
    taskState.accept(TASK);
    assertThat(taskState.tasks()).isEmpty();
    assertThat(story())
        .containsExactly("ACCEPTED", "RUN_STARTED", "RUNNING", "RUN_FINISHED", "DONE");
  }

  @Test
  void aRunThatACrashCutShortIsAbortedOnceAndIsNoFailure() {
    TaskState taskState = restart();
    taskState.accept(TASK);
    begin(taskState);
    taskState.record(LiveReading.newBuilder());
    restart();
    restart();
    assertThat(story())
        .containsExactly("ACCEPTED", "RUN_STARTED", "RUNNING", "READING", "RUN_ABORTED", "ABORTED");
  }

  @Test
  void aTaskStaysPutOffAfterARestart() {
    Instant until = Instant.now().plusSeconds(600);
    TaskState taskState = restart();
    taskState.accept(TASK);
    taskState.putOff(TASK, "Later.", until);
    taskState = restart();
    taskState.accept(TASK);
    assertThat(taskState.tasks())
        .singleElement()
        .matches(it -> StoredTimes.toInstant(it.getState().getPutOffUntil()).equals(until));
  }

  @Test
  void aCancellationThatOvertakesItsTaskStillStopsIt() {
    TaskState taskState = restart();
    taskState.accept(TASK.toBuilder().setCancel(CancelTask.getDefaultInstance()).build());
    taskState.accept(TASK);
    assertThat(taskState.tasks()).isEmpty();
    assertThat(story()).containsExactly("CANCELLED");
  }

  private static void begin(TaskState taskState) {
    taskState.begin(TASK, RunStarted.newBuilder().setPurpose(RunPurpose.RUN_PURPOSE_VERIFY));
  }

  private TaskState restart() {
    TaskState taskState = new TaskState(new Spool(folder));
    taskState.recover();
    return taskState;
  }

  /** All that central QA would be told. */
  private List<String> story() {
    Spool spool = new Spool(folder);
    List<String> story = new ArrayList<>();
    while (spool.waiting() > 0) {
      EventBatch batch = spool.after(EventAck.getDefaultInstance());
      for (WorkstationEvent event : batch.getEventsList()) {
        story.add(
            event.hasTaskUpdate()
                ? event.getTaskUpdate().getProgress().name().replace("TASK_PROGRESS_", "")
                : event.getKindCase().name());
      }
      spool.acknowledge(
          EventAck.newBuilder()
              .setJournalId(batch.getJournalId())
              .setThroughSequence(story.size())
              .build());
    }
    return story;
  }
}
