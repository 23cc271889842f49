package org.isolume.gateway.http;

import io.micronaut.context.annotation.Primary;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.server.util.DefaultHttpHostResolver;
import io.micronaut.http.server.util.HttpHostResolver;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.isolume.gateway.config.GatewaySettings;
import org.jspecify.annotations.Nullable;

/**
 * The scheme, host and port by which a request's sender reaches the gateway: those of {@code
 * --public-url}, or else what a trusted proxy says, or else the connection's own.
 */
@Singleton
@Primary
record PublicOrigin(GatewaySettings settings, DefaultHttpHostResolver standard)
    implements HttpHostResolver {
  /** Has the form of an origin only if the request's Host header is well formed. */
  static String of(HttpRequest<?> request, GatewaySettings settings) {
    if (!settings.publicAddress().url().isEmpty()) {
      return settings.publicAddress().url();
    }
    boolean proxied = isProxied(request, settings);
    boolean https =
        firstValue(request, "X-Forwarded-Proto")
            .filter(scheme -> proxied)
            .map("https"::equalsIgnoreCase)
            .orElse(settings.binding().tls());
    String host =
        firstValue(request, "X-Forwarded-Host")
            .filter(name -> proxied)
            .or(() -> firstValue(request, HttpHeaders.HOST))
            .orElse("");
    return (https ? "https://" : "http://") + host;
  }

  /**
   * For the address that the provider sends a browser back to. The provider checks that against its
   * own list, so without a public URL a proxy need not be trusted to state it in full.
   */
  @Override
  @SuppressWarnings("rawtypes") // As the interface declares it.
  public String resolve(@Nullable HttpRequest request) {
    if (request == null) {
      return standard.resolve(null);
    }
    boolean statedInFull =
        request.getHeaders().contains(HttpHeaders.FORWARDED)
            || request.getHeaders().contains("X-Forwarded-Host");
    return statedInFull && settings.publicAddress().url().isEmpty()
        ? standard.resolve(request)
        : of(request, settings);
  }

  private static boolean isProxied(HttpRequest<?> request, GatewaySettings settings) {
    return settings.access().proxies().isTrusted(request.getRemoteAddress().getAddress());
  }

  private static Optional<String> firstValue(HttpRequest<?> request, String header) {
    return request.getHeaders().findFirst(header).map(values -> values.split(",", 2)[0].strip());
  }
}
