package org.isolume.benchmarks.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;

/** {@code isolume serve} with a 256 MB heap, which forwards to a PACS that may or may not be up. */
final class GatewayProcess implements AutoCloseable {
  final int port = Listener.freePort();
  final int pacsPort = Listener.freePort();

  private final int httpPort = Listener.freePort();
  private final ProcessBuilder command;
  private final Path data;
  private Listener process;

  /**
   * @param launcher the words that start {@code isolume}
   * @param flags more for {@code serve}
   */
  GatewayProcess(List<String> launcher, Path data, Object... flags) throws IOException {
    this.data = Files.createDirectories(data);
    List<Object> words = new ArrayList<>(launcher);
    words.addAll(List.of("serve", "--data", data, "--grpc-port", 0, "--http-port", httpPort));
    words.addAll(List.of("--dicom-port", port, "--pacs", "PACS@127.0.0.1:" + pacsPort));
    words.addAll(List.of(flags));
    command = Listener.command(words.toArray());
    command.environment().put("ISOLUME_JAVA_OPTS", "-Xmx256m");
    process = start();
  }

  void kill() {
    process.kill();
  }

  void restart() {
    process = start();
  }

  String dicomWeb() {
    return "http://127.0.0.1:" + httpPort + "/dicom-web";
  }

  /** Holds the instances that are being received. */
  Path incoming() {
    return data.resolve("dicom/0/incoming");
  }

  void awaitForwarded() {
    Eventually.holds(() -> assertThat(data.resolve("dicom/0/queues/pacs")).isEmptyDirectory());
  }

  /** STOW-RS, which gives the HTTP status. */
  int stow(Path file) throws IOException, InterruptedException {
    UUID boundary = UUID.randomUUID();
    return post(
        "/dicom-web/studies",
        "multipart/related; type=\"application/dicom\"; boundary=" + boundary,
        BodyPublishers.concat(
            BodyPublishers.ofString("--" + boundary + "\r\n\r\n"),
            BodyPublishers.ofFile(file),
            BodyPublishers.ofString("\r\n--" + boundary + "--")));
  }

  /** Retries the queues now, without waiting for the backoff. */
  void retry() throws IOException, InterruptedException {
    assertThat(
            post("/api/v1/dicom/queues/retry", "application/json", BodyPublishers.ofString("{}")))
        .isEqualTo(200);
  }

  @Override
  public void close() {
    kill();
  }

  private int post(String path, String type, HttpRequest.BodyPublisher body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + path))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Authorization", "Bearer " + Files.readString(data.resolve("token")).strip())
            .header("Content-Type", type)
            .POST(body)
            .build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.discarding()).statusCode();
  }

  private Listener start() {
    Listener started = new Listener(command, port, data.resolve("log"));
    Eventually.holds(() -> assertThat(started.output()).contains("DICOM: "));
    return started;
  }
}
