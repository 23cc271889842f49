package org.isolume.cli.serve;

import java.nio.file.Path;
import java.util.Locale;
import org.isolume.cli.common.DataOptions;
import org.isolume.cli.common.MonitoringOptions;
import org.isolume.services.fleet.FleetSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The words and flags of {@code isolume serve}. */
public final class ServeOptions {
  enum Service {
    GATEWAY,
    PROFILE,
    COMPLIANCE,
    CLUT,
    FLEET;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "SERVICE",
      description = "gateway, profile, compliance, clut or fleet (default: all).")
  @Nullable Service service;

  @Option(
      names = "--http-port",
      paramLabel = "P",
      description = "For the dashboard and REST. Default 8080, or a free one with --grpc-port 0.")
  @Nullable Integer httpPort;

  @Option(
      names = "--grpc-port",
      paramLabel = "P",
      description = "Default 50051; 0 takes a free one.")
  int grpcPort = 50_051;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Default 127.0.0.1. Any but loopback needs TLS.")
  String host = "127.0.0.1";

  @Option(names = "--tls-certificate", paramLabel = "PEM", description = "The certificate chain.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "Its PKCS #8 private key.")
  @Nullable Path key;

  @Option(
      names = "--keep-studies-days",
      paramLabel = "N",
      description = "Keep which studies were read on each display for so long. 400 by default.")
  int studyDays = FleetSettings.STUDY_DAYS;

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      description =
          "Where users reach the dashboard, such as https://qa.example.org. For links, mails, sign-on and cookies.")
  String publicUrl = "";

  @Option(
      names = "--public-grpc",
      paramLabel = "HOST:PORT",
      description = "Where daemons and commands reach the gRPC port. For enrolment.")
  String publicGrpc = "";

  @Option(
      names = "--trust-ca",
      paramLabel = "PEM",
      description =
          "Certificate authorities to trust beside the system's, for the provider, mail, PostgreSQL, webhooks and the PACS (default: ISOLUME_TRUST_CA).")
  @Nullable Path trustedAuthorities;

  @Mixin final DataOptions data = new DataOptions();
  @Mixin final BackendOptions peers = new BackendOptions();
  @Mixin final AccessOptions access = new AccessOptions();
  @Mixin final MailOptions mail = new MailOptions();
  @Mixin final MonitoringOptions monitoring = new MonitoringOptions();
  @Mixin final GatewayOptions gateway = new GatewayOptions();

  int httpPortOrDefault() {
    return httpPort != null ? httpPort : grpcPort == 0 ? 0 : 8080;
  }
}
