package org.isolume.cli.daemon;

import java.nio.file.Path;
import org.isolume.cli.ExitStatus;
import org.isolume.core.BadInputException;
import org.isolume.daemon.central.Credentials;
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
        "Join central QA with a one-time code from its administrator. A running daemon connects at once.")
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

  @Override
  public Integer call() {
    Settings settings = daemon().settings();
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
    Credentials credentials =
        Credentials.enrol(
            settings.data(),
            address,
            ca == null ? settings.ca() : ca,
            code,
            settings.workstation());
    output.print(
        EnrolResponse.newBuilder().setWorkstationId(credentials.workstationId()),
        () -> "Enrolled as " + credentials + ".");
    return ExitStatus.OK;
  }
}
