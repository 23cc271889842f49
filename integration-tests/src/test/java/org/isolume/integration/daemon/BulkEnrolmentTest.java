package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.daemon.service.DaemonSupervisor;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.DisplayState;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListEnrolmentsRequest;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.RevokeEnrolmentRequest;
import org.isolume.v1.Role;
import org.isolume.v1.Site;
import org.isolume.v1.Verdict;
import org.isolume.v1.WhoAmIRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One code for many computers, and one enrolment for all the users of each. */
class BulkEnrolmentTest {
  /** An authority that cannot be read keeps a daemon from dialling at all. */
  private static final String OFFLINE = "ca=missing.pem";

  @TempDir static Path data;
  private static Product central;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    central = Product.start(data);
    for (String name : List.of("North", "South", "East")) {
      InventoryGrpc.newBlockingStub(central.inside())
          .saveSite(Site.newBuilder().setId(name + "-id").setName(name).build());
    }
  }

  @AfterAll
  static void stop() {
    central.close();
  }

  @Test
  void fiveHundredDaemonsEnrolAtOnceOnACodeForFiveHundredAndTheNextIsRefused() throws Exception {
    String code = enrolment("--uses", 500, "--site", "north").out().strip();
    CyclicBarrier together = new CyclicBarrier(500);
    List<Callable<Credentials>> daemons =
        IntStream.range(0, 500)
            .<Callable<Credentials>>mapToObj(
                i ->
                    () -> {
                      together.await();
                      return enrol("rad-" + i, code);
                    })
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(500);
    try {
      for (Future<Credentials> each : threads.invokeAll(daemons)) {
        assertThat(each.get().token()).isNotEmpty();
      }
    } finally {
      threads.shutdownNow();
    }

    assertThatThrownBy(() -> enrol("rad-500", code))
        .hasMessageContainingAll("UNAUTHENTICATED", "used up", "500");
    assertThat(workstations("North-id"))
        .hasSize(500)
        .allMatch(each -> each.getRoomName().equals("Newly enrolled"))
        .extracting(FleetWorkstation::getName)
        .doesNotHaveDuplicates();
    assertThat(enrolment("list").out()).contains("500 of 500", "North").doesNotContain(code);
    assertWorks(Credentials.read(folder.resolve("rad-317")).orElseThrow());
  }

  @Test
  void aRevokedCodeEnrolsNoMoreAndAnotherSitesAdministratorCannotTouchIt() {
    var access = AccessGrpc.newBlockingStub(central.inside());
    CreateEnrolmentRequest request =
        CreateEnrolmentRequest.newBuilder().setUses(9).setSiteId("South-id").build();
    EnrolmentCode code = access.createEnrolment(request);
    Credentials first = enrol("first", code.getCode());

    var stranger =
        AccessGrpc.newBlockingStub(
            central.channel(
                access
                    .createToken(
                        CreateTokenRequest.newBuilder()
                            .setName("east")
                            .setRole(Role.ROLE_ADMINISTRATOR)
                            .addSites("East")
                            .build())
                    .getSecret()));
    String own = stranger.createEnrolment(request.toBuilder().setSiteId("East-id").build()).getId();
    assertThat(
            stranger.listEnrolments(ListEnrolmentsRequest.getDefaultInstance()).getEnrolmentsList())
        .extracting(EnrolmentCode::getId)
        .contains(own)
        .doesNotContain(code.getId());
    assertThatThrownBy(() -> stranger.createEnrolment(request))
        .hasMessageContaining("PERMISSION_DENIED");
    assertThatThrownBy(
            () ->
                stranger.revokeEnrolment(
                    RevokeEnrolmentRequest.newBuilder().setEnrolmentId(code.getId()).build()))
        .hasMessageContaining("PERMISSION_DENIED");

    assertThat(enrolment("revoke", code.getId()).out()).contains("after 1 of its 9 uses");
    assertThatThrownBy(() -> enrol("second", code.getCode())).hasMessageContaining("revoked");
    assertWorks(first);
    assertThat(enrolment().err()).contains("isolume daemon enrol --server " + central.grpc());
    assertThat(enrolment("--uses", 0).err()).contains("at least 1");
    assertThat(enrolment("--site", "West").err()).contains("no site", "West");
    assertThat(enrolment("--uses", 2, "--workstation", first.workstationId()).err())
        .contains("one use");
  }

  @Test
  void everyUserOfAComputerReportsAsOneWorkstationAndACloneDoesNot() throws Exception {
    Path computer = folder.resolve("etc");
    String code = enrolment("--uses", 5, "--site", "East").out().strip();
    String joining = "--server=" + central.grpc();
    String shared = "--set=computer-folder=" + computer;
    Commands root = new Commands(folder.resolve("root"));
    for (String said : List.of("Enrolled for every user", "Already enrolled")) {
      assertThat(
              root.run("enrol", "--computer", "--if-needed", shared, joining, "--code", code).out())
          .startsWith(said);
    }
    assertThat(Files.getPosixFilePermissions(computer.resolve("credentials.v1")))
        .contains(PosixFilePermission.OTHERS_READ)
        .doesNotContain(PosixFilePermission.OTHERS_WRITE);
    assertThat(root.run("enrol", shared, joining, "--code", code).err())
        .contains("enrolled for all its users");

    try (Connection services = Connection.inProcess()) {
      for (String user : List.of("ann", "bob")) {
        try (Daemon daemon = Daemon.start(settings(user, computer), services.channel())) {
          Eventually.holds(() -> assertThat(daemon.status().getConnected()).isTrue());
        }
      }
    }
    assertThat(workstations("East-id")).singleElement().matches(FleetWorkstation::getOnline);
    assertThat(Commands.displayId(central, "East")).isNotEmpty();

    Files.writeString(computer.resolve("host-name"), "the-master-image");
    assertThat(Credentials.of(settings("ann", computer))).isEmpty();
  }

  @Test
  void aFailureMadeOfflineReachesTheNextUserAndCentralQaAndAnOlderPassDoesNotUndoIt() {
    Path computer = folder.resolve("etc");
    try (Connection services = Connection.inProcess()) {
      // Before the computer is enrolled, Cy's own spool gets a pass.
      try (Daemon cy = Daemon.start(settings("cy", computer, "emulate=gsdf"), services.channel())) {
        assertThat(as("cy").run("verify", "--now").status()).isZero();
      }
      enrolComputer(computer, "shared");
      String display;
      try (Daemon ann =
          Daemon.start(settings("ann", computer, "emulate=gsdf"), services.channel())) {
        assertThat(as("ann").run("verify", "--now").status()).isZero();
        display = Commands.displayId(central, "shared");
        Eventually.holds(() -> assertThat(level(ann)).isEqualTo(DisplayFitness.Level.FIT));
        Eventually.holds(() -> assertThat(ann.status().getSpooledEvents()).isZero());
      }
      try (Daemon ann = Daemon.start(settings("ann", computer, OFFLINE), services.channel())) {
        assertThat(as("ann").run("verify", "--now").status()).isEqualTo(ExitStatus.FAILED);
      }
      assertThat(Commands.state(central, display).getMayRead()).isTrue();

      try (Daemon bob = Daemon.start(settings("bob", computer, OFFLINE), services.channel())) {
        assertThat(as("bob").run("status").out()).contains("It did not pass its last test.");
        assertThat(level(bob)).isEqualTo(DisplayFitness.Level.UNFIT);
      }
      for (String user : List.of("bob", "cy")) {
        try (Daemon next = Daemon.start(settings(user, computer), services.channel())) {
          Eventually.holds(() -> assertThat(next.status().getSpooledEvents()).isZero());
          assertThat(Commands.state(central, display).getStatus())
              .as(user)
              .isEqualTo(DisplayState.Status.FAILED);
          assertThat(level(next)).isEqualTo(DisplayFitness.Level.UNFIT);
        }
      }
      assertThat(
              HistoryGrpc.newBlockingStub(central.inside())
                  .listRuns(ListRunsRequest.newBuilder().setDisplayId(display).build())
                  .getRunsList())
          .extracting(FleetRun::getVerdict)
          .containsExactly(Verdict.FAIL, Verdict.PASS, Verdict.PASS);
    }
  }

  @Test
  void theDaemonOfTheDesktopThatIsShownDoesTheWork() {
    Path computer = folder.resolve("etc");
    AtomicReference<String> shown = new AtomicReference<>("ann");
    BlockingQueue<String> turns = new LinkedBlockingQueue<>();
    Consumer<String> next =
        user -> Eventually.holds(() -> assertThat(turns.poll()).isEqualTo(user));
    ExecutorService threads = Executors.newCachedThreadPool();
    try (Connection services = Connection.inProcess()) {
      Function<String, DaemonSupervisor> logIn =
          user -> {
            DaemonSupervisor supervisor =
                new DaemonSupervisor(
                    settings(user, computer), services.channel(), () -> shown.get().equals(user));
            Future<?> unused =
                threads.submit(
                    () -> {
                      supervisor.run(daemon -> turns.add(user));
                      return null;
                    });
            return supervisor;
          };
      try (DaemonSupervisor ann = logIn.apply("ann")) {
        next.accept("ann");
        enrolComputer(computer, "switching");
        next.accept("ann");
        shown.set("nobody knows");
        try (DaemonSupervisor bob = logIn.apply("bob")) {
          next.accept("bob");
          assertThat(as("ann").run("status").err()).contains("No daemon is running");
          shown.set("ann");
          next.accept("ann");
          shown.set("nobody knows");
          ann.close();
          next.accept("bob");
        }
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(turns).isEmpty();
  }

  @Test
  void thePagePrintsACommandThatWorksAsItStandsAndRevokesItsCode() {
    String page =
        Product.send(
                central
                    .request(Role.ROLE_ADMINISTRATOR, "/admin/enrolment")
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(BodyPublishers.ofString("uses=7&site=South-id&hours=2")))
            .body();
    Matcher command = Pattern.compile("isolume daemon (enrol [\\w .:-]+)").matcher(page);
    assertThat(command.find()).as(page).isTrue();
    Object[] words = command.group(1).split(" ", -1);
    assertThat(words).contains(central.grpc());
    assertThat(new Commands(folder.resolve("one")).run(words).out()).startsWith("Enrolled as");

    Matcher button =
        Pattern.compile("0 of 7.*?(/admin/enrolment/\\w+/revoke)", Pattern.DOTALL).matcher(page);
    assertThat(button.find()).isTrue();
    Product.send(
        central.request(Role.ROLE_ADMINISTRATOR, button.group(1)).POST(BodyPublishers.noBody()));
    assertThat(new Commands(folder.resolve("two")).run(words).err()).contains("revoked");
  }

  private Commands as(String user) {
    return new Commands(folder.resolve(user));
  }

  private static DisplayFitness.Level level(Daemon daemon) {
    return daemon.status().getDisplays(0).getFitness().getLevel();
  }

  private static void enrolComputer(Path computer, String name) {
    Credentials.enrolComputer(
        computer, named(name, computer), central.grpc(), null, central.enrolmentCode());
  }

  private static Settings named(String host, Path data) {
    ConfigFile file = new ConfigFile();
    file.set("name", host);
    file.set("data", data.toString());
    return Settings.of(file);
  }

  private Settings settings(String user, Path computer, String... more) {
    ConfigFile file = new ConfigFile();
    file.set("data", folder.resolve(user).toString());
    file.set("computer-folder", computer.toString());
    // One name with one monitor would be the same computer in every test.
    file.set("name", "pc-" + folder.getFileName());
    file.set("emulate", "gamma2.2");
    file.set("emulate-reading-seconds", "0");
    Stream.of(more).map(each -> each.split("=", 2)).forEach(each -> file.set(each[0], each[1]));
    return Settings.of(file);
  }

  /** The daemon's own enrolment, with a data folder and a connection for each. */
  private Credentials enrol(String host, String code) {
    return Credentials.enrol(named(host, folder.resolve(host)), central.grpc(), null, code);
  }

  private static void assertWorks(Credentials credentials) {
    assertThat(
            AccessGrpc.newBlockingStub(central.channel(credentials.token()))
                .whoAmI(WhoAmIRequest.getDefaultInstance())
                .getWorkstationId())
        .isEqualTo(credentials.workstationId());
  }

  private static List<FleetWorkstation> workstations(String siteId) {
    return InventoryGrpc.newBlockingStub(central.inside())
        .listWorkstations(
            ListWorkstationsRequest.newBuilder().setSiteId(siteId).setPageSize(1000).build())
        .getWorkstationsList();
  }

  private static Cli.Result enrolment(Object... words) {
    return Cli.run(
        Stream.of(Stream.of("enrolment"), Stream.of(words), Stream.of("--data", data))
            .flatMap(each -> each)
            .toArray());
  }
}
