package org.isolume.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag for a server's Prometheus metrics and its probes, which hold no user's data. */
public final class MonitoringOptions {
  @Option(
      names = "--metrics-port",
      paramLabel = "P",
      description = "Serve /metrics, /live and /ready here, in plain HTTP (default: nowhere).")
  private @Nullable Integer port;

  /**
   * Listens until the process ends, if the flag was given.
   *
   * @param ready whether the server should be sent work now
   */
  public void start(String host, BooleanSupplier ready) {
    if (port == null) {
      return;
    }
    HttpServer server;
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "Cannot serve metrics on " + host + ":" + port + ": " + e.getMessage(), e);
    }
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    registry.config().meterFilter(new MetricDescriptions());
    Metrics.addRegistry(registry);
    PrometheusMeterRegistry callTimes =
        new PrometheusMeterRegistry(
            PrometheusConfig.DEFAULT, registry.getPrometheusRegistry(), Clock.SYSTEM);
    callTimes.config().meterFilter(new UnaryCallTimes()).meterFilter(new MetricDescriptions());
    Metrics.addRegistry(callTimes);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    server.createContext("/metrics", exchange -> answer(exchange, 200, registry.scrape()));
    server.createContext("/live", exchange -> answer(exchange, 200, "live\n"));
    server.createContext(
        "/ready",
        exchange -> {
          boolean yes = ready.getAsBoolean();
          answer(exchange, yes ? 200 : 503, yes ? "ready\n" : "not ready\n");
        });
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
  }

  private static void answer(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
