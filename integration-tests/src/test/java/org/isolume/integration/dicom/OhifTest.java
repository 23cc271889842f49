package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.core.Text;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.integration.dashboard.Browser;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Orthanc;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.OutputType;

/**
 * The real OHIF in Chromium with the example's configuration, Orthanc behind the gateway, and a
 * daemon on an emulated display. With ISOLUME_PICTURES set to a folder, it saves the manual's
 * pictures there.
 */
@Timeout(900)
class OhifTest {
  private static final Path OHIF =
      Path.of(System.getProperty("user.home"), ".cache/isolume-ohif/3.12.10");
  private static final String CONTACT = "Medical Physics, extension 4711";
  private static final int SIDE = 256;

  @TempDir Path folder;
  private final int daemonPort = Listener.freePort();

  @Test
  void theReaderIsToldOfAFailureAndTheStudyIsOnTheDisplaysList() throws IOException {
    Needs.that(Files.isDirectory(OHIF), "OHIF: run .ci/ohif");
    try (ViewerSite site = new ViewerSite(OHIF);
        ViewerSite other = new ViewerSite(OHIF);
        Orthanc orthanc = new Orthanc(folder.resolve("orthanc"));
        Product product =
            Product.start(
                folder.resolve("data"),
                "--pacs-web",
                orthanc.dicomWeb(),
                "--web-relay",
                "--viewer-origin",
                site.origin());
        Connection services = Connection.inProcess();
        Browser browser =
            new Browser(
                product.http("/"),
                "--use-angle=swiftshader",
                "--enable-unsafe-swiftshader",
                "--window-size=1200,760")) {
      DataSet ct = ct();
      String study = ct.text("StudyInstanceUID");
      Rig.stow(product, "", Rig.bytes(ct));
      configure(site, product);
      daemonCommand(
          0,
          "enrol",
          "--server",
          product.grpc(),
          "--code",
          product.enrolmentCode(),
          "--set",
          "name=reading-1");

      String display;
      Daemon healthy = daemon(2.2, site, services);
      try (healthy) {
        daemonCommand(0, "calibrate", "--now", "--grid", 5);
        Eventually.holds(
            () ->
                assertThat(healthy.status().getDisplays(0).getKnown().getFitUsesList())
                    .contains("diagnostic"));
        display = healthy.status().getDisplays(0).getKnown().getDisplayId();
        Rig.awaitEmpty(folder.resolve("data"), "pacs");
        browser.driver.get(site.origin() + "/viewer?StudyInstanceUIDs=" + study);
        Eventually.holds(
            () -> assertThat(ViewerSite.shown(browser)).contains("Fit for diagnostic use"));
        Eventually.holds(() -> assertThat(centreOfImage(browser)).isGreaterThan(100));
        assertImageIsWholeBelowTheStrip(browser);
        save(browser, "viewer-mark.png");
        Eventually.holds(() -> assertThat(studies(product, display, "?all=true")).contains(study));
        assertThat(studies(product, display, "")).doesNotContain(study);
      }
      ViewerSite.awaitShown(browser, "unknown", "not known", "does not answer", CONTACT);

      Daemon aged = daemon(2.8, site, services);
      try (aged) {
        daemonCommand(1, "verify", "--now");
        ViewerSite.awaitShown(
            browser,
            "unfit",
            "not fit for diagnostic use",
            "grays are too",
            "Calibrate this display.",
            CONTACT);
        assertImageIsWholeBelowTheStrip(browser);
        save(browser, "viewer-banner.png");

        daemonCommand(0, "calibrate", "--now", "--grid", 5);
        Eventually.holds(
            () ->
                assertThat(ViewerSite.shown(browser)).contains("Fit for").doesNotContain(CONTACT));
        assertThat(studies(product, display, ""))
            .contains(study, "\"Viewer\",\"Compliant\"", "\"Viewer\",\"Not compliant\"");
        assertThat(
                Product.send(product.request(Role.ROLE_PHYSICIST, "/displays/" + display)).body())
            .contains(study);

        String page =
            Text.format(
                "<!doctype html><script src='%s' data-port='%d'></script><p>Page",
                product.http("/viewer/isolume.js"), daemonPort);
        other.texts.put("/page", page);
        browser.driver.get(other.origin() + "/page");
        ViewerSite.awaitShown(browser, "unknown", "does not answer");
        assertThat(ViewerSite.shown(browser)).doesNotContain(CONTACT, "EMU");
        if (System.getenv("ISOLUME_PICTURES") != null) {
          String physicist =
              AccessGrpc.newBlockingStub(product.inside())
                  .createToken(
                      CreateTokenRequest.newBuilder()
                          .setName("physics")
                          .setRole(Role.ROLE_PHYSICIST)
                          .build())
                  .getSecret();
          browser.driver.executeCdpCommand("Network.enable", Map.of());
          browser.driver.executeCdpCommand(
              "Network.setExtraHTTPHeaders",
              Map.of("headers", Map.of("Authorization", "Bearer " + physicist)));
          browser.driver.get(product.http("/displays/" + display).toString());
          save(browser, "studies-read.png");
          browser.driver.executeCdpCommand(
              "Network.setExtraHTTPHeaders", Map.of("headers", Map.of()));
        }

        site.texts.put("/page", page);
        browser.driver.get(site.origin() + "/page");
        product.close();
        ViewerSite.awaitShown(browser, "doubtful", "Fit to read on", "Central QA");
      }
    }
  }

  private void configure(ViewerSite site, Product product) throws IOException {
    site.texts.put(
        "/app-config.js",
        Files.readString(Needs.checkout().resolve("examples/ohif/app-config.js"))
                .replace("https://qa.example.org", product.http("").toString())
                .replace("CLINICIAN_TOKEN", product.token(Role.ROLE_CLINICIAN))
                .replace("{ use:", "{ port: " + daemonPort + ", use:")
            + "window.config.investigationalUseDialog = {option: 'never'}; localStorage.shownTours = '[\"basicViewerTour\"]';");
    site.texts.put("/init-service-worker.js", " ");
  }

  /** The same monitor each time, with the curve that it has by then. */
  private Daemon daemon(double gamma, ViewerSite site, Connection services) throws IOException {
    StringBuilder ramp = new StringBuilder("Level,Luminance\n");
    IntStream.rangeClosed(0, 51)
        .forEach(i -> ramp.append(5 * i + "," + (0.6 + 599 * Math.pow(i / 51.0, gamma)) + "\n"));
    ConfigFile file = new ConfigFile();
    file.set("data", folder.resolve("daemon").toString());

    file.set("name", "reading-1");
    file.set("emulate", Files.writeString(folder.resolve("panel.csv"), ramp).toString());
    file.set("emulate-reading-seconds", "0");
    file.set("ambient", "0.1");
    file.set("viewer-origins", site.origin());
    file.set("viewer-port", String.valueOf(daemonPort));
    file.set("viewer-contact", CONTACT);
    return Daemon.start(Settings.of(file), services.channel());
  }

  private void daemonCommand(int status, Object... words) {
    Cli.Result result =
        Cli.run(
            Stream.concat(Stream.of("daemon", "--data", folder.resolve("daemon")), Stream.of(words))
                .toArray());
    assertThat(result.status()).as(result.out() + result.err()).isEqualTo(status);
  }

  private static String studies(Product product, String display, String query) {
    return Product.send(
            product.request(
                Role.ROLE_PHYSICIST, "/displays/" + display + "/studies-read.csv" + query))
        .body();
  }

  /** The gray that OHIF has drawn in the middle of its viewport. */
  private static long centreOfImage(Browser browser) {
    return (Long)
        Objects.requireNonNull(
            browser.driver.executeScript(
                """
        const canvas = document.querySelector('.cornerstone-viewport-element canvas');
        return canvas?.width ? canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[0] : 0"""));
  }

  private static void assertImageIsWholeBelowTheStrip(Browser browser) {
    Eventually.holds(
        () ->
            assertThat(
                    browser.driver.executeScript(
                        """
        const box = selector => document.querySelector(selector).getBoundingClientRect();
        const image = box('.cornerstone-viewport-element canvas');
        return box('#root').top >= box('isolume-state').bottom && image.top > box('#root').top && image.bottom <= innerHeight"""))
                .isEqualTo(true));
  }

  private static void save(Browser browser, String name) throws IOException {
    String pictures = System.getenv("ISOLUME_PICTURES");
    if (pictures != null) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(2));
      Files.write(Path.of(pictures, name), browser.driver.getScreenshotAs(OutputType.BYTES));
    }
  }

  /** A slice of a water phantom with six inserts. */
  private static DataSet ct() {
    DataSet image =
        Dicom.gray(
            SIDE,
            SIDE,
            1,
            12,
            false,
            (x, y) -> {
              double radius = Math.hypot(x - SIDE / 2.0, y - SIDE / 2.0);
              for (int i = 0; i < 6; i++) {
                if (Math.hypot(
                        x - SIDE / 2.0 - 62 * Math.cos(i * Math.PI / 3),
                        y - SIDE / 2.0 - 62 * Math.sin(i * Math.PI / 3))
                    < 15) {
                  return 900 + 60 * i;
                }
              }
              return radius < 110 ? 1050 : 0;
            });
    return Dicom.window(Dicom.place(image, 0, 1), 40, 400)
        .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.2")
        .put("Modality", "CT")
        .put("StudyDate", "20260302")
        .put("SeriesDescription", "Phantom")
        .putNumbers("SeriesNumber", 1)
        .putNumbers("RescaleSlope", 1)
        .putNumbers("RescaleIntercept", -1024);
  }
}
