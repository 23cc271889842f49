package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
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
import org.openqa.selenium.OutputType;
import org.openqa.selenium.interactions.Actions;

/** The check by link in Chromium, by a reader who sees nothing but screenshots. */
@Timeout(300)
class ScreenCheckTest {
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
  @CsvSource({
    "1, diagnostic, 050505 080808 7e7e7e 818181 fafafa f7f7f7",
    "1.25, diagnostic, 050505 080808 7e7e7e 818181 fafafa f7f7f7",
    "2, pathology, 58388c 583a86 e286b4 e287af f3d6e5 f1d7e3"
  })
  void theScreenHoldsTheExactPixelsAndClickingTheDiscsPasses(
      double scale, String use, String colors) throws IOException {
    String id =
        InventoryGrpc.newBlockingStub(product.inside())
            .saveDisplay(FleetDisplay.newBuilder().setName("<Home> " + scale).setUse(use).build())
            .getId();
    int[] expected =
        Arrays.stream(colors.split(" ", -1)).mapToInt(hex -> Integer.parseInt(hex, 16)).toArray();
    try (Browser browser =
        new Browser(
            product.http("/"),
            "--screen-info={1803x1203 devicePixelRatio=" + scale + "}",
            "--force-device-scale-factor=" + scale)) {
      browser.open("/displays/" + id + "/check-links");
      browser.signIn("admin");
      browser.type("reader", "Dr Reader");
      browser.click("Make the link");
      String link = browser.text().replaceFirst("(?s).*?(http\\S+#\\S+).*", "$1");
      browser.driver.manage().deleteAllCookies();
      browser.open(link);
      browser.await(() -> browser.text().contains("<Home> " + scale));
      browser.control("Start on the whole screen").click();
      for (int field = 0; field < 12; field++) {
        String progress = (field + 1) + " of 12";
        browser.await(() -> browser.text().contains(progress));
        assertThat(
                browser.isTrue(
                    "return document.fullscreenElement !== null && devicePixelRatio === " + scale))
            .isTrue();
        BufferedImage screen =
            ImageIO.read(
                new ByteArrayInputStream(browser.driver.getScreenshotAs(OutputType.BYTES)));
        int[] center = disc(screen, scale, expected[field / 4 * 2], expected[field / 4 * 2 + 1]);
        new Actions(browser.driver, Duration.ZERO)
            .pause(300)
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

  /**
   * Finds the disc, and holds every pixel between the words at the top and the bottom to it. One
   * that was scaled, moved by part of a pixel or blended would differ at its edge.
   */
  private static int[] disc(BufferedImage screen, double scale, int background, int target) {
    int width = screen.getWidth();
    int top = screen.getHeight() / 10;
    int[] pixels = screen.getRGB(0, top, width, screen.getHeight() - 2 * top, null, 0, width);
    int[] found =
        IntStream.range(0, pixels.length).filter(i -> (pixels[i] & 0xffffff) == target).toArray();
    assertThat(found.length).as("pixels of %06x", target).isPositive();
    int x = (int) Arrays.stream(found).map(i -> i % width).average().orElseThrow();
    int y = (int) Arrays.stream(found).map(i -> i / width).average().orElseThrow();
    int radius = (int) Math.min(0.8 * screen.getHeight() / 5, 160 * scale) / 4;
    long wrong =
        IntStream.range(0, pixels.length)
            .filter(
                i ->
                    (pixels[i] & 0xffffff)
                        != ((i % width - x) * (i % width - x) + (i / width - y) * (i / width - y)
                                < radius * radius
                            ? target
                            : background))
            .count();
    assertThat(wrong)
        .as("wrong pixels on a screen of %d by %d", width, screen.getHeight())
        .isZero();
    return new int[] {x, y + top};
  }
}
