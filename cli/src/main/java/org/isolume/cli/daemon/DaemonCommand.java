package org.isolume.cli.daemon;

import io.grpc.ManagedChannel;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.help.FlagGroup;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.screen.Console;
import org.isolume.daemon.service.Daemon;
import org.isolume.daemon.service.DaemonSupervisor;
import org.isolume.daemon.service.LocalServer;
import org.isolume.v1.MeasurementGrpc;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code isolume daemon}. */
@Command(
    name = "daemon",
    description =
        "Run the workstation service: keep the calibration loaded, do central QA's tasks, and report.",
    subcommands = {
      InitCommand.class,
      EnrolCommand.class,
      StatusCommand.class,
      RunCommands.Verify.class,
      RunCommands.Calibrate.class,
      RunCommands.VisualTest.class,
      ScreenCommands.Show.class,
      ScreenCommands.StartNow.class,
      ScreenCommands.PutOff.class,
      ScreenCommands.Cancel.class
    })
public final class DaemonCommand implements Callable<Integer> {
  @Mixin private DaemonOptions options = new DaemonOptions();

  @FlagGroup(FlagGroup.EMULATOR)
  @Option(
      names = "--emulate",
      paramLabel = "PANEL",
      description =
          "Emulate the meter and a display: srgb, gamma3.5, gamma2.2, gamma1.8, gsdf or a file of readings.")
  private @Nullable String panels;

  @Spec private @Nullable CommandSpec command;

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = settings();
    try (Connection services = Connection.inProcess()) {
      DaemonSupervisor supervisor =
          new DaemonSupervisor(settings, services.channel(), Console::showsThisDesktop);
      Runtime.getRuntime().addShutdownHook(new Thread(supervisor::close));
      supervisor.run(daemon -> announce(settings, daemon));
    }
    return ExitStatus.OK;
  }

  private void announce(Settings settings, Daemon daemon) {
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    out.println(
        "The daemon is running, with its data in "
            + settings.data()
            + ". Measurement service: "
            + daemon.address());
    if (daemon.status().getServer().isEmpty()) {
      out.println(
          "It is not enrolled, so what it finds waits here. See 'isolume daemon enrol --help'.");
    }
    if (daemon.status().getDisplaysCount() == 0) {
      out.println("It sees no display yet. For a trial without one, use --emulate gamma2.2.");
    }
    out.flush();
  }

  Path configFile() {
    return options.configFile();
  }

  Settings settings() {
    return options.settings(panels);
  }

  /** Calls the daemon that runs with these settings. */
  <T> T ask(Function<MeasurementGrpc.MeasurementBlockingStub, T> question) {
    ManagedChannel channel = LocalServer.dial(settings());
    try {
      return question.apply(MeasurementGrpc.newBlockingStub(channel));
    } finally {
      channel.shutdownNow();
    }
  }
}
