package org.isolume.integration.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.isolume.cli.demo.DemoFleet;
import org.isolume.core.pattern.DigitPattern;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriftForecast;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.Role;
import org.isolume.v1.StateCounts;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The dashboard over the demo's fleet. Each test that changes a display has one of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DashboardTest {
  private static final Pattern LINK = Pattern.compile("(?:href|src)=\"([^\"#]+)\"");

  private static final Pattern OTHER_DATE =
      Pattern.compile("\\b\\d\\d? (Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) \\d{4}");

  private Product product;

  @BeforeAll
  void start(@TempDir Path data) {
    product = Product.start(data, "--demo");
  }

  @AfterAll
  void stop() {
    product.close();
  }

  @Test
  void theDemoHasEveryStateAndIsAllLabelledEmulated() {
    StateCounts counts =
        FleetGrpc.newBlockingStub(product.inside())
            .listDisplays(ListDisplaysRequest.newBuilder().setQuery("panel").build())
            .getCounts();

    assertThat(
            List.of(
                counts.getCompliant(),
                counts.getMarginal(),
                counts.getFailed(),
                counts.getOverdue(),
                counts.getUnknown()))
        .doesNotContain(0);
    assertThat(counts.getEmulated()).isEqualTo(counts.getTotal());
    assertThat(get(path("RAD-03 left") + "/history.csv").body())
        .contains("\"Fail", "\"calibration\"");
    assertThat(get("/").body()).contains("come from an emulator");
  }

  @Test
  void everyKindOfLinkOfferedToAViewerWorksAndStaysOnTheServer() {
    assertThat(crawl(Role.ROLE_VIEWER))
        .contains("/displays/*/trend", "/runs/*", "/presentation-states/*", "/displays/*/what-if")
        .doesNotContain("/admin/accounts", "/displays/*/test");
  }

  @Test
  void everyKindOfLinkOfferedToAnAdministratorWorks() {
    assertThat(crawl(Role.ROLE_ADMINISTRATOR)).contains("/admin/audit", "/displays/*/settings");
  }

  /** Follows one link of each shape, and returns the shapes. */
  private Set<String> crawl(Role role) {
    return crawl(role, page -> {});
  }

  private Set<String> crawl(Role role, Consumer<String> eachPage) {
    Set<String> shapes = new HashSet<>();
    Deque<String> links = new ArrayDeque<>(List.of(path("RAD-02 left"), "/"));
    while (!links.isEmpty()) {
      String link = links.remove();
      assertThat(link).matches("/([^/].*)?");
      String shape =
          link.replaceAll(
                  "^/(displays|runs|tasks|workstations|presentation-states|patterns)/[^/?]+",
                  "/$1/*")
              .replaceAll("=[^&]*", "");
      // The studies' PDFs are slow, and are the bench's own.
      boolean skipped =
          shape.matches(".*/(what-if|analysis)\\.pdf")
              || (role != Role.ROLE_VIEWER && shape.matches(".*(\\.pdf|/files/.*|what-if)"));
      if (!skipped && shapes.add(shape)) {
        HttpResponse<String> page = Product.send(product.request(role, link));
        if (page.statusCode() == 303) {
          links.add(page.headers().firstValue("Location").orElseThrow());
          assertThat(links.getLast()).doesNotStartWith("/sign-in");
          continue;
        }
        assertThat(page.statusCode()).as("%s: %s", link, page.body()).isEqualTo(200);
        if (page.body().startsWith("<!doctype")) {
          assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
              .startsWith("default-src 'none'")
              .doesNotContain("unsafe");
          assertThat(page.body()).doesNotContain(" style=").doesNotContainPattern(OTHER_DATE);
          if (!shape.contains("?")) {
            eachPage.accept(link);
          }
          LINK.matcher(page.body())
              .results()
              .forEach(
                  found -> links.add(found.group(1).replace("&#x3D;", "=").replace("&amp;", "&")));
        }
      }
    }
    return shapes;
  }

  @Test
  void theSummaryCountsBySiteAndInThePast() {
    String page =
        get("/summary?use=modality").body().replaceAll("<[^>]+>", " ").replaceAll("\\s+", " ");
    LocalDate earlier =
        LocalDate.now(ZoneId.systemDefault()).withDayOfMonth(1).minusMonths(3).minusDays(1);

    assertThat(page)
        .contains("Main hospital 1 of 2 0 1 0 0 1", "Now 1 of 2", earlier + " 2 of 2 0 0 0 0 2")
        .doesNotContain("Breast centre 0");
  }

  @Test
  void theOverviewLeavesOutAForecastThatIsFarAhead() {
    long soon = Instant.now().plus(Duration.ofDays(90)).getEpochSecond();
    Map<Boolean, List<String>> far =
        FleetGrpc.newBlockingStub(product.inside())
            .listDisplays(ListDisplaysRequest.getDefaultInstance())
            .getDisplaysList()
            .stream()
            .filter(DisplayOverview::hasForecast)
            .map(DisplayOverview::getForecast)
            .collect(
                Collectors.partitioningBy(
                    each -> each.getCrossingAt().getSeconds() > soon,
                    Collectors.mapping(DriftForecast::getText, Collectors.toList())));

    assertThat(get("/").body())
        .doesNotContain(far.get(true))
        .containsAnyOf(far.get(false).toArray(String[]::new));
  }

  @Test
  void theFailingFigureAndItsPointsAreMarked() {
    String mended = get(path("RAD-03 left") + "/trend").body();
    String failed = get(path("RAD-03 left") + "?at=" + failureOfMended()).body();

    assertThat(mended).contains("Beyond the limit");
    assertThat(failed)
        .containsPattern("tile failed\">\\s*<span>Contrast error")
        .contains("fails: must be", "Failing step");
    assertThat(get(path("ED-01")).body()).contains("the room has 280 lux");
    assertThat(get(path("RAD-02 right")).body()).doesNotContain("tile failed", "Failing step");
  }

  /** Noon of the day before RAD-03 left was calibrated again. */
  private String failureOfMended() {
    long calibrated =
        FleetGrpc.newBlockingStub(product.inside())
            .getDisplayState(
                GetDisplayStateRequest.newBuilder().setDisplayId("demo-rad-03-left").build())
            .getCalibration()
            .getMadeAt()
            .getSeconds();
    return LocalDate.ofInstant(Instant.ofEpochSecond(calibrated), ZoneId.systemDefault())
            .minusDays(1)
        + "T12:00";
  }

  @Test
  void anActionOnManyDisplaysNamesThoseThatRefuseIt() {
    InventoryGrpc.InventoryBlockingStub inventory = InventoryGrpc.newBlockingStub(product.inside());
    List.of("spare-1", "spare-2")
        .forEach(
            id -> inventory.saveDisplay(FleetDisplay.newBuilder().setId(id).setName(id).build()));
    String both = "displays=spare-1,spare-2&action=";

    assertThat(post("/many-displays", both + "test").body())
        .contains("Accepted for 0 of 2", "has no daemon");
    assertThat(post("/many-displays", both + "change-the-use").statusCode()).isEqualTo(400);
    assertThat(post("/many-displays", "displays=spare-1,none&action=retire").statusCode())
        .isEqualTo(404);
    assertThat(post("/many-displays", both + "change-the-use&use=review").body())
        .contains("Accepted for 2 of 2");
    assertThat(get("/fleet.csv?q=spare&use=review").body()).contains("spare-1", "spare-2");
    post("/many-displays", both + "retire");
    assertThat(get("/fleet.csv?q=spare").body()).doesNotContain("spare-");
  }

  @Test
  void aSitesPhysicistNeitherCountsNorActsOnAnotherSitesDisplays() {
    String secret =
        AccessGrpc.newBlockingStub(product.inside())
            .createToken(
                CreateTokenRequest.newBuilder()
                    .setName("breast")
                    .setRole(Role.ROLE_PHYSICIST)
                    .addSites("demo-breast-centre")
                    .build())
            .getSecret();
    Function<String, HttpRequest.Builder> limited =
        path ->
            HttpRequest.newBuilder(product.http(path)).header("Authorization", "Bearer " + secret);
    HttpRequest.Builder retire =
        limited
            .apply("/many-displays")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "displays=demo-mammo-01-left,demo-ct-01&action=retire"));

    assertThat(Product.send(retire).statusCode()).isEqualTo(403);
    assertThat(Product.send(limited.apply("/many-displays?all=yes")).body())
        .contains("Act on 6 displays");
    assertThat(Product.send(limited.apply("/summary")).body())
        .contains("Breast centre")
        .doesNotContain("Main hospital")
        .doesNotContainPattern(" of \\d\\d");
    String rows =
        "Workstation,Display,Date,"
            + IntStream.range(0, 18)
                .mapToObj(step -> "" + 15 * step)
                .collect(Collectors.joining(","));
    for (String row : List.of("CT-01,CT-01", "MAMMO-01,Side screen 9", ",Nowhere 9")) {
      rows +=
          "\n"
              + row
              + ",2026-03-02,"
              + IntStream.range(0, 18)
                  .mapToObj(step -> "" + (1 + step * step))
                  .collect(Collectors.joining(","));
    }
    HttpRequest.Builder sheet =
        limited
            .apply("/import")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "add=yes&pasted=" + URLEncoder.encode(rows, UTF_8)));
    assertThat(Product.send(sheet).body()).contains("Kept 1 of 3", "Your sites have no display");
    String added =
        get("/fleet.csv?q=side+screen&site=demo-breast-centre").body().lines().toList().get(1);
    post("/many-displays", "action=retire&displays=" + added.replaceAll("\"|,.*", ""));
    assertThat(Product.send(limited.apply("/alerts")).body())
        .contains("MAMMO-02")
        .doesNotContain("MR-01");
  }

  @Test
  void aDisplaysReportGivesItsStateAtAPastMoment() throws IOException {
    String display = path("MR-01");

    assertThat(pdf(display + "/report.pdf")).contains("Overdue", "EMULATED", "Trend");
    assertThat(pdf(display + "/report.pdf?at=" + LocalDate.now(ZoneOffset.UTC).minusDays(60)))
        .contains("Compliant", "tg270-modality")
        .doesNotContain("Overdue");
  }

  @Test
  void theFleetsReportsFollowTheFilters() throws IOException {
    assertThat(pdf("/fleet.pdf?use=mammography"))
        .contains("only mammography", "MAMMO-01")
        .doesNotContain("RAD-01");
    assertThat(get("/fleet.csv?state=overdue&site=demo-main-hospital").body().lines().skip(1))
        .singleElement()
        .asString()
        .contains("\"MR-01\",\"overdue\"");
  }

  @Test
  void aSheetOfSeveralDisplaysIsCheckedAndImportedDisplayByDisplay() throws IOException {
    String sheet =
        Files.readString(example().resolveSibling("survey.csv"))
            .replaceFirst("2026-03-02", "2026-02-30");
    String pasted = "pasted=" + URLEncoder.encode(sheet, UTF_8);

    assertThat(post("/check", pasted).body())
        .contains("<strong>Fail", "5 displays", "RR2-R", "J3:AA3 luminances");
    assertThat(post("/import", pasted).body()).contains("Kept 0 of 5", "The fleet has no display");
    String preview = post("/import", pasted + "&add=yes&preview=yes").body();
    assertThat(preview)
        .contains("4 of 5 can be kept", "4 displays, 3 workstations", "is not a date");
    assertThat(get("/fleet.csv?q=RR2").body()).doesNotContain("RR2-L");
    String carried = preview.replaceFirst("(?s).*name=\"request\" value=\"([\\w-]*).*", "$1");
    assertThat(post("/import/carried", "request=" + carried).body())
        .contains("Kept 4 of 5", "2026-02-30", "Example hospital");
    assertThat(get("/fleet.csv?q=RR2").body()).contains("RR2-L", "RR2-R");
  }

  @Test
  void aRunsReadingsAsCsvCanBeCheckedAgain() {
    String run =
        FleetGrpc.newBlockingStub(product.inside())
            .getDisplayState(
                GetDisplayStateRequest.newBuilder().setDisplayId("demo-rad-04-right").build())
            .getLastRun()
            .getId();
    String pasted =
        "pasted=" + URLEncoder.encode(get("/runs/" + run + "/readings.csv").body(), UTF_8);

    assertThat(post("/check", pasted + "&lux=25&reflection=0.004").body())
        .contains("<strong>Pass", "18 readings");
    assertThat(post("/check", pasted + "&lux=900&reflection=0.004").body())
        .contains("<strong>Fail");
    assertThat(post("/check", pasted + "&lux=25").body()).contains("reflection too");
  }

  @Test
  void theStudiesShowTheBenchsFindings() {
    String display = path("RAD-02 right");

    assertThat(get(display + "/room-light").body()).contains("class=\"card report", "<svg xmlns");
    assertThat(get(display + "/analysis?of=panel").body()).contains("AUC", "LUM", "JND");
    assertThat(get(path("RAD-02 left") + "/meters").body())
        .contains("class=\"card report", "Spectroradiometer");
    assertThat(get(path("ED-02") + "/what-if").body()).contains("This needs a calibration");
    assertThat(post(display + "/rebuild", "lux=60&reflection=").body())
        .contains("Rebuilt for 60 lux", "class=\"card report");
    assertThat(post(display + "/rebuild.zip", "lux=60").body())
        .startsWith("PK")
        .contains("lut.csv");
  }

  @Test
  void aCalibrationThatIsRebuiltForNewRoomLightIsLoadedAndTested() {
    Supplier<DisplayState> state =
        () ->
            FleetGrpc.newBlockingStub(product.inside())
                .getDisplayState(
                    GetDisplayStateRequest.newBuilder().setDisplayId("demo-rad-05-left").build());
    DisplayState before = state.get();

    String lux = "lux=" + Math.round(before.getIlluminanceLux() + 5);
    assertThat(post(path("RAD-05 left") + "/rebuild/use", lux).headers().firstValue("Location"))
        .hasValueSatisfying(task -> assertThat(task).startsWith("/tasks/"));

    assertThat(state.get().getCalibration().getMinLuminance())
        .isGreaterThan(before.getCalibration().getMinLuminance());
    Eventually.holds(
        () -> assertThat(state.get().getMayRead()).as("%s", state.get().getReasonsList()).isTrue());
    assertThat(state.get().getLastRun().getId()).isNotEqualTo(before.getLastRun().getId());
  }

  @Test
  void whatIsSavedInAFormIsListed() {
    assertSaved("/sites", "name=Annex&zone=Europe/Oslo", "Europe/Oslo");
    assertSaved("/rooms", "name=Cellar&site=demo-main-hospital", "Cellar");
    assertSaved("/workstations", "name=Trolley&titles=T1,+T2", "T1, T2");
    assertSaved("/meters", "model=LS-100&serial=77&calibrated=2020-02-03", "2020-02-03");
    assertSaved("/schedules", "name=Yearly&kind=calibrate&days=365&paused=yes", "365 days");
    assertSaved("/policies", "use=dental&policy=din6868-157-dental-rk5", "din6868-157-dental-rk5");
    assertSaved("/policies/dental", "test=91&visual=7", "91 days");
    assertSaved("/admin/accounts", "name=second&role=physicist&password=twelve+letters", "second");
    assertSaved("/admin/accounts/second", "role=viewer&disabled=yes", "Disabled");
  }

  private void assertSaved(String path, String form, String shown) {
    HttpResponse<String> saved = post(path, form);
    assertThat(saved.statusCode()).as(saved.body()).isEqualTo(303);
    assertThat(get(saved.headers().firstValue("Location").orElseThrow()).body()).contains(shown);
  }

  @Test
  void badValuesAreNamedAndChangeNothing() {
    HttpResponse<String> refused = post("/schedules", "name=Fortnightly&kind=verify&days=two");

    assertThat(refused.statusCode()).isEqualTo(400);
    assertThat(refused.body()).contains("must be a whole number", "value=\"Fortnightly\"");
    assertThat(get("/schedules").body()).doesNotContain("Fortnightly");
    assertThat(get("/?state=purple").body()).contains("is not one of the choices");
    assertThat(get(path("CT-01") + "?at=yesterday").statusCode()).isEqualTo(400);
    assertThat(get("/displays/none").statusCode()).isEqualTo(404);
  }

  @Test
  void theHistoryIsVerifiedAndExportedFromItsPage() {
    assertThat(post("/admin/archive", "anchor=").body()).contains("The history is intact");
    assertThat(post("/admin/archive/export", "").body()).startsWith("PK");
  }

  @Test
  void theDemoRefusesToJoinAFleetThatHasRealDisplays(@TempDir Path data) {
    try (Product real = Product.start(data);
        DemoFleet demo = new DemoFleet(real.inside())) {
      InventoryGrpc.InventoryBlockingStub inventory = InventoryGrpc.newBlockingStub(real.inside());
      inventory.saveDisplay(FleetDisplay.newBuilder().setName("Real").build());

      assertThatThrownBy(demo::start).hasMessageContaining("has real displays");
      assertThat(inventory.listSites(ListSitesRequest.getDefaultInstance()).getSitesList())
          .isEmpty();
    }
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class InChromium {
    private @Nullable Browser opened;
    private Browser browser;

    @BeforeAll
    void signIn() {
      browser = new Browser(product.http("/"));
      opened = browser;
      browser.open("/");
      browser.signIn("admin");
    }

    @AfterEach
    void noScriptFailedAndNothingWasBlocked() {
      assertThat(browser.faults()).isEmpty();
    }

    @AfterAll
    void quit() {
      if (opened != null) {
        opened.close();
      }
    }

    @Test
    void signingInLeadsToThePageThatWasAskedFor() {
      browser.open("/");
      browser.click("Sign out");
      browser.open("/meters");
      browser.type("name", "admin");
      browser.type("password", "not the password");
      browser.click("Sign in");
      assertThat(browser.texts("[role=alert]:not([hidden])")).hasSize(1);

      browser.signIn("admin");

      assertThat(browser.texts("h1")).containsExactly("Meters");
    }

    @Test
    void whatNeedsAttentionComesFirst() {
      browser.open("/");

      assertThat(browser.texts("tbody .badge").stream().distinct())
          .containsExactly("Failed", "Overdue", "Unknown", "Marginal", "Compliant");
    }

    @Test
    void alertsGiveEachDisplayOnceWithFailuresFirstAndAreAcknowledgedTogether() {
      browser.open("/alerts");
      assertThat(browser.texts("tbody .badge").stream().distinct())
          .startsWith("Failed", "Overdue")
          .contains("Marginal");
      assertThat(browser.texts("tbody a")).doesNotHaveDuplicates();
      assertThat(browser.texts("tbody .lines > *").size())
          .isGreaterThan(browser.texts("tbody a").size());

      browser.driver.executeScript("document.getElementById('tick-all').click()");
      browser.click("Acknowledge those ticked");

      assertThat(browser.texts("tbody tr")).allMatch(row -> row.contains("Acknowledged by admin"));
    }

    @Test
    void tickedDisplaysAreAllTestedAndStayTickedWhileTheListChanges() {
      browser.open("/?q=mammo-03");
      browser.control("Tick or clear all").click();
      browser.type("q", "mammo");
      browser.await(() -> browser.texts("tbody tr").size() == 6);
      browser.click("Act on those ticked");
      assertThat(browser.texts("tbody a"))
          .containsExactlyInAnyOrder("MAMMO-03 left", "MAMMO-03 right");

      browser.set("action", "test");
      browser.click("Do it");

      assertThat(browser.text()).contains("Accepted for 2 of 2");
      browser.click("Follow the task");
      assertThat(browser.texts("h1").get(0)).startsWith("Luminance test of MAMMO-03");
    }

    @Test
    void aDisplayHasFiveTabs() {
      browser.open(path("CT-01") + "/meters");

      assertThat(browser.texts(".tabs a"))
          .containsExactly("State", "Trend", "History", "Tests", "Studies");
      assertThat(browser.texts("main nav [aria-current]"))
          .containsExactly("Studies", "Compare meters");
    }

    @Test
    void aPhonesFirstScreenHasTheFirstDisplayAndItsReason() throws Throwable {
      browser.onPhone(
          () -> {
            browser.open("/");
            assertThat(
                    browser.isTrue(
                        """
                        return innerWidth === 375 && [...document.querySelectorAll("tbody td")].slice(0, 4)
                          .map(cell => cell.getBoundingClientRect())
                          .filter(box => box.height > 0 && box.right <= innerWidth && box.bottom <= innerHeight).length === 4
                        """))
                .isTrue();
            assertThat(browser.accessibilityViolations()).isEmpty();
            browser.open("/alerts");
            assertThat(browser.accessibilityViolations()).isEmpty();
          });
    }

    @Test
    void anyKindOfPageFitsAPhoneAndAxeFindsNoViolation() throws Throwable {
      List<String> pages =
          new ArrayList<>(
              List.of("/sign-in", "/displays/none", "/many-displays?id=demo-ct-01", path("ED-01")));
      crawl(Role.ROLE_ADMINISTRATOR, pages::add);
      List<String> violations = new ArrayList<>();
      for (String page : pages) {
        browser.open(page);
        violations.addAll(browser.accessibilityViolations());
        browser.onPhone(
            () -> browser.scrollingSideways().forEach(each -> violations.add(page + " " + each)));
      }

      assertThat(pages).hasSizeGreaterThan(30);
      assertThat(violations).isEmpty();
      browser.driver.executeScript(
          "const pale = Object.assign(document.createElement('p'), { className: 'pale', textContent: 'Pale' });"
              + " pale.style.color = '#eee'; document.querySelector('main').prepend(document.createElement('input'), pale)");
      assertThat(String.join(" ", browser.accessibilityViolations()))
          .contains("light, label", "light, color-contrast");
    }

    @Test
    void aDisplayIsFoundAndOpenedByKeyboardAlone() {
      browser.open("/");

      browser.press("/", "mammo-02");
      browser.await(() -> browser.texts("tbody tr").size() == 2);
      List<String> found = browser.texts("tbody a");
      browser.leave(() -> browser.press(Keys.ARROW_DOWN, "j", Keys.ENTER));

      assertThat(browser.texts("h1")).containsExactly(found.get(1));
      browser.click("Trend");
      assertThat(browser.text()).contains("Forecast: a limit is crossed on");
    }

    @Test
    void theOtherThemeStaysChosen() {
      browser.open("/alerts");
      String before = browser.find("body").getCssValue("background-color");

      browser.press("t");
      browser.open("/tasks");

      assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(before);
    }

    @Test
    void aCalibrationShowsItsReadingsLiveAndMendsAFailedDisplay() {
      browser.open(path("RAD-01 right"));
      assertThat(browser.texts(".banner strong").get(0)).startsWith("Failed");
      browser.click("Calibrate");

      browser.click("Start the calibration");

      Set<Integer> pointsSeen = new HashSet<>();
      browser.await(
          () -> {
            pointsSeen.add(browser.texts("#live circle").size());
            return browser.text().contains("See the result");
          });
      assertThat(pointsSeen)
          .as("the plot grew")
          .hasSizeGreaterThan(1)
          .anyMatch(count -> count > 50);
      browser.click("See the result");
      assertThat(browser.text()).contains("Pass", "Before the calibration");
      browser.click("‹ RAD-01 right");
      assertThat(browser.texts(".banner strong").get(0)).startsWith("Compliant");
    }

    @Test
    void pastedReadingsGetAVerdictAndAMistakeLosesNothing() throws IOException {
      browser.open("/check");
      browser.set("pasted", "level,luminance\n0,1\n15,dim\n255,400");
      browser.click("Check");
      assertThat(browser.texts("[role=alert]:not([hidden])").get(0)).contains("dim");
      assertThat(browser.find("textarea").getDomProperty("value")).contains("15,dim");

      browser.set("pasted", Files.readString(example()));
      browser.click("Check");

      assertThat(browser.texts(".banner strong")).containsExactly("Pass");
      assertThat(browser.driver.findElements(By.cssSelector(".plot svg"))).hasSize(2);
      String request =
          browser.find("form[action='/check/report.pdf'] [name=request]").getDomProperty("value");
      assertThat(post("/check/report.pdf", "request=" + request).body()).startsWith("%PDF");
    }

    @Test
    void aDisplayThatIsAddedByHandTakesUploadedReadingsAndKeepsItsNameAsText() {
      String name = "=<i>Ward</i> \"7\"";
      browser.open("/add-display");
      browser.type("name", name);
      browser.click("Save");
      assertThat(browser.texts("h1")).containsExactly(name);

      browser.click("Add readings");
      browser.find("[name=file]").sendKeys(example().toString());
      browser.click("Judge and keep");
      assertThat(browser.texts(".banner").get(0)).contains("date");

      browser.find("[name=file]").sendKeys(example().toString());
      browser.set("on", "2026-03-02");
      browser.click("Judge and keep");

      assertThat(browser.texts(".banner strong").get(0)).startsWith("Pass");
      assertThat(get("/fleet.csv?q=Ward").body()).contains("\"'=<i>Ward</i> \"\"7\"\"\"");
    }

    @Test
    void oneNoInAVisualTestFailsTheDisplay() {
      browser.open(path("ICU-01") + "/visual");
      browser.leave(() -> browser.find(".card a[href*='/visual/']").click());
      browser.driver.findElements(By.cssSelector("[value=yes]")).forEach(WebElement::click);
      for (WebElement field : browser.driver.findElements(By.cssSelector("[name^=digits-]"))) {
        String pattern = String.valueOf(field.getDomAttribute("name")).replace("digits-", "");
        field.sendKeys(DigitPattern.of(pattern).orElseThrow().digitsIn(pattern));
      }
      browser.find("[value=no]").click();
      browser.click("Record the answers");
      assertThat(browser.text()).contains("ISOLUME-NOISE-", "ISOLUME-RESOLUTION-");

      browser.click("State");

      assertThat(browser.texts(".banner.failed").get(0)).startsWith("Failed").contains("visual");
    }

    @Test
    void theDailyCheckIsSentToTheWorkstationAndItsAnswersComeBack() {
      browser.open(path("CT-01") + "/visual");
      browser.click("Send the daily check");
      browser.await(() -> browser.text().contains("See the result"));

      browser.click("See the result");

      assertThat(browser.texts("summary").get(0)).startsWith("Pass").contains("daily");
    }

    @Test
    void aPatternFillsTheScreenPixelForPixel() {
      browser.open(path("CT-01") + "/visual");

      browser.control("TG18-OIQ").click();

      browser.await(
          () ->
              browser.isTrue(
                  "const image = document.fullscreenElement; return image.naturalWidth > 0"
                      + " && image.naturalWidth === image.clientWidth * devicePixelRatio"
                      + " && image.naturalHeight === image.clientHeight * devicePixelRatio"));
      browser.find(".pattern").click();
      browser.await(() -> browser.texts(".pattern").isEmpty());
    }

    @Test
    void aTokenIsShownOnceAndWorksUntilItIsRevoked() {
      browser.open("/admin/tokens");
      browser.type("name", "archive");
      browser.click("Make the token");
      String secret = browser.texts(".secret").get(0);
      HttpRequest.Builder me =
          HttpRequest.newBuilder(product.http("/api/v1/me"))
              .header("Authorization", "Bearer " + secret);
      assertThat(Product.send(me).statusCode()).isEqualTo(200);
      browser.open("/admin/tokens");
      assertThat(browser.text()).doesNotContain(secret);

      browser.leave(
          () -> {
            browser.driver.findElement(By.xpath("//tr[td='archive']//button")).click();
            browser.driver.switchTo().alert().accept();
          });

      browser.await(() -> Product.send(me).statusCode() == 401);
      browser.click("Audit trail");
      assertThat(browser.text()).contains("RevokeToken");
    }
  }

  private static Path example() {
    return Needs.checkout().resolve("examples/readings.csv");
  }

  private static String path(String name) {
    return "/displays/demo-" + name.toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  private HttpResponse<String> get(String path) {
    return Product.send(
        product.request(Role.ROLE_ADMINISTRATOR, path).header("Accept", "text/html"));
  }

  private HttpResponse<String> post(String path, String form) {
    return Product.send(
        product
            .request(Role.ROLE_ADMINISTRATOR, path)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form)));
  }

  private String pdf(String path) throws IOException {
    byte[] bytes =
        Product.send(product.request(Role.ROLE_VIEWER, path), BodyHandlers.ofByteArray()).body();
    try (PDDocument document = Loader.loadPDF(bytes)) {
      return new PDFTextStripper().getText(document);
    }
  }
}
