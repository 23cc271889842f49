package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.integration.serve.Product;
import org.isolume.v1.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A QA lead's week in Chromium, from an empty server. Each page must fit a phone. With
 * ISOLUME_PICTURES set to a folder, it saves each there as a desktop and a phone show it.
 */
@Timeout(900)
class QaWeekTest {
  private static final int DISPLAYS = 300;
  private static final Set<Integer> FAILING = Set.of(7, 64, 131, 200, 299);

  private final LocalDate today = LocalDate.now(ZoneOffset.UTC);

  @TempDir Path folder;
  private Browser browser;
  private int step;

  @Test
  void fromTheInventoryToTheSignOff() throws Throwable {
    try (Product product = Product.start(folder.resolve("data"));
        Browser opened = new Browser(product.http("/"))) {
      browser = opened;
      product.account("lead", Role.ROLE_PHYSICIST);
      browser.open("/");
      browser.signIn("lead");
      look("empty");
      bringInTheInventory();
      importTheRound();
      String failed = giveOneFailureToAColleague();
      seeItRepaired(failed);
      editTheExport(product);
      moveADisplay();
      signOff();
      assertThat(browser.faults()).isEmpty();
    }
  }

  private void bringInTheInventory() throws Throwable {
    StringBuilder list =
        new StringBuilder(
            "Site,Room,Workstation,Display,Use,Model,Serial number,Asset tag,Warranty\n");
    for (int i = 0; i < DISPLAYS; i++) {
      list.append(
          Text.format(
              "%s,Reading room %d,RAD-%03d,%s,Diagnostic,DX 300,SN%d,MT-%d,2029-03-31\n",
              i < 200 ? "Central Hospital" : "Lakeside Clinic",
              i / 10 + 1,
              i / 2,
              i % 2 == 0 ? "Left" : "Right",
              41000 + i,
              7000 + i));
    }
    list.append("Lakeside Clinic,Store,,Spare,Unsure,DX 300,SN49999,,\n");
    browser.click("Inventory");
    look("inventory");
    preview(list.toString());
    assertThat(browser.text())
        .contains("300 of 301 rows", "300 displays, 150 workstations, 30 rooms, 2 sites")
        .contains("Row 302", "'Unsure'");
    look("inventory-preview");
    browser.click("Keep 300 rows");
    browser.click("Go to the fleet");
    assertThat(browser.text()).contains("300 of 300 displays need attention");
  }

  private void importTheRound() throws Throwable {
    browser.click("Import a sheet");
    look("import");
    preview(round(IntStream.range(0, DISPLAYS), today.minusDays(3), FAILING));
    assertThat(browser.text()).contains("295 plain passes").doesNotContain("New to the fleet");
    look("round-preview");
    browser.click("Keep 300 tests");
    browser.click("Go to the fleet");
    assertThat(browser.text()).contains("5 of 300 displays need attention");
    look("fleet");
  }

  /** Returns the path of the display's page. */
  private String giveOneFailureToAColleague() throws Throwable {
    browser.open("/?visit=within-a-week");
    assertThat(browser.texts("#displays tbody td:nth-child(2) a"))
        .containsExactlyInAnyOrder(
            "RAD-003 Right", "RAD-032 Left", "RAD-065 Right", "RAD-100 Left", "RAD-149 Right");
    browser.click("RAD-003 Right");
    String path = URI.create(String.valueOf(browser.driver.getCurrentUrl())).getPath();
    browser.find("main details summary").click();
    browser.type("owner", "Kari <Physics>");
    browser.set("due", today.plusDays(4).toString());
    browser.type("ticket", "INC-4711");
    browser.type("note", "Recalibrate it before the Monday list.");
    browser.click("Save the follow-up");
    look("follow-up");
    browser.open("/?visit=within-a-week");
    assertThat(browser.text()).contains("With Kari <Physics>", "ticket INC-4711");
    look("visits");
    return path;
  }

  private void seeItRepaired(String path) throws Throwable {
    browser.open("/import");
    preview(round(IntStream.of(7), today, Set.of()));
    browser.click("Keep 1 test");
    browser.open(path);
    assertThat(browser.text())
        .contains(": fit to read on", "Follow-up closed by a pass", "MT-7007");
    look("repaired");
    browser.open("/audit-report?from=" + today.minusDays(2) + "&to=" + today);
    assertThat(browser.text())
        .contains("Owner: Kari <Physics>.", "Ticket: INC-4711.", "the Monday list. (lead)")
        .contains("fit again");
  }

  private void editTheExport(Product product) throws Throwable {
    String export = Product.send(product.request(Role.ROLE_VIEWER, "/fleet.csv")).body();
    browser.open("/inventory");
    preview(export.replace("MT-7010", "MT-9010"));
    assertThat(browser.text())
        .contains("1 of 300 rows", "has 299 already", "'MT-9010', in place of 'MT-7010'");
    browser.click("Keep 1 row");
  }

  private void moveADisplay() throws Throwable {
    browser.open("/?q=MT-9010");
    browser.find("input[form=selection]").click();
    browser.click("Act on those ticked");
    look("many");
    browser.type("to-workstation", "RAD-120");
    browser.click("Preview the move");
    look("move");
    browser.click("Keep 1 row");
    browser.click("RAD-005 Left");
    assertThat(browser.text()).contains("Lakeside Clinic", "not known to be fit to read on");
  }

  /** Only a period that is over can be signed, so this quarter ends yesterday. */
  private void signOff() throws Throwable {
    browser.click("Audit report");
    browser.set("from", today.minusMonths(3).toString());
    browser.set("to", today.minusDays(1).toString());
    browser.click("Show the report");
    browser.type("comment", "Five displays were sent for repair.");
    browser.click("Sign off this report");
    assertThat(browser.text()).contains("Signed off.", "Five displays were sent for repair.");
    look("signed");
  }

  /** A row for each display. Those that fail have uneven steps among the darkest grays. */
  private static String round(IntStream displays, LocalDate day, Set<Integer> failing) {
    GsdfRange range = GsdfRange.between(1, 450);
    StringBuilder sheet = new StringBuilder("Workstation,Display,Serial number,Date,Lamb");
    IntStream.rangeClosed(0, 17).forEach(level -> sheet.append(',').append(15 * level));
    displays.forEach(
        i -> {
          sheet.append(
              Text.format(
                  "\nRAD-%03d,%s,SN%d,%s,0.1",
                  i / 2, i % 2 == 0 ? "Left" : "Right", 41000 + i, day));
          for (int level = 0; level <= 17; level++) {
            double shown = level == 1 && failing.contains(i) ? 0.4 : level;
            double luminance = range.luminanceAt(shown / 17) * (1 + i / 10000.0) - 0.1;
            sheet.append(Text.format(",%.3f", luminance));
          }
        });
    return sheet.toString();
  }

  private void preview(String content) throws IOException {
    Path file = Files.writeString(folder.resolve("sheet.csv"), content);
    browser.find("main [name=file]").sendKeys(file.toString());
    browser.click("Preview");
  }

  private void look(String name) throws Throwable {
    step++;
    picture(name + "-desktop");
    browser.onPhone(
        () -> {
          picture(name + "-phone");
          assertThat(browser.scrollingSideways()).as(name).isEmpty();
        });
  }

  private void picture(String name) throws IOException {
    String pictures = System.getenv("ISOLUME_PICTURES");
    if (pictures != null) {
      Files.write(
          Files.createDirectories(Path.of(pictures))
              .resolve(Text.format("week-%02d-%s.png", step, name)),
          browser.picture());
    }
  }
}
