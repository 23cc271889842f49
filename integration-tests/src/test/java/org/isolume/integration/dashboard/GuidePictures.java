package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;

/**
 * Follows the guides' steps in the demo's dashboard, and saves a picture of each in the folder that
 * ISOLUME_PICTURES names. docs/images/make runs it, and its name keeps it out of the other tests.
 */
@Timeout(600)
class GuidePictures {
  private static final Path EXAMPLES = Needs.checkout().resolve("examples");

  @Test
  void theGuidesStepsLeadToTheirPages(@TempDir Path data) throws IOException {
    try (Product product = Product.start(data, "--demo");
        Browser browser = new Browser(product.http("/"))) {
      browser.open("/");
      browser.signIn("admin");
      save(browser, "dashboard", "need attention");
      browser.open("/?visit=within-a-week");
      save(browser, "week-visits", "RAD-01 right");
      browser.click("RAD-01 right");
      browser.find("main details summary").click();
      browser.type("owner", "Medical Physics");
      browser.type("ticket", "INC-4711");
      browser.click("Save the follow-up");
      save(browser, "week-follow-up", "With Medical Physics");

      browser.driver.manage().window().setSize(new Dimension(1280, 1000));
      browser.click("Check readings");
      browser.find("main [name=file]").sendKeys(EXAMPLES.resolve("readings.csv").toString());
      browser.type("lux", "20");
      browser.type("reflection", "0.005");
      save(browser, "check", "Room light");
      browser.click("Check");
      save(browser, "check-verdict", "See how the sheet was read");

      FormPage form = new FormPage(browser);
      form.open(FormPageTest.FORMS.resolve("pair_in_columns_fails.xlsx"));
      form.mark("B8:C8", "Display's serial");
      save(browser, "form-page", "27644099");

      browser.click("Audit report");
      browser.click("Show the report");
      save(browser, "audit-report", "Sign off this report");

      browser.click("Administration");
      browser.click("Enrolment");
      browser.type("uses", "500");
      browser.type("hours", "72");
      browser.click("Make a code");
      save(browser, "enrolment", "Run this on each workstation");

      browser.click("Fleet");
      browser.click("ED-02");
      browser.click("Tests");
      browser.click("Visual tests");
      browser.click("Send a link");
      browser.type("reader", "Reader 12");
      browser.click("Make the link");
      save(browser, "link-made", "Send this link to Reader 12");
      browser.open(browser.text().replaceFirst("(?s).*?(http\\S+#\\S+).*", "$1"));
      save(browser, "link-start", "Start on the whole screen");
      assertThat(browser.text()).contains("ED-02");
    }
  }

  private static void save(Browser browser, String name, String shown) throws IOException {
    String folder = Objects.requireNonNull(System.getenv("ISOLUME_PICTURES"), "ISOLUME_PICTURES");
    browser.await(() -> browser.text().contains(shown));
    browser.driver.executeScript("scrollTo(0, 0)");
    Files.write(Path.of(folder, name + ".png"), browser.driver.getScreenshotAs(OutputType.BYTES));
  }
}
