package org.isolume.gateway.server;

import com.google.common.base.Throwables;
import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.netty.NettyEmbeddedServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isolume.core.BadInputException;
import org.isolume.gateway.Binding;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.http.Route;
import org.slf4j.LoggerFactory;

/** Offers a table of routes on Micronaut's Netty server. */
public final class GatewayHttpServer {
  private final HttpWorkers workers;
  private final ApplicationContext context;
  private final NettyEmbeddedServer server;

  /** Starts listening. Port zero takes a free one. */
  public GatewayHttpServer(
      Binding binding,
      int port,
      AccessControl gatekeeper,
      List<Route> routes,
      List<GatewayPart> parts) {
    workers =
        new HttpWorkers(
            new Dispatcher(routes, gatekeeper, parts, binding.tls()), gatekeeper.streams());
    context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            .environmentPropertySource(false)
            .properties(properties(binding, port))
            .singletons(workers)
            .start();
    try {
      server = context.getBean(NettyEmbeddedServer.class).start();
    } catch (RuntimeException e) {
      context.close();
      throw new BadInputException(
          "Cannot serve HTTP on %s:%s: %s"
              .formatted(binding.host(), port, Throwables.getRootCause(e).getMessage()),
          e);
    }
  }

  private static Map<String, Object> properties(Binding binding, int port) {
    Map<String, Object> all = new HashMap<>();
    all.put("micronaut.application.name", "isolume-gateway");
    all.put("grpc.server.enabled", false);
    all.put("micronaut.server.netty.listeners.door.host", binding.host());
    all.put("micronaut.server.netty.listeners.door.port", port);
    all.put("micronaut.server.netty.listeners.door.ssl", binding.tls());
    // Each route has a limit of its own.
    all.put("micronaut.server.max-request-size", Long.MAX_VALUE);
    all.put("micronaut.server.idle-timeout", "150s");
    // An identity provider's tokens are long.
    all.put("micronaut.server.netty.max-header-size", 32 << 10);
    // The length of a compressed page could give away its CSRF token.
    all.put("micronaut.server.netty.compression-threshold", -1);
    all.put("micronaut.netty.event-loops.default.shutdown-quiet-period", "0s");
    all.put("micronaut.server.netty.parent.shutdown-quiet-period", "0s");
    Path certificate = binding.certificate();
    Path key = binding.privateKey();
    if (certificate != null && key != null) {
      all.put("micronaut.server.ssl.enabled", true);
      all.put("micronaut.server.ssl.key-store.certificate-path", "file:" + certificate);
      all.put("micronaut.server.ssl.key-store.key-path", "file:" + key);
    }
    return all;
  }

  public int port() {
    return server.getPort();
  }

  /** Takes no new requests from now on. */
  public void shut() {
    workers.shut();
  }

  /** Waits for the requests in hand, and then cuts what is left. */
  public void drain(Duration patience) {
    workers.drain(patience);
    try {
      server.shutdownGracefully().toCompletableFuture().get(2, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LoggerFactory.getLogger(GatewayHttpServer.class).warn("Some replies were not read in time.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    context.close();
  }
}
