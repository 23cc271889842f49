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
    TaskState agenda = restart();
    agenda.accept(TASK);
    agenda.accept(TASK);
    begin(agenda);
    agenda.finish(RunFinished.newBuilder());
    agenda = restart();
    agenda.accept(TASK);
    assertThat(agenda.tasks()).isEmpty();
    assertThat(story())
        .containsExactly("ACCEPTED", "RUN_STARTED", "RUNNING", "RUN_FINISHED", "DONE");
  }

  @Test
  void aRunThatACrashCutShortIsAbortedOnceAndIsNoFailure() {
    TaskState agenda = restart();
    agenda.accept(TASK);
    begin(agenda);
    agenda.record(LiveReading.newBuilder());
    restart();
    restart();
    assertThat(story())
        .containsExactly("ACCEPTED", "RUN_STARTED", "RUNNING", "READING", "RUN_ABORTED", "ABORTED");
  }

  @Test
  void aTaskStaysPutOffAfterARestart() {
    Instant until = Instant.now().plusSeconds(600);
    TaskState agenda = restart();
    agenda.accept(TASK);
    agenda.putOff(TASK, "Later.", until);
    agenda = restart();
    agenda.accept(TASK);
    assertThat(agenda.tasks())
        .singleElement()
        .matches(it -> StoredTimes.toInstant(it.getState().getPutOffUntil()).equals(until));
  }

  @Test
  void aCancellationThatOvertakesItsTaskStillStopsIt() {
    TaskState agenda = restart();
    agenda.accept(TASK.toBuilder().setCancel(CancelTask.getDefaultInstance()).build());
    agenda.accept(TASK);
    assertThat(agenda.tasks()).isEmpty();
    assertThat(story()).containsExactly("CANCELLED");
  }

  private static void begin(TaskState agenda) {
    agenda.begin(TASK, RunStarted.newBuilder().setPurpose(RunPurpose.RUN_PURPOSE_VERIFY));
  }

  private TaskState restart() {
    TaskState agenda = new TaskState(new Spool(folder));
    agenda.recover();
    return agenda;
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
