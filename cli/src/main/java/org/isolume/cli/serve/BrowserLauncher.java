package org.isolume.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.isolume.daemon.store.UserHome;

/**
 * Shows a page in the user's browser through a file that only they can read. A link is never given
 * to the browser as an argument, since every user of a computer can read the arguments of its
 * programs.
 */
final class BrowserLauncher implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 5;

  private final Path file;

  /**
   * The file is in the home folder itself, since a confined browser may not read hidden folders.
   */
  private BrowserLauncher(String head, String body) throws IOException {
    file =
        Files.createTempFile(
            UserHome.resolve("isolume-open.html").getParent(), "isolume-open-", ".html");
    file.toFile().deleteOnExit();
    Files.writeString(
        file,
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><title>Isolume</title>"
            + head
            + body,
        UTF_8);
  }

  /** A page that goes on to a link at once. */
  static BrowserLauncher leadingTo(String link) throws IOException {
    return new BrowserLauncher(
        "<meta http-equiv=\"refresh\" content=\"0;url=" + escaped(link) + "\">",
        "<p><a href=\"" + escaped(link) + "\">Open Isolume</a></p>");
  }

  /** A page that tells a user who has no terminal what went wrong. */
  static BrowserLauncher saying(String problem) throws IOException {
    return new BrowserLauncher(
        "", "<h1>Isolume could not start</h1><p>" + escaped(problem) + "</p>");
  }

  /** Whether a browser was started. One that was not running before does not return. */
  boolean show() throws InterruptedException {
    List<String> command = new ArrayList<>(opener());
    command.add(file.toUri().toString());
    try {
      Process browser =
          new ProcessBuilder(command)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      return !browser.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || browser.exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }

  private static List<String> opener() {
    String chosen = System.getenv("BROWSER");
    if (chosen != null && !chosen.isBlank() && !chosen.contains("%s")) {
      return List.of(chosen);
    }
    String system = System.getProperty("os.name");
    if (system.startsWith("Windows")) {
      return List.of("rundll32", "url.dll,FileProtocolHandler");
    }
    return List.of(system.startsWith("Mac") ? "open" : "xdg-open");
  }

  private static String escaped(String text) {
    return HtmlEscapers.htmlEscaper().escape(text);
  }
}
