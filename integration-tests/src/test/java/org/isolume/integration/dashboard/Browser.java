package org.isolume.integration.dashboard;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.function.Executable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can resolve no host but the server under test. */
public final class Browser implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  public final ChromeDriver driver;
  private final URI site;

  public Browser(URI site, String... flags) {
    this.site = site;
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.program("chromium").toFile())
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + site.getHost(),
                "--window-size=1440,1000")
            .addArguments(flags);
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .withTimeout(TIMEOUT)
                .build(),
            options);
  }

  void open(String path) {
    driver.get(site.resolve(path).toString());
  }

  /** On the sign-in page. */
  void signIn(String name) {
    type("name", name);
    type("password", Product.PASSWORD);
    click("Sign in");
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Read in one step, since a live region may be replaced at any time. */
  List<String> texts(String selector) {
    Object texts =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(each => (each.innerText ?? '').trim())",
            selector);
    return ((List<?>) Objects.requireNonNull(texts)).stream().map(String::valueOf).toList();
  }

  String text() {
    return String.join("", texts("main"));
  }

  void type(String field, String text) {
    WebElement input = find("main [name=" + field + "]");
    input.clear();
    input.sendKeys(text);
  }

  /** For what cannot be typed alike in every locale, and for lists. */
  void set(String field, String value) {
    driver.executeScript(
        "arguments[0].value = arguments[1]", find("main [name=" + field + "]"), value);
  }

  /** Sends keys to whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Clicks the first link or button with these words, and waits for the next page. */
  void click(String words) {
    leave(() -> control(words).click());
  }

  WebElement control(String words) {
    return driver.findElement(
        By.xpath("//*[self::a or self::button][normalize-space()=\"" + words + "\"]"));
  }

  /** Does something that leads to another page, and waits for that page. */
  void leave(Runnable action) {
    driver.executeScript("window.left = true");
    action.run();
    await(() -> isTrue("return !window.left && document.readyState === 'complete'"));
  }

  boolean isTrue(String script) {
    return Objects.equals(driver.executeScript(script), true);
  }

  void await(BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!holds(condition)) {
      if (Instant.now().isAfter(deadline)) {
        throw new AssertionError("Waited in vain on a page that says: " + text());
      }
      Uninterruptibles.sleepUninterruptibly(40, TimeUnit.MILLISECONDS);
    }
  }

  private static boolean holds(BooleanSupplier condition) {
    try {
      return condition.getAsBoolean();
    } catch (WebDriverException betweenPages) {
      return false;
    }
  }

  /**
   * What axe-core finds wrong with the page in either theme, under all of its default rules.
   * Colours take most of its time, so they are checked once for each nesting of elements and
   * classes.
   */
  List<String> accessibilityViolations() throws IOException {
    Path axe = Needs.checkout().resolve("testing/node/node_modules/axe-core/axe.min.js");
    Needs.that(Files.exists(axe), "axe-core: npm install --prefix testing/node");
    driver.manage().timeouts().scriptTimeout(TIMEOUT);
    driver.executeScript(Files.readString(axe));
    Object found =
        driver.executeScript(
            """
            return (async () => {
              const found = [];
              const check = async (theme, context, options) => {
                document.documentElement.dataset.theme = theme;
                const all = { resultTypes: ["violations"], preload: false, ...options };
                for (const rule of (await axe.run(context, all)).violations) {
                  found.push(`${location.pathname}, ${theme}, ${rule.id}: ${rule.nodes[0].html}`);
                }
              };
              const colors = ["color-contrast", "link-in-text-block"];
              await check("light", document, { rules: Object.fromEntries(colors.map(id => [id, { enabled: false }])) });

              const style = each => !each ? innerWidth
                : `${style(each.parentElement)} ${each.tagName}.${each.getAttribute("class")}.${each.ariaCurrent}`;
              const seen = new Set(JSON.parse(sessionStorage.styles ?? "[]"));
              const hasText = each => each.matches("input, select, textarea")
                || [...each.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim());
              const include = [...document.querySelectorAll("body *")]
                .filter(each => hasText(each) && each.checkVisibility() && !seen.has(style(each)) && seen.add(style(each)));
              sessionStorage.styles = JSON.stringify([...seen]);
              for (const theme of include.length ? ["light", "dark"] : []) {
                await check(theme, { include }, { runOnly: colors });
              }
              return found;
            })()
            """);
    return ((List<?>) Objects.requireNonNull(found)).stream().map(String::valueOf).toList();
  }

  /** Runs steps on the screen of a small phone. */
  void onPhone(Executable steps) throws Throwable {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 375, "height", 553, "deviceScaleFactor", 2, "mobile", true));
    try {
      steps.execute();
    } finally {
      driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  /** The elements that scroll sideways, and the page itself if it is wider than a small phone. */
  List<String> scrollingSideways() {
    Object found =
        driver.executeScript(
            """
            const scrolls = each => each === document.documentElement ? each.scrollWidth > 375
              : /auto|scroll/.test(getComputedStyle(each).overflowX) && each.scrollWidth > each.clientWidth + 1;
            return [...document.querySelectorAll(":not(textarea)")].filter(scrolls)
              .map(each => `${each.tagName}.${each.className}: ${each.innerText.slice(0, 60)}`);
            """);
    return ((List<?>) Objects.requireNonNull(found)).stream().map(String::valueOf).toList();
  }

  /** The top of the page as a PNG, down to 1,600 pixels. */
  byte[] picture() {
    Object width = Objects.requireNonNull(driver.executeScript("return innerWidth"));
    Object height =
        Objects.requireNonNull(
            driver.executeScript("return Math.min(1600, document.documentElement.scrollHeight)"));
    Map<String, Object> clip = Map.of("x", 0, "y", 0, "width", width, "height", height, "scale", 1);
    Map<String, Object> shot =
        driver.executeCdpCommand(
            "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip));
    return Base64.getDecoder().decode(String.valueOf(shot.get("data")));
  }

  /** Script errors and breaches of the content security policy since the last call. */
  List<String> faults() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.SEVERE.intValue())
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("the server responded with a status of 4"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
