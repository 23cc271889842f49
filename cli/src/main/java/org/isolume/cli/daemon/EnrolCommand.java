package org.isolume.cli.daemon;

import java.nio.file.Path;
import java.util.Optional;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.BadInputException;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.config.Settings;
import org.isolume.v1.EnrolResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code isolume daemon enrol}. */
@Command(
    name = "enrol",
    aliases = "enroll",
    description =
        "Join central QA with a code from its administrator. A running daemon connects at once.")
final class EnrolCommand extends Subcommand {
  @Option(names = "--server", paramLabel = "HOST:PORT", description = "The gateway's gRPC address.")
  private @Nullable String server;

  @Option(
      names = "--code",
      paramLabel = "CODE",
      description = "The code. ISOLUME_ENROLMENT_CODE keeps it off the command line.")
  private @Nullable String code = System.getenv("ISOLUME_ENROLMENT_CODE");

  @Option(
      names = "--ca",
      paramLabel = "PEM",
      description = "The certificate authority to trust for it.")
  private @Nullable Path ca;

  @Option(
      names = "--computer",
      description = "Enrol it for everyone who signs in to it. Needs root or an administrator.")
  private boolean computer;

  @Option(
      names = "--if-needed",
      description = "Do nothing if it is enrolled already, so that a script can run again.")
  private boolean ifNeeded;

  @Override
  public Integer call() {
    Settings settings = daemon().settings();
    Optional<Credentials> shared = Credentials.ofComputer(settings);
    Optional<Credentials> present = computer ? shared : Credentials.of(settings);
    Path folder = settings.computer();
    if (ifNeeded && present.isPresent()) {
      if (computer && folder != null) {
        ComputerFolder.state(folder, present.get().workstationId()).create();
      }
      return report("Already enrolled as ", present.get());
    }
    if (!computer && shared.isPresent()) {
      throw new BadInputException(
          "This computer is enrolled for all its users, as "
              + shared.get()
              + ". An administrator can replace that with --computer.");
    }
    String address = server == null ? settings.server() : server;
    if (address == null || code == null) {
      throw new BadInputException("Enrolment needs --server and --code.");
    }
    if (settings.server() != null && !address.equals(settings.server())) {
      throw new BadInputException(
          "The configuration names the server "
              + settings.server()
              + ". Change it there, or leave --server out.");
    }
    Path trusted = ca == null ? settings.ca() : ca;
    if (!computer) {
      return report("Enrolled as ", Credentials.enrol(settings, address, trusted, code));
    }
    if (folder == null) {
      throw new BadInputException("With emulate, --computer needs the setting computer-folder.");
    }
    return report(
        "Enrolled for every user as ",
        Credentials.enrolComputer(folder, settings, address, trusted, code));
  }

  private int report(String opening, Credentials credentials) {
    output.print(
        EnrolResponse.newBuilder().setWorkstationId(credentials.workstationId()),
        () -> opening + credentials + ".");
    return ExitStatus.OK;
  }
}
