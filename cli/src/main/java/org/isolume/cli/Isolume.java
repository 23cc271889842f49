package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.List;
import org.isolume.cli.access.AccountCommand;
import org.isolume.cli.access.AuditCommand;
import org.isolume.cli.access.EnrolmentCommand;
import org.isolume.cli.access.TokenCommand;
import org.isolume.cli.bench.AnalyzeCommand;
import org.isolume.cli.bench.HardcopyCommand;
import org.isolume.cli.bench.RoomLightCommand;
import org.isolume.cli.bench.SimulateCommand;
import org.isolume.cli.calibrate.CalibrateCommand;
import org.isolume.cli.calibrate.DemoCommand;
import org.isolume.cli.calibrate.PatchesCommand;
import org.isolume.cli.calibrate.ProfileCommand;
import org.isolume.cli.calibrate.RebuildCommand;
import org.isolume.cli.calibrate.VerifyCommand;
import org.isolume.cli.camera.CameraCommand;
import org.isolume.cli.check.CheckCommand;
import org.isolume.cli.check.FormCommand;
import org.isolume.cli.check.PoliciesCommand;
import org.isolume.cli.check.SurveyCommand;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.TrustedAuthorities;
import org.isolume.cli.daemon.DaemonCommand;
import org.isolume.cli.daemon.DeskCommand;
import org.isolume.cli.dicom.DicomCommand;
import org.isolume.cli.doctor.DoctorCommand;
import org.isolume.cli.fleet.FleetCommand;
import org.isolume.cli.help.HelpLayout;
import org.isolume.cli.meter.MeterCommand;
import org.isolume.cli.render.ApplyCommand;
import org.isolume.cli.render.PatternCommand;
import org.isolume.cli.render.RenderCommand;
import org.isolume.cli.serve.OpenCommand;
import org.isolume.cli.serve.ServeCommand;
import org.isolume.cli.windows.Installation;
import org.isolume.core.Software;
import org.isolume.daemon.store.UserHome;
import org.slf4j.bridge.SLF4JBridgeHandler;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code isolume} command. */
@Command(
    name = "isolume",
    description = "Calibration and quality assurance for medical displays.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Isolume.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Isolume {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          OpenCommand.class,
          CheckCommand.class,
          SurveyCommand.class,
          FormCommand.class,
          ProfileCommand.class,
          CalibrateCommand.class,
          VerifyCommand.class,
          MeterCommand.class,
          DoctorCommand.class,
          DaemonCommand.class,
          DeskCommand.class,
          PoliciesCommand.class,
          PatchesCommand.class,
          ApplyCommand.class,
          RenderCommand.class,
          PatternCommand.class,
          AnalyzeCommand.class,
          CameraCommand.class,
          RoomLightCommand.class,
          RebuildCommand.class,
          SimulateCommand.class,
          HardcopyCommand.class,
          FleetCommand.class,
          AccountCommand.class,
          TokenCommand.class,
          EnrolmentCommand.class,
          AuditCommand.class,
          DicomCommand.class,
          ServeCommand.class,
          CompletionCommand.class);

  private Isolume() {}

  public static void main(String[] args) {
    // gRPC logs through java.util.logging, which would print stack traces in a format of its own.
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    UserHome.useEnvironment();
    Installation.useUnpackedLibraries();
    System.exit(
        run(
            args,
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8)));
  }

  /** Runs one command and returns its {@link ExitStatus}. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    try {
      TrustedAuthorities.addFromEnvironment();
      return commandLine(args)
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((problem, given) -> Problems.usage(problem, err))
          .setExecutionExceptionHandler((problem, command, parsed) -> Problems.report(problem, err))
          .execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (RuntimeException | Error e) {
      // The JVM's own status for these is 1, which would say that the display failed.
      return Problems.report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Builds the parser with only the command that was named, if there is one: inspecting them all
   * slows the start.
   */
  public static CommandLine commandLine(String... args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    CommandLine line = new CommandLine(new Isolume());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return HelpLayout.apply(line);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Isolume " + Software.version()};
    }
  }
}
