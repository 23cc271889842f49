package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.Connection;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListEnrolmentsRequest;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.RevokeEnrolmentRequest;
import org.isolume.v1.Role;
import org.isolume.v1.Site;
import org.isolume.v1.WhoAmIRequest;
import org.isolume.v1.WorkstationInfo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One code for many computers, and one enrolment for all the users of each. */
class BulkEnrolmentTest {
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

  private Settings settings(String user, Path computer) {
    ConfigFile file = new ConfigFile();
    file.set("data", folder.resolve(user).toString());
    file.set("computer-folder", computer.toString());
    file.set("emulate", "gamma2.2");
    return Settings.of(file);
  }

  /** The daemon's own enrolment, with a data folder and a connection for each. */
  private Credentials enrol(String host, String code) {
    return Credentials.enrol(
        folder.resolve(host),
        central.grpc(),
        null,
        code,
        WorkstationInfo.newBuilder().setHostName(host).build());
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
