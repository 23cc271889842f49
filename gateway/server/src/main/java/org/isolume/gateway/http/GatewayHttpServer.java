package org.isolume.gateway.http;

import io.micronaut.http.server.netty.NettyEmbeddedServer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isolume.gateway.config.Binding;
import org.slf4j.LoggerFactory;

/** Micronaut's Netty server for the gateway: its configuration, start and graceful stop. */
@Singleton
public final class GatewayHttpServer {
  private final NettyEmbeddedServer server;
  private final AdmissionFilter admission;

  GatewayHttpServer(NettyEmbeddedServer server, AdmissionFilter admission) {
    this.server = server;
    this.admission = admission;
  }

  /** Not in a resource file, which the services' application contexts would read too. */
  public static Map<String, Object> properties(Binding binding, int port) {
    Map<String, Object> all = new HashMap<>();
    all.put("micronaut.server.netty.listeners.http.host", binding.host());
    all.put("micronaut.server.netty.listeners.http.port", port);
    all.put("micronaut.server.netty.listeners.http.ssl", binding.tls());
    all.put("micronaut.server.thread-selection", "BLOCKING");
    // BodyLimitFilter holds each route to a limit of its own.
    all.put("micronaut.server.max-request-size", Long.MAX_VALUE);
    all.put("micronaut.server.max-request-buffer-size", 2 * BodyBudget.MAX_HELD_BYTES);
    all.put("micronaut.server.multipart.max-file-size", BodyBudget.MAX_HELD_BYTES);
    all.put("micronaut.server.netty.form-max-fields", Form.MAX_FIELDS);
    all.put("micronaut.server.netty.form-max-buffered-bytes", BodyBudget.MAX_HELD_BYTES);
    all.put("micronaut.server.max-params", 200);
    all.put("micronaut.server.semicolon-is-normal-char", true);
    // A browser leaves the ^ of a search for a name unescaped.
    all.put("micronaut.server.escape-html-url", true);
    all.put("micronaut.server.idle-timeout", "150s");
    // An identity provider's tokens are long.
    all.put("micronaut.server.netty.max-header-size", 32 << 10);
    // The length of a compressed page could give away its CSRF token.
    all.put("micronaut.server.netty.compression-threshold", -1);
    all.put("micronaut.netty.event-loops.default.shutdown-quiet-period", "0s");
    all.put("micronaut.server.netty.parent.shutdown-quiet-period", "0s");
    // Micronaut would refuse every public origin that comes through a reverse proxy on this host.
    // CsrfFilter checks the origin.
    all.put("micronaut.server.cors.localhost-pass-through", true);
    all.put("micronaut.security.reject-not-found", false);
    all.put("micronaut.security.basic-auth.enabled", false);
    // Tokens are for CallerAuthenticationFetcher alone. Micronaut's would take an unsigned one.
    all.put("micronaut.security.token.bearer.enabled", false);
    all.put("micronaut.security.token.cookie.enabled", false);
    all.put("micronaut.security.endpoints.keys.enabled", false);
    all.put("micronaut.security.oauth2.protected-resource-metadata.enabled", false);
    all.put("micronaut.security.oauth2.callback-uri", ProviderSignIn.CALLBACK);
    for (String kept : List.of("state", "pkce", "openid.nonce")) {
      all.put("micronaut.security.oauth2." + kept + ".cookie.cookie-path", ProviderSignIn.PATH);
      all.put(
          "micronaut.security.oauth2." + kept + ".cookie.cookie-max-age", ProviderSignIn.PATIENCE);
    }
    all.put("micronaut.security.endpoints.introspection.enabled", false);
    all.put("micronaut.server.ssl.enabled", binding.tls());
    return all;
  }

  public void start() {
    server.start();
  }

  public int port() {
    return server.getPort();
  }

  public void refuseNewRequests() {
    admission.refuseNewRequests();
  }

  /** Waits for the requests in flight, and for their replies to be read. */
  public void drain(Duration timeout) {
    try {
      if (!admission.awaitIdle(timeout)) {
        throw new TimeoutException();
      }
      server.shutdownGracefully().toCompletableFuture().get(2, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LoggerFactory.getLogger(GatewayHttpServer.class).warn("Some replies were cut short.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
