package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.daemon.service.LocalServer;
import org.isolume.integration.serve.Product;
import org.isolume.rpc.Channels;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetTask;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.MeasurePatchesRequest;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.RunReadingsRequest;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.VideoLutState;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon with an emulated display, against all of {@code isolume serve}. */
class DaemonTest {
  @TempDir static Path server;
  private static Product central;
  private static Connection services;

  @TempDir Path folder;
  private Commands commands;
  private String name;
  private Daemon daemon;
  private Settings settings;

  @BeforeAll
  static void serve() {
    central = Product.start(server);
    services = Connection.inProcess();
  }

  @AfterAll
  static void stopServing() {
    central.close();
    services.close();
  }

  @BeforeEach
  void prepare() {
    commands = new Commands(folder.resolve("data"));
    name = "desk-" + UUID.randomUUID();
  }

  @AfterEach
  void stop() {
    if (daemon != null) {
      daemon.close();
    }
  }

  @Test
  void aTaskFromCentralQaMakesADisplayCompliantAndAWipedDesktopGetsItBack() {
    String display = join("emulate-lux=15", "reflection=0.005");
    FleetTask task =
        Commands.await(
            central,
            Commands.order(central, display, FleetTask.Kind.CALIBRATE),
            FleetTask.Status.DONE);
    Eventually.holds(
        () ->
            assertThat(Commands.state(central, display).getLut().getCalibrationRunId())
                .isEqualTo(task.getRunId()));
    DisplayState state = Commands.state(central, display);
    assertThat(state.getMayRead()).as("%s", state.getReasonsList()).isTrue();
    assertThat(state.getIlluminanceLux()).isCloseTo(15, within(0.1));
    assertThat(state.getLastRun().getAmbient().getReflectedLuminance())
        .isCloseTo(0.075, within(0.001));
    assertThat(state.getLastRun().getMeter().getEmulated()).isTrue();
    assertThat(state.getLastRun().getLiveReadings()).isGreaterThan(30);

    wipe("lux=15", "reflection=0.005");
    assertThat(commands.run("verify", "--now").status()).isEqualTo(ExitStatus.FAILED);
    enrolAgain(state);
    Eventually.holds(
        () ->
            assertThat(commands.run("status").out())
                .contains("The calibration is loaded.", "PASS"));
    assertThat(commands.run("verify", "--now").status()).isZero();
    Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());
    assertThat(Commands.state(central, display).getMayRead()).isTrue();
  }

  @Test
  void centralQaJudgesTheTableThatFollowsTheRoomAndSaysThatItIsPredicted() {
    String display = join("emulate-lux=2", "reflection=0.01");
    assertThat(commands.run("calibrate", "--now", "--grid", 5).status()).isZero();
    daemon.close();
    start(
        "emulate-lux=35",
        "reflection=0.01",
        "follow-room=true",
        "follow-room-minutes=0.002",
        "room-light-seconds=0.05");

    Eventually.holds(
        () ->
            assertThat(Commands.state(central, display).getLut().getDerived().getJudgedCentrally())
                .isTrue());
    DisplayState state = Commands.state(central, display);
    assertThat(state.getMayRead()).as("%s", state.getReasonsList()).isTrue();
    assertThat(state.getReasonsList().toString()).contains("is predicted from that test");
  }

  @Test
  void aVerificationThatIsCancelledOnItsWayToAFailureFailsTheDisplay() {
    String display = join("emulate-reading-seconds=0.25");
    Cli.run(
        "fleet",
        "import",
        Needs.checkout().resolve("examples/readings.csv"),
        "--display",
        display,
        "--at",
        "now",
        "--data",
        server);
    assertThat(Commands.state(central, display).getMayRead()).isTrue();
    String task = Commands.order(central, display, FleetTask.Kind.VERIFY);
    RunReadingsRequest run =
        RunReadingsRequest.newBuilder()
            .setRunId(Commands.await(central, task, FleetTask.Status.RUNNING).getRunId())
            .build();
    Eventually.holds(
        () ->
            assertThat(
                    HistoryGrpc.newBlockingStub(central.inside())
                        .listRunReadings(run)
                        .getReadingsList()
                        .stream()
                        .map(live -> live.getReading().getDrive())
                        .distinct())
                .hasSizeGreaterThan(4));
    cancel(task);
    Commands.await(central, task, FleetTask.Status.CANCELLED);

    DisplayState state = Commands.state(central, display);
    assertThat(state.getStatus()).isEqualTo(DisplayState.Status.FAILED);
    assertThat(state.getLastRun().getStatus()).isEqualTo(FleetRun.Status.ABORTED);
  }

  @Test
  void aTaskWaitsForThePersonAtTheScreenWhoCanPutItOff() {
    String display = join("unattended=false", "warning-seconds=600", "put-off-minutes=0.02");
    String task = Commands.order(central, display, FleetTask.Kind.VERIFY);
    Eventually.holds(() -> assertThat(commands.run("put-off").status()).isZero());
    assertThat(Commands.await(central, task, FleetTask.Status.PUT_OFF).getRunId()).isEmpty();
    Eventually.holds(() -> assertThat(commands.run("start-now").status()).isZero());
    Commands.await(central, task, FleetTask.Status.DONE);
    assertThat(Commands.state(central, display).getStatus()).isEqualTo(DisplayState.Status.FAILED);
  }

  @Test
  void aWarningThatNobodyAnswersTakesNoScreenAndItsTaskCanBeCancelled() {
    String task = Commands.order(central, join("unattended=false"), FleetTask.Kind.VERIFY);
    assertThat(Commands.await(central, task, FleetTask.Status.PUT_OFF).getUpdate().getDetail())
        .contains("Nobody answered");
    cancel(task);
    assertThat(Commands.await(central, task, FleetTask.Status.CANCELLED).getRunId()).isEmpty();
  }

  @Test
  void aCalibrationMadeOfflineOutlivesOneThatFailsAndOneThatIsCancelled() {
    start();
    assertThat(commands.run("calibrate", "--now", "--grid", 5).out())
        .contains("PASS", "The calibration is in use.");
    Cli.Result dim = commands.run("calibrate", "--now", "--max-luminance", 100, "--grid", 5);
    assertThat(dim.status()).isEqualTo(ExitStatus.FAILED);
    assertThat(commands.run("status").out()).containsSubsequence("FAIL", "PASS");
    assertThat(dim.out()).contains("The previous table is back.");
    assertThat(commands.run("verify", "--now").status()).isZero();
    daemon.close();
    String display = join("emulate-reading-seconds=60");
    String task = Commands.order(central, display, FleetTask.Kind.CALIBRATE);
    Commands.await(central, task, FleetTask.Status.RUNNING);
    assertThat(commands.run("verify", "--now").err()).contains("The screen is busy");
    cancel(task);
    Commands.await(central, task, FleetTask.Status.CANCELLED);
    Eventually.holds(() -> assertThat(daemon.status().getActivity()).isEmpty());
    assertThat(daemon.status().getDisplays(0).getLut().getState())
        .isEqualTo(VideoLutState.VIDEO_LUT_STATE_LOADED);
    DisplayState state = Commands.state(central, display);
    assertThat(state.getMayRead()).as("%s", state.getReasonsList()).isTrue();
  }

  @Test
  void aCsdfCalibrationIsVerifiedThroughItsLinkAlsoAfterAWipe() {
    String display = join();
    Cli.Result result = commands.run("calibrate", "--now", "--target", "csdf", "--grid", 18);
    assertThat(result.status()).as(result.out() + result.err()).isZero();
    assertThat(commands.run("verify", "--now").out()).startsWith("PASS").contains("link.icc");
    Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());

    wipe();
    enrolAgain(Commands.state(central, display));
    Eventually.holds(() -> assertThat(commands.run("status").out()).contains("as the CSDF's"));
    assertThat(commands.run("verify", "--now").out()).startsWith("PASS").contains("link.icc");
  }

  @Test
  void theMeasurementServiceReadsPatchesForWhoeverHasItsToken() {
    start("emulate=gamma2.2,gamma1.8");
    DriveLevel gray = DriveLevel.newBuilder().setRed(0.6).setGreen(0.6).setBlue(0.6).build();
    MeasurePatchesRequest request =
        MeasurePatchesRequest.newBuilder().setDisplay("EMU-2").addPatches(gray).build();
    ManagedChannel owner = LocalServer.dial(settings);
    ManagedChannel stranger = Channels.open(daemon.address(), null, "guess");
    try {
      var service = MeasurementGrpc.newBlockingStub(owner);
      assertThat(service.measurePatches(request).getReadingsList())
          .filteredOn(reading -> reading.getDrive().equals(gray))
          .first()
          .satisfies(
              it ->
                  assertThat(it.getLuminance())
                      .isCloseTo(0.6 + 599.4 * Math.pow(0.6, 1.8), within(3.0)));
      assertThatThrownBy(
              () ->
                  service.measurePatches(
                      request.toBuilder().addPatches(gray.toBuilder().setRed(2)).build()))
          .hasMessageStartingWith("INVALID_ARGUMENT: Patch 2");
      assertThatThrownBy(() -> MeasurementGrpc.newBlockingStub(stranger).measurePatches(request))
          .hasMessageStartingWith("UNAUTHENTICATED");
    } finally {
      owner.shutdownNow();
      stranger.shutdownNow();
    }
    assertThat(daemon.address()).startsWith("127.0.0.1:");
  }

  @Test
  void mistakesGetOneClearMessage() {
    assertThat(commands.run("status").err()).contains("No daemon is running");
    assertThat(commands.run("enrol", "--server", central.grpc(), "--code", "wrong").status())
        .isEqualTo(ExitStatus.BAD_INPUT);
    start("emulate=gsdf,gsdf");
    assertThat(commands.run("--emulate", "gsdf").err()).contains("already running");
    assertThat(commands.run("verify").err()).contains("Choose the monitor with --screen: 1 (EMU-1");
    assertThat(commands.run("visual-test", "weekly", "--screen", 1).err())
        .contains("no guided test 'weekly'");
    assertThat(commands.run("show", "TG18-XY").err()).contains("No pattern is called");
    assertThat(commands.run("put-off").err()).contains("no warning");
    assertThat(commands.run("init", folder.resolve("d.conf")).status()).isZero();
    assertThat(commands.run("init", folder.resolve("d.conf")).err()).contains("is there already");
  }

  private void wipe(String... more) {
    daemon.close();
    commands = new Commands(folder.resolve("wiped"));
    start(more);
  }

  private void enrolAgain(DisplayState state) {
    String code =
        Cli.run(
                "enrolment",
                "--data",
                server,
                "--workstation",
                state.getDisplay().getWorkstationId())
            .out();
    assertThat(commands.run("enrol", "--server", central.grpc(), "--code", code).status()).isZero();
  }

  private String join(String... more) {
    commands.enrol(central, name);
    start(more);
    return Commands.displayId(central, name);
  }

  private void start(String... more) {
    ConfigFile file = new ConfigFile();
    file.set("data", commands.data().toString());
    file.set("name", name);
    Stream.concat(
            Stream.of("emulate=gamma2.2", "emulate-reading-seconds=0", "warning-seconds=0.05"),
            Arrays.stream(more))
        .map(setting -> setting.split("=", 2))
        .forEach(parts -> file.set(parts[0], parts[1]));
    settings = Settings.of(file);
    daemon = Daemon.start(settings, services.channel());
  }

  private static void cancel(String task) {
    assertThat(
            TasksGrpc.newBlockingStub(central.inside())
                .cancelTask(CancelTaskRequest.newBuilder().setTaskId(task).build())
                .getId())
        .isEqualTo(task);
  }
}
