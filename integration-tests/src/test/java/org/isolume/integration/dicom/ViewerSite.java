package org.isolume.integration.dicom;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.integration.dashboard.Browser;
import org.isolume.testing.Eventually;

/**
 * A web server on loopback, for a viewer's pages: texts that a test gives, and a folder's files.
 */
final class ViewerSite implements AutoCloseable {
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript",
          "css",
          "text/css",
          "wasm",
          "application/wasm",
          "svg",
          "image/svg+xml",
          "json",
          "application/json");

  final Map<String, String> texts = new ConcurrentHashMap<>();
  private final HttpServer server;

  /** A path that is neither a text nor a file gets the folder's index.html. */
  ViewerSite(Path folder) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String path = exchange.getRequestURI().getPath();
            Path file = folder.resolve(path.substring(1));
            String text = texts.get(path);
            byte[] body =
                text != null
                    ? text.getBytes(UTF_8)
                    : Files.readAllBytes(
                        Files.isRegularFile(file) ? file : folder.resolve("index.html"));
            exchange
                .getResponseHeaders()
                .set(
                    "Content-Type",
                    TYPES.getOrDefault(path.replaceFirst(".*\\.", ""), "text/html"));
            exchange.getResponseHeaders().set("Access-Control-Allow-Origin", "*");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
          }
        });
    server.start();
  }

  int port() {
    return server.getAddress().getPort();
  }

  String origin() {
    return "http://127.0.0.1:" + port();
  }

  /** The words of the script's mark or banner, after its state. */
  static String shown(Browser browser) {
    return String.valueOf(
        browser.driver.executeScript(
            """
        const strip = document.querySelector('isolume-state');
        return strip && `${strip.dataset.state}: ${strip.shadowRoot.textContent}`"""));
  }

  static void awaitShown(Browser browser, String state, String... words) {
    Eventually.holds(() -> assertThat(shown(browser)).startsWith(state + ": ").contains(words));
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
