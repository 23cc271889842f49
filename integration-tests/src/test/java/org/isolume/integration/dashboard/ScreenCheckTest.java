package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ScreenAnswer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.interactions.Actions;

/** The check by link in Chromium, by a reader who sees nothing but screenshots. */
@Timeout(300)
class ScreenCheckTest {
  /** Keeps the images that the server sends, whose colours the screen must hold. */
  private static final String KEEP_FIELDS =
      """
      const json = Response.prototype.json;
      Response.prototype.json = async function () {
        const reply = await json.call(this);
        window.sentFields = reply.fields ?? window.sentFields;
        return reply;
      };
      """;

  private static Product product;

  @BeforeAll
  static void start(@TempDir Path data) {
    Needs.program("chromium");
    product = Product.start(data);
  }

  @AfterAll
  static void stop() {
    if (product != null) {
      product.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, pathology, 12", "1.25, diagnostic, 28", "2, pathology, 12"})
  void theScreenHoldsTheExactPixelsAndClickingTheDiscsPasses(double scale, String use, int fields)
      throws IOException {
    String id =
        InventoryGrpc.newBlockingStub(product.inside())
            .saveDisplay(FleetDisplay.newBuilder().setName("<Home> " + scale).setUse(use).build())
            .getId();
    try (Browser browser =
        new Browser(
            product.http("/"),
            "--screen-info={1803x1203 devicePixelRatio=" + scale + "}",
            "--force-device-scale-factor=" + scale)) {
      browser.open(scale == 1 ? linkFromTheDashboard(browser, id) : link(id));
      browser.await(() -> browser.text().contains("<Home> " + scale));
      browser.driver.executeScript(KEEP_FIELDS);
      browser.control("Start on the whole screen").click();
      for (int field = 0; field < fields; field++) {
        String progress = (field + 1) + " of " + fields;
        browser.await(() -> browser.text().contains(progress));
        long shown = System.nanoTime();
        assertThat(
                browser.isTrue(
                    "return document.fullscreenElement !== null && devicePixelRatio === " + scale))
            .isTrue();
        Object png =
            browser
                .driver
                .executeCdpCommand("Page.captureScreenshot", Map.of("optimizeForSpeed", true))
                .get("data");
        ColorModel sent =
            decode(browser.driver.executeScript("return sentFields[" + field + "]"))
                .getColorModel();
        int[] center =
            disc(decode(png), scale, sent.getRGB(0) & 0xFFFFFF, sent.getRGB(1) & 0xFFFFFF);
        // The page takes no click in a field's first 300 ms.
        new Actions(browser.driver, Duration.ZERO)
            .pause(Math.max(0, 300 - (System.nanoTime() - shown) / 1_000_000))
            .moveToLocation((int) (center[0] / scale), (int) (center[1] / scale))
            .click()
            .perform();
      }
      browser.await(() -> browser.text().contains("Passed"));
      assertThat(browser.faults()).isEmpty();
    }
    DisplayState state =
        FleetGrpc.newBlockingStub(product.inside())
            .getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId(id).build());
    assertThat(state.getLastVisualTest().getAnswersList())
        .extracting(ScreenAnswer::getAnswer)
        .containsOnly("found 4");
    assertThat(state.getMayRead()).isFalse();
  }

  private static BufferedImage decode(Object base64) throws IOException {
    return ImageIO.read(
        new MemoryCacheImageInputStream(
            new ByteArrayInputStream(Base64.getDecoder().decode((String) base64))));
  }

  private static String linkFromTheDashboard(Browser browser, String display) {
    browser.open("/displays/" + display + "/check-links");
    browser.signIn("admin");
    browser.type("reader", "Dr Reader");
    browser.click("Make the link");
    String link = browser.text().replaceFirst("(?s).*?(http\\S+#\\S+).*", "$1");
    browser.driver.manage().deleteAllCookies();
    return link;
  }

  private static String link(String display) {
    return CheckLinksGrpc.newBlockingStub(product.inside())
        .createCheckLink(
            CreateCheckLinkRequest.newBuilder()
                .setDisplayId(display)
                .setReader("Dr Reader")
                .build())
        .getPath();
  }

  /**
   * Finds the disc, and holds every pixel between the words at the top and the bottom to it. One
   * that was scaled, moved by part of a pixel or blended would differ at its edge.
   */
  private static int[] disc(BufferedImage screen, double scale, int background, int target) {
    int width = screen.getWidth();
    int top = screen.getHeight() / 10;
    int[] bands =
        screen.getRaster().getPixels(0, top, width, screen.getHeight() - 2 * top, (int[]) null);
    int step = screen.getRaster().getNumBands();
    int[] pixels = new int[bands.length / step];
    IntStream.Builder places = IntStream.builder();
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = bands[i * step] << 16 | bands[i * step + 1] << 8 | bands[i * step + 2];
      if (pixels[i] == target) {
        places.add(i);
      }
    }
    int[] found = places.build().toArray();
    assertThat(found.length).as("pixels of %06x", target).isPositive();
    int x = (int) Arrays.stream(found).map(i -> i % width).average().orElseThrow();
    int y = (int) Arrays.stream(found).map(i -> i / width).average().orElseThrow();
    int radius = (int) Math.min(0.8 * screen.getHeight() / 5, 160 * scale) / 4;
    int wrong = 0;
    for (int row = 0; row < pixels.length / width; row++) {
      for (int column = 0; column < width; column++) {
        boolean inside = (column - x) * (column - x) + (row - y) * (row - y) < radius * radius;
        wrong += pixels[row * width + column] == (inside ? target : background) ? 0 : 1;
      }
    }
    assertThat(wrong)
        .as("wrong pixels on a screen of %d by %d", width, screen.getHeight())
        .isZero();
    return new int[] {x, y + top};
  }
}
