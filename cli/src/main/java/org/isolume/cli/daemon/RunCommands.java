package org.isolume.cli.daemon;

import io.grpc.Status;
import java.util.Iterator;
import java.util.stream.Collectors;
import org.isolume.cli.common.CalibrationOptions;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Summaries;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.RunFinished;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VerifyTask;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.VisualTestTask;
import org.isolume.v1.WorkstationEvent;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that start a run in the daemon, which also reports it to central QA. */
abstract class RunCommands extends Subcommand {
  @Mixin private ScreenOptions screen = new ScreenOptions();

  /** {@code isolume daemon verify}. */
  @Command(name = "verify", description = "Have the daemon test a display.")
  static final class Verify extends RunCommands {
    @Override
    StartRunRequest.Builder request() {
      return StartRunRequest.newBuilder().setVerify(VerifyTask.getDefaultInstance());
    }
  }

  /** {@code isolume daemon calibrate}. */
  @Command(
      name = "calibrate",
      description = "Have the daemon calibrate a display, and keep the table loaded.")
  static final class Calibrate extends RunCommands {
    @Option(
        names = "--backlight",
        description =
            "Reach --max-luminance by setting the monitor's brightness, and give up no gray levels.")
    private boolean backlight;

    @Mixin private CalibrationOptions calibration = new CalibrationOptions();

    @Override
    StartRunRequest.Builder request() {
      return StartRunRequest.newBuilder()
          .setCalibrate(
              CalibrateTask.newBuilder()
                  .setSettings(calibration.toMessage())
                  .setSetBacklight(backlight));
    }
  }

  /** {@code isolume daemon visual-test}. */
  @Command(
      name = "visual-test",
      description = "Do a visual test on the screen, and record the answers.")
  static final class VisualTest extends RunCommands {
    @Parameters(
        arity = "0..1",
        paramLabel = "TEST",
        description =
            "daily (the default: targets placed at random), guided (TG18 patterns) or tg270.")
    private String test = "daily";

    @Override
    StartRunRequest.Builder request() {
      return StartRunRequest.newBuilder().setVisualTest(VisualTestTask.newBuilder().setTest(test));
    }
  }

  abstract StartRunRequest.Builder request();

  @Override
  public Integer call() {
    StartRunRequest request =
        request().setDisplay(screen.display).setWithoutWarning(screen.now).build();
    WorkstationEvent last = daemon().ask(service -> follow(service.startRun(request)));
    if (last.hasRunFinished()) {
      RunFinished run = last.getRunFinished();
      String outcome =
          !run.hasCalibration()
              ? ""
              : run.getCalibrationInUse()
                  ? "\nThe calibration is in use."
                  : "\nThe previous table is back.";
      output.print(run.getResult(), () -> Summaries.of(run.getResult()) + outcome);
      return ExitStatus.of(run.getResult().getVerdict());
    }
    if (last.hasVisualTest()) {
      VisualTestAnswers answers = last.getVisualTest();
      output.print(answers, () -> describe(answers));
      return answers.getPassed() ? ExitStatus.OK : ExitStatus.FAILED;
    }
    throw Status.ABORTED.withDescription(last.getRunAborted().getReason()).asRuntimeException();
  }

  private WorkstationEvent follow(Iterator<WorkstationEvent> events) {
    WorkstationEvent last = WorkstationEvent.getDefaultInstance();
    String phase = "";
    while (events.hasNext()) {
      last = events.next();
      if (last.hasReading() && !last.getReading().getStage().equals(phase)) {
        phase = last.getReading().getStage();
        output.err().println(phase + "...");
      }
    }
    return last;
  }

  private static String describe(VisualTestAnswers answers) {
    return (answers.getPassed() ? "PASS" : "FAIL")
        + answers.getAnswersList().stream()
            .map(
                it ->
                    "\n  "
                        + (it.getPassed() ? "ok    " : "FAIL  ")
                        + it.getQuestion()
                        + " "
                        + it.getAnswer())
            .collect(Collectors.joining());
  }
}
