package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isolume.core.Text;
import org.isolume.integration.dashboard.Browser;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The viewer script in Chromium, on a desktop of an office monitor and two alike in portrait. */
class ViewerScriptTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  @TempDir static Path folder;
  private static ViewerSite site;
  private static Product product;
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(folder.resolve("index.html"), "<!doctype html>");
    site = new ViewerSite(folder);
    product = Product.start(folder.resolve("data"), "--viewer-origin", site.origin());
    browser =
        new Browser(
            product.http("/"), "--screen-info={0,0 1920x1080}{1920,0 1536x2048}{3456,0 1536x2048}");
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    if (product != null) {
      product.close();
    }
    site.close();
  }

  @Test
  void itGoesByTheScreenWhereTheBrowserTellsAndElseByTheWorst() {
    site.texts.put(
        "/status",
        """
        {"displays": [{"name": "Office", "state": "UNKNOWN", "x": 0, "y": 0, "width": 1920, "height": 1080},
          {"name": "Right", "state": "UNFIT", "x": 3456, "y": 0, "width": 1536, "height": 2048},
          {"name": "Left", "state": "FIT", "x": 1920, "y": 0, "width": 1536, "height": 2048}]}""");
    moveWindow(2000);
    open("data-port=" + site.port());
    ViewerSite.awaitShown(browser, "unfit", "may be on", "Right");
    moveWindow(100);
    ViewerSite.awaitShown(browser, "unknown", "Office");

    browser.driver.executeCdpCommand(
        "Browser.grantPermissions", Map.of("permissions", List.of("windowManagement")));
    try {
      moveWindow(2000);
      ViewerSite.awaitShown(browser, "fit", "Fit to read on");
      moveWindow(2900);
      ViewerSite.awaitShown(browser, "unfit", "Right");
      moveWindow(2000);
      site.texts.put(
          "/status",
          """
          {"displays": [{"name": "Left", "state": "FIT", "x": 0, "y": 0, "width": 1536, "height": 2048}]}""");
      ViewerSite.awaitShown(browser, "unknown", "does not know");
    } finally {
      browser.driver.executeCdpCommand("Browser.resetPermissions", Map.of());
    }
  }

  @Test
  void aWorkstationWithNoDaemonIsAskedOfTheGatewayAndItsTextStaysText() throws IOException {
    Ward ward = new Ward(product.inside());
    ward.workstation("READ1", "first");
    InventoryGrpc.newBlockingStub(product.inside())
        .saveDisplay(
            FleetDisplay.newBuilder()
                .setId("first")
                .setName(MARKUP)
                .setWorkstationId("READ1")
                .setManufacturer("Maker")
                .setModel("5MP")
                .setSerialNumber("SN-first")
                .build());
    ward.pass("first", 2);
    String tag = "data-workstation=READ1-STATION data-contact='" + MARKUP + "' data-token=";
    String token = product.token(Role.ROLE_STATES);
    open(tag + token + " data-use=review");
    // The browser has more screens than the one on record.
    ViewerSite.awaitShown(browser, "unknown", "does not know");
    ward.workstation("READ1", "second");
    ward.pass("second", 2);
    open(tag + token + " data-use=review");
    ViewerSite.awaitShown(browser, "fit", "for review use");
    ward.fail("first", 1);
    ViewerSite.awaitShown(
        browser, "unfit", MARKUP + ": The", "Calibrate this display.", "Call " + MARKUP);
    assertThat(browser.driver.executeScript("return states.join()")).isEqualTo("unknown,fit,unfit");
    assertThat(
            browser.driver.executeScript(
                """
        const strip = document.querySelector('isolume-state');
        return [document.activeElement.id, strip.shadowRoot.querySelectorAll('img').length,
          image.getBoundingClientRect().top >= strip.getBoundingClientRect().bottom,
          localStorage.length + sessionStorage.length + document.cookie.length].join()"""))
        .isEqualTo("report,0,true,0");

    ward.passAgain("first", 0);
    open(tag + token + " data-use=mammography");
    ViewerSite.awaitShown(browser, "unfit", "does not cover mammography use");
    open(tag + "wrong");
    ViewerSite.awaitShown(browser, "unknown", "The token is unknown");
    open("data-workstation=NOBODY data-token=" + token);
    ViewerSite.awaitShown(browser, "unknown", "No workstation is called");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{}", "null", "<html>Sign in", "{\"displays\": [{\"state\": \"SPLENDID\"}]}"})
  void anAnswerThatItDoesNotUnderstandIsNeverFit(String answer) {
    site.texts.put("/status", answer);
    open("data-port=" + site.port());
    Eventually.holds(
        () ->
            assertThat(ViewerSite.shown(browser))
                .startsWith("unknown")
                .doesNotContain("first answer"));
  }

  private static void open(String attributes) {
    site.texts.put(
        "/page",
        Text.format(
            """
        <!doctype html><script>states = []; addEventListener('isolume-state', event => states.push(event.detail.state))</script>
        <script src="%s" %s></script>
        <div id=image style="position: fixed; inset: 0"></div><input id=report autofocus>""",
            product.http("/viewer/isolume.js"), attributes));
    browser.driver.get(site.origin() + "/page");
  }

  private static void moveWindow(int left) {
    Object window =
        browser.driver.executeCdpCommand("Browser.getWindowForTarget", Map.of()).get("windowId");
    browser.driver.executeCdpCommand(
        "Browser.setWindowBounds",
        Map.of(
            "windowId",
            Objects.requireNonNull(window),
            "bounds",
            Map.of("left", left, "top", 50, "width", 900, "height", 700)));
  }
}
