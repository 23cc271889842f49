package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/**
 * What a user does in the editor of a form. Each step waits for the result, and must not be
 * refused.
 */
record FormPage(Browser browser) {
  void open(Path sheet) {
    browser.open("/forms");
    browser.find("[name=file]").sendKeys(sheet.toString());
    browser.click("Open the sheet");
    settle();
  }

  /** Drags over cells such as "B4:B21", or clicks one. */
  void select(String cells) {
    String[] corners = cells.split(":", -1);
    WebElement first = browser.find("#cell-" + corners[0]);
    WebElement last = browser.find("#cell-" + corners[corners.length - 1]);
    browser.driver.executeScript(
        "arguments[0].scrollIntoView({block: 'center', inline: 'center'})", first);
    new Actions(browser.driver, Duration.ZERO).clickAndHold(first).perform();
    browser.driver.executeScript(
        "arguments[0].scrollIntoView({block: 'center', inline: 'center'})", last);
    new Actions(browser.driver, Duration.ZERO).moveToElement(last).release().perform();
    assertThat(browser.find("#cells").getDomProperty("value")).isEqualTo(cells);
  }

  /**
   * Says what cells are, by how the choices begin. Without an owner, the page's own choice stands.
   */
  void mark(String cells, String what, String... owner) {
    select(cells);
    choose("role", what);
    List.of(owner).forEach(words -> choose("owner", words));
    press("Mark");
  }

  void choose(String list, String words) {
    browser
        .driver
        .findElement(
            By.xpath("//select[@id='" + list + "']//option[starts-with(., \"" + words + "\")]"))
        .click();
    settle();
  }

  void press(String words) {
    browser.control(words).click();
    settle();
  }

  void type(CharSequence... keys) {
    browser.driver.switchTo().activeElement().sendKeys(keys);
    settle();
  }

  void save(String name) {
    browser.find("#name").sendKeys(Keys.chord(Keys.CONTROL, "a"), name, Keys.ENTER);
    settle();
    assertThat(browser.texts("#said").get(0)).startsWith("Saved as");
  }

  List<String> questions() {
    return browser.texts("#questions li p");
  }

  List<String> verdicts() {
    return browser.texts("#results .badge");
  }

  String results() {
    return browser.texts("#results").get(0);
  }

  void settle() {
    browser.await(() -> browser.isTrue("return editor.ariaBusy === 'false'"));
    assertThat(browser.texts("#refusal")).containsExactly("");
  }
}
