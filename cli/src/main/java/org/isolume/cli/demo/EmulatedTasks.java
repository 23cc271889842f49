package org.isolume.cli.demo;

import com.google.common.util.concurrent.MoreExecutors;
import io.grpc.Channel;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.daemon.emulator.EmulatedScreen;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.run.RunOptions;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LiveReading;
import org.isolume.v1.PatchReading;
import org.isolume.v1.RunAborted;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.TaskProgress;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.WorkstationEvent;

/** Does an emulated workstation's tasks, one at a time, with the daemon's own measuring run. */
final class EmulatedTasks {
  static final String OBSERVER = "emulated observer";

  private static final Duration PACE = Duration.ofMillis(70);

  private final Channel channel;
  private final DemoPlan.WorkstationPlan plan;
  private final EmulatedWorkstation workstation;
  private final Executor serialExecutor;
  private final Set<String> taken = ConcurrentHashMap.newKeySet();
  private final Set<String> cancelled = ConcurrentHashMap.newKeySet();

  EmulatedTasks(
      Channel channel,
      DemoPlan.WorkstationPlan plan,
      EmulatedWorkstation workstation,
      Executor workers) {
    this.channel = channel;
    this.plan = plan;
    this.workstation = workstation;
    serialExecutor = MoreExecutors.newSequentialExecutor(workers);
  }

  void take(DaemonTask task) {
    if (task.hasCancel()) {
      cancelled.add(task.getId());
    }
    if (taken.add(task.getId())) {
      serialExecutor.execute(() -> new Job(task, UUID.randomUUID().toString()).run());
    }
  }

  /** One task, and the events that it sends to central QA. */
  private final class Job implements Progress {
    private final DaemonTask task;
    private final String runId;
    private int done;
    private int total;

    Job(DaemonTask task, String runId) {
      this.task = task;
      this.runId = runId;
    }

    void run() {
      if (cancelled.contains(task.getId())) {
        tell(TaskProgress.TASK_PROGRESS_CANCELLED, "");
      } else if (!task.hasVisualTest()) {
        measure();
      } else if (task.getVisualTest().getTest().equals("guided")) {
        tell(TaskProgress.TASK_PROGRESS_ABORTED, "Nobody sits at an emulated screen to answer.");
      } else {
        dailyCheck();
      }
    }

    private void measure() {
      RunPurpose purpose =
          task.hasCalibrate() ? RunPurpose.RUN_PURPOSE_CALIBRATE : RunPurpose.RUN_PURPOSE_VERIFY;
      workstation.report(
          event()
              .setRunStarted(
                  RunStarted.newBuilder()
                      .setPurpose(purpose)
                      .setTaskId(task.getId())
                      .setMeter(plan.site().meter())));
      tell(TaskProgress.TASK_PROGRESS_RUNNING, "An emulated meter is reading an emulated panel.");
      try {
        RunFinished result = result().setPurpose(purpose).setTaskId(task.getId()).build();
        workstation.report(event().setRunFinished(result));
        if (result.getCalibrationInUse()) {
          workstation.report(
              event()
                  .setLut(
                      VideoLutStatus.newBuilder()
                          .setDisplayKey(task.getDisplayKey())
                          .setState(VideoLutState.VIDEO_LUT_STATE_LOADED)
                          .setCalibrationRunId(runId)));
        }
        tell(TaskProgress.TASK_PROGRESS_DONE, result.getResult().getSummary());
      } catch (RuntimeException e) {
        boolean asked = cancelled.contains(task.getId());
        String reason = asked ? "Cancelled." : String.valueOf(e.getMessage());
        workstation.report(
            event()
                .setRunAborted(
                    RunAborted.newBuilder()
                        .setTaskId(task.getId())
                        .setReason(reason)
                        .setCancelled(asked)));
        tell(
            asked ? TaskProgress.TASK_PROGRESS_CANCELLED : TaskProgress.TASK_PROGRESS_ABORTED,
            reason);
      }
    }

    private RunFinished.Builder result() {
      int index =
          IntStream.range(0, plan.displays().size())
              .filter(i -> plan.attached(i).getKey().equals(task.getDisplayKey()))
              .findFirst()
              .orElseThrow();
      DemoDisplay display = plan.displays().get(index);
      KnownDisplay known = workstation.known(index);
      EmulatedScreen screen = display.screen(0, runId.hashCode());
      CalibrationTarget target = known.getCalibration().getSettings().getTarget();
      if (known.hasCalibration() && !lutIsChanged(known)) {
        screen.load(DemoHistory.tableOf(known.getCalibration().getTableList()));
      }
      CheckRequest.Builder template = CheckRequest.newBuilder().setPolicy(known.getPolicy());
      template
          .getInputBuilder()
          .setAmbient(DemoDisplay.USUAL_LIGHT.toBuilder().setIlluminanceLux(display.lux()));
      CalibrationRun run =
          new CalibrationRun(
              screen,
              new DemoMeter(screen, plan.site().meter(), PACE),
              true,
              channel,
              template.build(),
              this,
              new RunOptions(Duration.ZERO, 0));
      if (!task.hasCalibrate()) {
        return RunFinished.newBuilder().setResult(run.verify(target));
      }
      CalibrateTask asked = task.getCalibrate();
      CalibrationRun.Result made =
          run.calibrate(asked.hasSettings() ? asked.getSettings() : display.settings());
      return RunFinished.newBuilder()
          .setBefore(made.before())
          .setCalibration(made.calibration().toBuilder().clearFiles())
          .setResult(made.after())
          .setCalibrationInUse(made.after().getVerdict() == Verdict.PASS);
    }

    private boolean lutIsChanged(KnownDisplay known) {
      return FleetGrpc.newBlockingStub(channel)
              .getDisplayState(
                  GetDisplayStateRequest.newBuilder().setDisplayId(known.getDisplayId()).build())
              .getLut()
              .getState()
          == VideoLutState.VIDEO_LUT_STATE_CHANGED;
    }

    private void dailyCheck() {
      tell(TaskProgress.TASK_PROGRESS_RUNNING, "");
      DailyCheck check = DailyCheck.random();
      DailyCheck.Score score = check.score(check.targets());
      VisualTestAnswers.Builder answers =
          VisualTestAnswers.newBuilder()
              .setTaskId(task.getId())
              .setTest("daily")
              .setObserver(OBSERVER)
              .setSeed(check.seed())
              .setPassed(score.passed());
      for (DailyCheck.Finding finding : score.findings()) {
        answers
            .addAnswersBuilder()
            .setPattern(DailyCheck.NAME)
            .setQuestion("Where are the bars on gray " + finding.level() + "?")
            .setAnswer("Place " + finding.answer())
            .setPassed(finding.found());
      }
      workstation.report(event().setVisualTest(answers));
      tell(TaskProgress.TASK_PROGRESS_DONE, "An emulated observer found every target.");
    }

    @Override
    public void update(String phase, int nowDone, int nowTotal) {
      done = Math.min(nowTotal, nowDone + 1); // With the patch that is about to be read.
      total = nowTotal;
      if (cancelled.contains(task.getId())) {
        throw new CancellationException();
      }
    }

    @Override
    public void completed(String phase, PatchReading reading) {
      workstation.report(
          event()
              .setReading(
                  LiveReading.newBuilder()
                      .setStage(phase)
                      .setReading(reading)
                      .setDone(done)
                      .setTotal(total)));
    }

    private void tell(TaskProgress progress, String detail) {
      workstation.report(
          event()
              .setTaskUpdate(
                  TaskUpdate.newBuilder()
                      .setTaskId(task.getId())
                      .setProgress(progress)
                      .setDetail(detail)));
    }

    private WorkstationEvent.Builder event() {
      return WorkstationEvent.newBuilder().setDisplayKey(task.getDisplayKey()).setRunId(runId);
    }
  }
}
