package org.isolume.integration.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.integration.compatibility.StoredSample.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Postgres;
import org.isolume.testing.Programs;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.Role;
import org.isolume.v1.Verdict;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each unpacked release that {@code ISOLUME_RELEASED} names together with today's code. */
@EnabledIfEnvironmentVariable(named = "ISOLUME_RELEASED", matches = ".+")
@ParameterizedClass
@MethodSource("releases")
class ReleasedProgramsTest {
  private static final Path READINGS = Needs.checkout().resolve("examples/readings.csv");
  private static final String DISPLAY = "Room 3 left";
  private static final String DAY = "2026-03-02";

  @Parameter Path release;
  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  static List<Path> releases() {
    return Arrays.stream(System.getenv("ISOLUME_RELEASED").split(":")).map(Path::of).toList();
  }

  @AfterEach
  void stopWhatWasStarted() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void theReleasedCommandLineWorksAgainstTodaysServer() {
    try (Product product = Product.start(folder.resolve("data"))) {
      List<String> server =
          List.of("--server", product.grpc(), "--token", product.token(Role.ROLE_ADMINISTRATOR));
      assertThat(succeed(released(server, "check", READINGS))).contains("PASS");
      Path calibration = folder.resolve("calibration");
      succeed(released(server, "profile", READINGS, "--grid", 2, "--out", calibration));
      assertThat(calibration.resolve("lut.csv")).isNotEmptyFile();
      succeed(released(server, "fleet", "import", READINGS, "--display", DISPLAY, "--at", DAY));
      assertThat(succeed(released(server, "fleet", "list"))).contains(DISPLAY);
      assertThat(state(product, DISPLAY).getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
      succeed(released(server, "fleet", "verify"));

      List<String> stranger = List.of("--server", product.grpc(), "--token", "wrong");
      Programs.Result refused = Programs.run(released(stranger, "fleet", "list"));
      assertThat(refused.status()).isNotZero();
      assertThat(refused.err()).containsIgnoringCase("token");
    }
  }

  @Test
  void theReleasedDaemonReportsToTodaysServerAndTodaysDaemonSendsWhatItLeft() throws Exception {
    Path data = folder.resolve("data");
    List<Object> daemon = List.of("--data", folder.resolve("daemon"), "--set", "name=READ4");
    Process running;
    String address;
    DisplayState calibrated;
    try (Product product = Product.start(data)) {
      address = product.grpc();
      String code = product.enrolmentCode();
      succeed(released(daemon, "daemon", "enrol", "--server", address, "--code", code));
      running =
          start(
              released(
                  daemon, "daemon", "--emulate", "gamma2.2", "--set", "emulate-reading-seconds=0"),
              "The daemon is running");
      succeed(released(daemon, "daemon", "calibrate", "--now", "--grid", 2));
      Eventually.holds(
          () -> {
            assertThat(state(product, "READ4").hasCalibration()).isTrue();
            assertThat(state(product, "READ4").getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
          });
      calibrated = state(product, "READ4");
    }

    // With the server down, this run stays in the spool.
    succeed(released(daemon, "daemon", "verify", "--now"));
    stop(running);

    String port = address.substring(address.lastIndexOf(':') + 1);
    try (Connection services = Connection.inProcess();
        Daemon upgraded = StoredSample.daemon(folder, services)) {
      assertThat(upgraded.status().getSpooledEvents()).isGreaterThan(18);
      try (Product product = Product.start(data, "--grpc-port", port)) {
        Eventually.holds(() -> assertThat(upgraded.status().getSpooledEvents()).isZero());
        DisplayState verified = state(product, "READ4");
        assertThat(verified.getCalibration()).isEqualTo(calibrated.getCalibration());
        assertThat(verified.getLastRun().getId()).isNotEqualTo(calibrated.getLastRun().getId());
        assertThat(verified.getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
      }
    }
    assertThat(folder.resolve("daemon/spool/refused")).doesNotExist();
  }

  @Test
  void aDataFolderAndABackupThatTheReleasedServerMadeOpenToday() throws Exception {
    Path data = folder.resolve("data");
    Path backup = folder.resolve("backup.zip");
    List<Object> local = List.of("--data", data);
    Process server =
        start(
            released(local, "serve", "--grpc-port", 0, "--http-port", 0, "--dicom-port", 0),
            "Dashboard: ");
    succeed(released(local, "fleet", "import", READINGS, "--display", DISPLAY, "--at", DAY));
    String token =
        succeed(released(local, "token", "add", "qa", "--role", "administrator")).strip();
    succeed(released(local, "fleet", "backup", backup));
    stop(server);

    Path restored = folder.resolve("restored");
    succeed("fleet", "restore", backup, "--data", restored);
    for (Path each : List.of(data, restored)) {
      try (Product product = Product.start(each)) {
        assertThat(state(product, DISPLAY).getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
        succeed("fleet", "verify", "--server", product.grpc(), "--token", token);
      }
    }
  }

  /** As in a rolling upgrade. The released replica cannot know that it has been superseded. */
  @Test
  void aReleasedReplicaThatRunsOnThroughTodaysMigrationLosesNothing() throws Exception {
    String database = Postgres.shared().newDatabase() + "?password=" + Postgres.PASSWORD;
    int port = Listener.freePort();
    Path data = folder.resolve("old");
    start(
        released(
            List.of("--data", data, "--database", database),
            "serve",
            "--grpc-port",
            port,
            "--http-port",
            0),
        "Dashboard: ");
    List<String> old =
        List.of(
            "--server",
            "127.0.0.1:" + port,
            "--token",
            Files.readString(data.resolve("token")).strip());
    succeed(released(old, "fleet", "import", READINGS, "--display", "Before", "--at", DAY));

    try (Product product = Product.start(folder.resolve("new"), "--database", database)) {
      succeed(released(old, "fleet", "import", READINGS, "--display", "During", "--at", DAY));
      for (String display : List.of("Before", "During")) {
        Eventually.holds(
            () ->
                assertThat(state(product, display).getLastRun().getVerdict())
                    .isEqualTo(Verdict.PASS));
      }
      succeed(
          "fleet",
          "verify",
          "--server",
          product.grpc(),
          "--token",
          product.token(Role.ROLE_ADMINISTRATOR));
    }
  }

  private static DisplayState state(Product product, String query) {
    var found =
        FleetGrpc.newBlockingStub(product.inside())
            .listDisplays(ListDisplaysRequest.newBuilder().setQuery(query).build())
            .getDisplaysList();
    assertThat(found).hasSize(1);
    return found.get(0).getState();
  }

  /** A command of the release, which sees none of the user's settings and folders. */
  private ProcessBuilder released(List<?> flags, Object... words) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.home=" + folder));
    command.add("-jar");
    command.add(release.resolve("isolume.jar").toString());
    Arrays.stream(words).map(String::valueOf).forEach(command::add);
    flags.stream().map(String::valueOf).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(ISOLUME|XDG)_.*"));
    return builder;
  }

  private Process start(ProcessBuilder command, String ready) throws IOException {
    Path log = Files.createTempFile(folder, "output", ".log");
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    started.add(process);
    Eventually.holds(
        () -> {
          if (process.isAlive()) {
            assertThat(log).content().contains(ready);
          }
        });
    assertThat(log).content().contains(ready);
    return process;
  }

  private static void stop(Process process) throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
  }
}
