package org.isolume.integration.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.ExampleHospital;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Postfix;
import org.isolume.testing.Programs;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.FleetTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A daemon that reaches central QA through tinyproxy, with a password, and through the nginx of
 * {@code examples/hospital}; and alerts that leave through Postfix.
 */
@Timeout(600)
class ProxiedDaemonTest {
  /** nginx's default timeouts, and time for it to act on them. */
  private static final Duration IDLE = Duration.ofSeconds(64);

  @TempDir static Path folder;
  private static ExampleHospital hospital;
  private static Postfix postfix;
  private static Listener tinyproxy;
  private static int proxyPort;
  private static Product central;

  @BeforeAll
  static void start() throws IOException {
    hospital = new ExampleHospital(folder, Listener.freePort());
    postfix = new Postfix(hospital.authority);
    proxyPort = Listener.freePort();
    Path configuration =
        Files.writeString(
            folder.resolve("tinyproxy.conf"),
            """
            Listen 127.0.0.1
            Port %d
            Allow 127.0.0.1
            ConnectPort %d
            Timeout 600
            BasicAuth desk s3cret-word
            LogLevel Connect
            """
                .formatted(proxyPort, hospital.port()));
    tinyproxy =
        new Listener(
            Listener.command(Needs.program("tinyproxy"), "-d", "-c", configuration),
            proxyPort,
            folder.resolve("tinyproxy.log"));
    central = hospital.serve(Map.of(), "--smtp", "smtp://localhost:" + postfix.startTlsPort());
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable started : new AutoCloseable[] {central, tinyproxy, postfix, hospital}) {
      if (started != null) {
        started.close();
      }
    }
  }

  @Test
  void aDaemonEnrolsFailsIsCalibratedAndKeepsItsStreamWhileIdle() throws Exception {
    AlertsGrpc.newBlockingStub(central.inside())
        .saveAlertRoute(
            AlertRoute.newBuilder().setName("lead").setEmailAddress(Postfix.ADDRESS).build());
    Cli.Result code = Cli.run("enrolment", "--data", folder.resolve("data"));
    assertThat(code.err()).contains("--server " + hospital.grpc());
    Path configuration =
        Files.writeString(
            folder.resolve("daemon.conf"),
            """
            data = desk
            name = READ7
            proxy = http://desk:s3cret%%2Dword@127.0.0.1:%d
            emulate = gamma2.2
            emulate-reading-seconds = 0
            warning-seconds = 0.05
            """
                .formatted(proxyPort));
    Path download = Files.copy(hospital.authority.certificate(), folder.resolve("download.pem"));
    Cli.Result enrolled =
        Cli.run(
            "daemon",
            "--config",
            configuration,
            "enrol",
            "--server",
            hospital.grpc(),
            "--ca",
            download,
            "--code",
            code.out().strip());
    assertThat(enrolled.status()).as(enrolled.err()).isZero();
    Files.delete(download);

    ConfigFile file = new ConfigFile();
    file.read(configuration);
    try (Connection services = Connection.inProcess();
        Daemon daemon = Daemon.start(Settings.of(file), services.channel())) {
      String display = Commands.displayId(central, "READ7");
      Commands.await(
          central, Commands.order(central, display, FleetTask.Kind.VERIFY), FleetTask.Status.DONE);
      Eventually.holds(
          () ->
              assertThat(postfix.delivered())
                  .anySatisfy(
                      mail ->
                          assertThat(mail)
                              .contains(
                                  "using TLSv1.3",
                                  "READ7",
                                  "test failed",
                                  hospital.url() + "/displays/" + display)));
      Commands.await(
          central,
          Commands.order(central, display, FleetTask.Kind.CALIBRATE),
          FleetTask.Status.DONE);
      Eventually.holds(() -> assertThat(Commands.state(central, display).getMayRead()).isTrue());
      Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());
      assertThat(
              Cli.run(
                      "fleet",
                      "check-link",
                      "add",
                      display,
                      "--reader",
                      "Kim",
                      "--data",
                      folder.resolve("data"))
                  .out())
          .startsWith(hospital.url() + "/");

      Thread.sleep(IDLE.toMillis());
      assertThat(hospital.accessLog())
          .content(UTF_8)
          .contains("Enrolment/Enrol")
          .doesNotContain("Workstations/Connect");
    }
    assertThat(tinyproxy.output()).contains("CONNECT " + hospital.grpc());
  }

  @Test
  void aCommandObeysHttpsProxyAndSaysThatItsPasswordIsRefused() throws IOException {
    // A name that is not loopback by its look, since loopback never goes through a proxy.
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 qa.invalid\n");
    ProcessBuilder command =
        Cli.process(
            "fleet",
            "list",
            "--server",
            "qa.invalid:" + hospital.port(),
            "--ca",
            hospital.authority.certificate());
    command.command().add(1, "-Djdk.net.hosts.file=" + hosts);
    command.environment().clear();
    command.environment().put("HTTPS_PROXY", "http://desk:mistaken@127.0.0.1:" + proxyPort);
    assertThat(Programs.run(command).err())
        .contains("The proxy wants a user name and password")
        .doesNotContain("mistaken");
    command.environment().put("NO_PROXY", ".invalid");
    assertThat(Programs.run(command).err()).contains("Its certificate was refused", "qa.invalid");
  }

  @Test
  void aRequestThatTheProxyFindsTooLargeIsNamedAsSuch() {
    assertThat(
            Cli.run(
                    "check",
                    Needs.checkout().resolve("examples/readings.csv"),
                    "--server",
                    hospital.refusingAsTooLarge(),
                    "--ca",
                    hospital.authority.certificate())
                .err())
        .contains("too large", "client_max_body_size");
  }
}
