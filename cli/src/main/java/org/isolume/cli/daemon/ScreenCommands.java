package org.isolume.cli.daemon;

import java.util.concurrent.TimeUnit;
import org.isolume.cli.common.ExitStatus;
import org.isolume.v1.AnswerWarningRequest;
import org.isolume.v1.CancelRunRequest;
import org.isolume.v1.ShowPatternRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands that control what the daemon shows on the screen. */
final class ScreenCommands {
  private ScreenCommands() {}

  /** {@code isolume daemon show}. */
  @Command(
      name = "show",
      description = "Show a test pattern, pixel for pixel, until Escape is pressed.")
  static final class Show extends Subcommand {
    @Parameters(paramLabel = "PATTERN", description = "Such as TG18-OIQ, or a set such as TG18-LN.")
    private String pattern = "";

    @Mixin private ScreenOptions screen = new ScreenOptions();

    @Override
    public Integer call() {
      ShowPatternRequest request =
          ShowPatternRequest.newBuilder()
              .setPattern(pattern)
              .setDisplay(screen.display)
              .setWithoutWarning(screen.now)
              .build();
      output.print(
          daemon().ask(service -> service.withDeadlineAfter(1, TimeUnit.DAYS).showPattern(request)),
          () -> "Closed.");
      return ExitStatus.OK;
    }
  }

  /** {@code isolume daemon start-now}. */
  @Command(name = "start-now", description = "Answer the warning on the screen: begin.")
  static final class StartNow extends Subcommand {
    @Override
    public Integer call() {
      AnswerWarningRequest yes = AnswerWarningRequest.newBuilder().setStart(true).build();
      output.print(daemon().ask(service -> service.answerWarning(yes)), () -> "Starting.");
      return ExitStatus.OK;
    }
  }

  /** {@code isolume daemon put-off}. */
  @Command(name = "put-off", description = "Answer the warning on the screen: later.")
  static final class PutOff extends Subcommand {
    @Override
    public Integer call() {
      output.print(
          daemon().ask(service -> service.answerWarning(AnswerWarningRequest.getDefaultInstance())),
          () -> "Put off.");
      return ExitStatus.OK;
    }
  }

  /** {@code isolume daemon cancel}. */
  @Command(name = "cancel", description = "Stop the run or pattern on the screen, as Escape does.")
  static final class Cancel extends Subcommand {
    @Override
    public Integer call() {
      output.print(
          daemon().ask(service -> service.cancelRun(CancelRunRequest.getDefaultInstance())),
          () -> "Cancelled.");
      return ExitStatus.OK;
    }
  }
}
