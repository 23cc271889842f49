package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FindDisplayRequest;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetRun;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.Role;
import org.isolume.v1.Verdict;
import org.isolume.v1.WhoAmIRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Emulated daemons and a real server, through a restore, a re-imaging and merges. */
class RecoveryTest {
  @TempDir static Path folder;
  private static Path data;
  private static Product central;
  private static Connection services;

  @BeforeAll
  static void start() {
    data = folder.resolve("central");
    central = Product.start(data);
    services = Connection.inProcess();
  }

  @AfterAll
  static void stop() {
    services.close();
    central.close();
  }

  @Test
  void aRestoredServerGetsTheFailureThatItLacksFromTheDaemon() {
    Credentials.enrol(
        settings("disk", "rad-01", "gsdf"), central.grpc(), null, central.enrolmentCode());
    Path backup = folder.resolve("last-night.zip");
    String display;
    try (Daemon daemon = daemon("disk", "rad-01", "gsdf")) {
      display = Commands.displayId(central, "rad-01");
      assertThat(on("disk").run("verify", "--now").status()).isZero();
      awaitDelivery(daemon);
      fleet("backup", backup);
    }
    try (Daemon daemon = daemon("disk", "rad-01", "gamma2.2")) {
      assertThat(on("disk").run("verify", "--now").status()).isEqualTo(ExitStatus.FAILED);
      awaitDelivery(daemon);
      assertThat(Commands.state(central, display).getMayRead()).isFalse();

      String port = central.grpc().replaceFirst(".*:", "");
      central.close();
      data = folder.resolve("restored");
      fleet("restore", backup);
      assertThat(fleet("history", display, "--runs")).contains("PASS").doesNotContain("FAIL");
      central = Product.start(data, "--grpc-port", port);

      Eventually.holds(
          () ->
              assertThat(Commands.state(central, display).getStatus())
                  .isEqualTo(DisplayState.Status.FAILED));
      awaitDelivery(daemon);
    }
    assertThat(
            HistoryGrpc.newBlockingStub(central.inside())
                .listRuns(ListRunsRequest.newBuilder().setDisplayId(display).build())
                .getRunsList())
        .extracting(FleetRun::getVerdict)
        .containsExactly(Verdict.FAIL, Verdict.PASS);
  }

  @Test
  void aComputerThatIsReimagedWithTheBulkCodeStaysOneWorkstationWithItsCalibration() {
    String code =
        AccessGrpc.newBlockingStub(central.inside())
            .createEnrolment(CreateEnrolmentRequest.newBuilder().setUses(50).build())
            .getCode();
    Credentials old =
        Credentials.enrol(settings("old", "rad-02", "gamma2.2"), central.grpc(), null, code);
    String display;
    try (Daemon daemon = daemon("old", "rad-02", "gamma2.2")) {
      display = Commands.displayId(central, "rad-02");
      assertThat(on("old").run("calibrate", "--now", "--grid", 5).status()).isZero();
      awaitDelivery(daemon);
    }
    Credentials fresh =
        Credentials.enrol(settings("new", "rad-02", "gamma2.2"), central.grpc(), null, code);
    try (Daemon daemon = daemon("new", "rad-02", "gamma2.2")) {
      Eventually.holds(
          () -> assertThat(on("new").run("status").out()).contains("The calibration is loaded."));
      awaitDelivery(daemon);
      assertThat(Commands.displayId(central, "rad-02")).isEqualTo(display);
      Eventually.holds(() -> assertThat(Commands.state(central, display).getMayRead()).isTrue());
      assertThat(on("new").run("verify", "--now").status()).isZero();
    }
    assertThat(fleet("workstation", "list")).containsOnlyOnce("\nrad-02");
    Eventually.holds(() -> assertThat(speaksFor(fresh)).isEqualTo(old.workstationId()));
  }

  @Test
  void computersAreMergedAndPartedByThePrintedCommandsAndTheTokenGoesAlong() {
    fleet("workstation", "set", "RAD-03", "--ae-title", "RAD03");
    Credentials enrolled =
        Credentials.enrol(
            settings("third", "rad-03.example.org", "gsdf"),
            central.grpc(),
            null,
            central.enrolmentCode());
    try (Daemon daemon = daemon("third", "rad-03.example.org", "gsdf")) {
      assertThat(on("third").run("verify", "--now").status()).isZero();
      awaitDelivery(daemon);
      assertThat(mayRead("RAD03")).isFalse();

      assertThat(fleet(printed("same --workstations", enrolled.workstationId())))
          .contains("were merged as one computer");
      assertThat(speaksFor(enrolled)).isNotEqualTo(enrolled.workstationId());
      Eventually.holds(() -> assertThat(mayRead("RAD03")).isTrue());
      assertThat(on("third").run("verify", "--now").status()).isZero();
      awaitDelivery(daemon);

      assertThat(fleet(printed("undo --workstations", enrolled.workstationId())))
          .contains("are two computers");
      assertThat(speaksFor(enrolled)).isEqualTo(enrolled.workstationId());
      assertThat(mayRead("RAD03")).isFalse();
      assertThat(on("third").run("verify", "--now").status()).isZero();
      awaitDelivery(daemon);
      assertThat(Commands.state(central, Commands.displayId(central, "rad-03")).getMayRead())
          .isTrue();
    }
  }

  @Test
  void monitorsAreMergedOnThePageAndToldApartByCommand() {
    for (String name : List.of("Ward <1>", "Ward 2", "Ward 3", "Ward 4")) {
      fleet("display", name, "--add", "--serial", name.matches(".*[34]") ? "QR-70012" : "XY-31415");
    }
    assertThat(fleet(printed("different", id("Ward 3")))).contains("are two monitors");
    assertThat(fleet("merge", "list")).doesNotContain("Ward 3");
    assertThat(page())
        .contains("Ward &lt;1&gt; and Ward 2 may be one monitor")
        .doesNotContain("Ward 3");
    String pair = "&kind=display&one=" + id("Ward <1>") + "&other=" + id("Ward 2");
    post("decision=same" + pair);
    assertThat(page()).contains("Ward 2 are one monitor", "Undo the merge");
    post("decision=undo" + pair);
    assertThat(page()).doesNotContain("Ward 2");
  }

  private static String page() {
    return Product.send(central.request(Role.ROLE_PHYSICIST, "/merges")).body();
  }

  private static void post(String form) {
    Product.send(
        central
            .request(Role.ROLE_PHYSICIST, "/merges")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(BodyPublishers.ofString(form)));
  }

  private static String id(String name) {
    return FleetGrpc.newBlockingStub(central.inside())
        .findDisplay(FindDisplayRequest.newBuilder().setName(name).build())
        .getId();
  }

  /** The words of the command that the list prints for a record. */
  private static Object[] printed(String verb, String id) {
    List<String> lines =
        fleet("merge", "list")
            .lines()
            .filter(line -> line.contains("merge " + verb) && line.contains(id))
            .toList();
    assertThat(lines).hasSize(1);
    return lines.get(0).replace("isolume fleet", "").strip().split(" ", -1);
  }

  private static boolean mayRead(String aeTitle) {
    return FleetGrpc.newBlockingStub(central.inside())
        .getWorkstationState(GetWorkstationStateRequest.newBuilder().setAeTitle(aeTitle).build())
        .getMayRead();
  }

  private static String speaksFor(Credentials credentials) {
    return AccessGrpc.newBlockingStub(central.channel(credentials.token()))
        .whoAmI(WhoAmIRequest.getDefaultInstance())
        .getWorkstationId();
  }

  private static String fleet(Object... words) {
    Cli.Result result =
        Cli.run(
            Stream.of(Stream.of("fleet"), Stream.of(words), Stream.of("--data", data))
                .flatMap(each -> each)
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private static void awaitDelivery(Daemon daemon) {
    Eventually.holds(
        () ->
            assertThat(daemon.status())
                .matches(it -> it.getConnected() && it.getSpooledEvents() == 0));
  }

  private static Commands on(String disk) {
    return new Commands(folder.resolve(disk));
  }

  private static Daemon daemon(String disk, String host, String panel) {
    return Daemon.start(settings(disk, host, panel), services.channel());
  }

  private static Settings settings(String disk, String host, String panel) {
    ConfigFile file = new ConfigFile();
    file.set("data", folder.resolve(disk).toString());
    file.set("name", host);
    file.set("emulate", panel);
    file.set("emulate-reading-seconds", "0");
    return Settings.of(file);
  }
}
