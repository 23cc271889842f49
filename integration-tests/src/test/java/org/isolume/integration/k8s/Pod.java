package org.isolume.integration.k8s;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HTTPGetAction;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** One replica: a process with a Deployment's arguments, on a loopback address of its own. */
final class Pod {
  final String deployment;
  final String address;

  private final Container container;
  private final ProcessBuilder builder;
  private final Path log;
  private Process process;

  Pod(String deployment, String address, Container container, ProcessBuilder builder, Path log) {
    this.deployment = deployment;
    this.address = address;
    this.container = container;
    this.log = log;
    this.builder =
        builder
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
  }

  void start() throws IOException {
    process = builder.start();
  }

  /** Sends SIGTERM and waits, as long as Kubernetes would. */
  void stop() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(60, TimeUnit.SECONDS)).as(this + " drains").isTrue();
  }

  void kill() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  /** By the Deployment's own readiness probe. */
  boolean isReady() {
    return answers(container.getReadinessProbe().getHttpGet());
  }

  void awaitReady() throws InterruptedException, IOException {
    long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(6);
    while (!isReady()) {
      if (!process.isAlive() || System.nanoTime() > end) {
        throw new AssertionError(this + " did not get ready:\n" + log());
      }
      Thread.sleep(200);
    }
    assertThat(
            answers(container.getStartupProbe().getHttpGet())
                && answers(container.getLivenessProbe().getHttpGet()))
        .as(this + "'s other probes")
        .isTrue();
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  /** The page at a named port. */
  String get(String portName, String path) throws IOException {
    int port =
        container.getPorts().stream()
            .filter(each -> each.getName().equals(portName))
            .findFirst()
            .orElseThrow()
            .getContainerPort();
    HttpURLConnection connection =
        (HttpURLConnection)
            URI.create("http://" + address + ":" + port + path).toURL().openConnection();
    connection.setReadTimeout(30_000);
    try (var body = connection.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private boolean answers(HTTPGetAction probe) {
    try {
      get(probe.getPort().getStrVal(), probe.getPath());
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return deployment + " at " + address;
  }
}
