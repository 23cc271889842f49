package org.isolume.integration.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.net.CookieManager;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Forms and buttons, sent as a signed-in browser sends them. */
class DashboardFormsTest {
  private static final Path READINGS = Needs.checkout().resolve("examples/readings.csv");
  private static Product product;

  private final HttpClient browser =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .followRedirects(HttpClient.Redirect.NORMAL)
          .build();

  @BeforeAll
  static void start(@TempDir Path data) {
    product = Product.start(data);
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void roomLightByHandFailsADisplayWhoseAlertCanBeAcknowledged() throws Exception {
    signIn("admin", Product.PASSWORD);
    String display = display("lit");
    RecordRunRequest.Builder run = RecordRunRequest.newBuilder().setDisplayId(display);
    run.getInputBuilder()
        .getFileBuilder()
        .setContent(ByteString.copyFrom(Files.readAllBytes(READINGS)));
    HistoryGrpc.newBlockingStub(product.inside()).recordRun(run.build());
    assertThat(post("/displays/" + display + "/light", "lux", "500")).contains("500 lux, is above");
    AlertsGrpc.AlertsBlockingStub alerts = AlertsGrpc.newBlockingStub(product.inside());
    Supplier<Stream<Alert>> open =
        () ->
            alerts
                .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(display).build())
                .getAlertsList()
                .stream();
    Eventually.holds(() -> assertThat(open.get()).isNotEmpty());
    post("/alerts/" + open.get().findFirst().orElseThrow().getId() + "/acknowledge");
    assertThat(open.get().map(Alert::getAcknowledgedBy)).contains("admin");
  }

  @Test
  void aSettingsPageFromBeforeAFaultDoesNotClearItAndASwapEndsThePass() throws Exception {
    signIn("admin", Product.PASSWORD);
    String path = "/displays/" + display("edited");
    post(
        path + "/runs",
        "pasted",
        "Measured "
            + LocalDate.now(ZoneOffset.UTC).minusDays(1)
            + "\n"
            + Files.readString(READINGS));
    String opened = version(get(path + "/settings"));
    post(
        path + "/settings",
        "version",
        opened,
        "name",
        "edited",
        "use",
        "diagnostic",
        "serial",
        "S1",
        "fault",
        "Flickers");

    assertThat(post(path + "/settings", "version", opened, "name", "renamed", "use", "diagnostic"))
        .contains("renamed", "S1", "A fault is reported: Flickers");
    assertThat(
            post(
                path + "/settings",
                "version",
                version(get(path + "/settings")),
                "name",
                "renamed",
                "use",
                "diagnostic",
                "serial",
                "S2"))
        .contains("not known to be fit to read on")
        .doesNotContain("Flickers");
  }

  @Test
  void anOldFileIsOverdueAndItsRunCanBeTheBaselineOrBeVoided() throws Exception {
    signIn("admin", Product.PASSWORD);
    String path = "/displays/" + display("old");
    String run =
        post(path + "/runs", "pasted", "Measured 2019-03-04\n" + Files.readString(READINGS));

    assertThat(run).contains("Test of 2019-03-04");
    assertThat(post(action(run, "baseline")))
        .contains("Its test was due on 2019-04-23")
        .containsPattern("(?s)Baseline.{1,200}2019-03-04");
    assertThat(
            post(
                path + "/void",
                "run",
                first("/runs/([^/]+)/baseline", run),
                "reason",
                "Another <display>"))
        .contains("Another &lt;display&gt;");
    assertThat(get(path)).contains("It has no test on record.").doesNotContain("2019-03-04");
  }

  @Test
  void aPolicyPageSetsRequiredTestsAndChangeLimits() throws Exception {
    signIn("admin", Product.PASSWORD);
    String page =
        post(
            "/policies/office",
            "version",
            version(get("/policies/office")),
            "uniformity",
            "365",
            "light",
            "90",
            "grace",
            "30",
            "change-white-point",
            "0.005");

    assertThat(page).contains("365 days", "90 days", "at most 0.005", "value=\"30\"");
  }

  private static String version(String page) {
    return first("name=\"version\" value=\"(\\d+)\"", page);
  }

  @Test
  void routesAndSchedulesAreAddedAndDeleted() throws Exception {
    signIn("admin", Product.PASSWORD);
    String routes =
        post(
            "/admin/alert-routes",
            "name",
            "Tickets",
            "to",
            product.http("/health").toString(),
            "states",
            "failed");
    assertThat(routes).contains("Tickets");
    assertThat(post(action(routes, "delete"))).contains("Alerts are sent nowhere.");
    String schedules = post("/schedules", "name", "Monthly", "kind", "verify", "days", "30");
    assertThat(post(action(schedules, "delete"))).contains("No schedules.");
    String one = display("scheduled alone");
    assertThat(get("/schedules?display=" + one)).contains("scheduled alone");
    assertThat(post("/schedules", "name", "Weekly", "kind", "verify", "days", "7", "display", one))
        .contains("scheduled alone");
  }

  @Test
  void pastedReadingsAreAnalyzedAndUniformityIsShown() throws Exception {
    signIn("admin", Product.PASSWORD);
    String display = display("uneven");
    assertThat(post("/displays/" + display + "/analysis", "pasted", Files.readString(READINGS)))
        .contains("255 realized");
    RecordRunRequest.Builder run = RecordRunRequest.newBuilder().setDisplayId(display);
    for (int spot = 1; spot <= 9; spot++) {
      run.getInputBuilder()
          .getMeasurementsBuilder()
          .addUniformityBuilder()
          .setSpotValue(spot)
          .setLuminance(spot == 1 ? 150 : 250)
          .getDriveBuilder()
          .setRed(0.8)
          .setGreen(0.8)
          .setBlue(0.8);
    }
    assertThat(
            get(
                "/runs/"
                    + HistoryGrpc.newBlockingStub(product.inside())
                        .recordRun(run.build())
                        .getRun()
                        .getId()))
        .containsPattern("(?s)Uniformity.*204.*50");
  }

  @Test
  void aSurveyShowsEveryDisplayAndOffersItsReports() throws Exception {
    product.account("surveyor", Role.ROLE_VIEWER);
    signIn("surveyor", Product.PASSWORD);
    assertThat(get("/survey/template.xlsx")).startsWith("PK");
    String page =
        post("/survey", "pasted", Files.readString(READINGS.resolveSibling("survey.csv")));
    assertThat(page).contains("5 displays: 2 FAIL, 3 PASS.", "CT console");
    String form = page.substring(page.indexOf("action=\"/survey/report\""));
    String request = first("name=\"request\"[^>]* value=\"([^\"]*)\"", form).replace("&#x3D;", "=");
    assertThat(post("/survey/report", "request", request, "format", "pdf")).startsWith("%PDF");
    assertThat(post("/survey/report", "request", request, "format", "xlsx")).startsWith("PK");
  }

  @Test
  void aBackupIsDownloadedAndTheQueuesRetried() throws Exception {
    signIn("admin", Product.PASSWORD);
    assertThat(post(action(get("/admin/archive"), "backup"))).startsWith("PK");
    assertThat(post("/dicom-queues/retry")).contains("Presentation states");
  }

  @Test
  void aChangedPasswordSignsIn() throws Exception {
    product.account("changer", Role.ROLE_VIEWER);
    signIn("changer", Product.PASSWORD);
    post(
        "/account",
        "current",
        Product.PASSWORD,
        "new",
        "another long phrase",
        "again",
        "another long phrase");
    assertThat(get("/")).doesNotContain("Sign out");
    assertThat(signIn("changer", "another long phrase")).contains("Sign out");
  }

  private static String display(String name) {
    return InventoryGrpc.newBlockingStub(product.inside())
        .saveDisplay(
            FleetDisplay.newBuilder().setName(name).setReflectionCoefficient(0.005).build())
        .getId();
  }

  private static String action(String page, String end) {
    return first("action=\"([^\"]*/" + end + ")\"", page);
  }

  private static String first(String pattern, String page) {
    return Pattern.compile(pattern)
        .matcher(page)
        .results()
        .map(found -> found.group(1))
        .findFirst()
        .orElse("");
  }

  private String signIn(String name, String password) throws Exception {
    return post("/sign-in", "name", name, "password", password);
  }

  private String get(String path) throws Exception {
    return send(HttpRequest.newBuilder(product.http(path)));
  }

  private String post(String path, String... namesAndValues) throws Exception {
    StringBuilder form =
        new StringBuilder(
            "csrf="
                + URLEncoder.encode(first("name=\"csrf\" value=\"([^\"]*)\"", get("/")), UTF_8));
    for (int i = 0; i < namesAndValues.length; i += 2) {
      form.append('&')
          .append(namesAndValues[i])
          .append('=')
          .append(URLEncoder.encode(namesAndValues[i + 1], UTF_8));
    }
    return send(
        HttpRequest.newBuilder(product.http(path))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form.toString())));
  }

  private String send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> page =
        browser.send(
            request.header("Accept", "text/html").build(), HttpResponse.BodyHandlers.ofString());
    assertThat(page.statusCode())
        .as("%s: %s", page.uri(), first("(?s)(<main.*)", page.body()))
        .isEqualTo(200);
    return page.body();
  }
}
