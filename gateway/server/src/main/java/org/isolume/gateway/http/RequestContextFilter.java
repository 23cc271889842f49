package org.isolume.gateway.http;

import io.micrometer.core.instrument.Metrics;
import io.micronaut.context.event.ApplicationEventListener;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.core.propagation.MutablePropagatedContext;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.context.event.HttpRequestTerminatedEvent;
import io.micronaut.http.server.netty.NettyHttpRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.rpc.RequestIds;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The outermost filter: begins and ends each {@link ActiveRequest}, and gives each response its
 * security headers and its count in the metrics. It never fails, so that every refusal passes here.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(RequestContextFilter.ORDER)
final class RequestContextFilter implements ApplicationEventListener<HttpRequestTerminatedEvent> {
  static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 1;

  private static final Logger LOG = LoggerFactory.getLogger(RequestContextFilter.class);
  private static final Map<String, String> SECURITY_HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self';"
                  + " frame-ancestors 'none'",
          "X-Content-Type-Options", "nosniff",
          "X-Frame-Options", "DENY",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  /** A refused body of up to this size is read and dropped, so that the client hears why. */
  private static final long MAX_DROPPED_BYTES = 128 << 20;

  private final GatewaySettings settings;

  RequestContextFilter(GatewaySettings settings) {
    this.settings = settings;
  }

  @RequestFilter
  void begin(HttpRequest<?> request, MutablePropagatedContext propagated) {
    propagated.add(ActiveRequest.begin((NettyHttpRequest<?>) request, settings));
  }

  @ResponseFilter
  void finish(HttpRequest<?> request, MutableHttpResponse<?> response) {
    var headers = response.getHeaders();
    SECURITY_HEADERS.forEach(headers::setIfMissing);
    if (Requests.origin(request).startsWith("https:")) {
      headers.set("Strict-Transport-Security", "max-age=31536000");
      List<String> cookies = List.copyOf(headers.getAll(HttpHeaders.SET_COOKIE));
      headers.remove(HttpHeaders.SET_COOKIE);
      cookies.forEach(
          cookie ->
              headers.add(
                  HttpHeaders.SET_COOKIE,
                  cookie.matches("(?i).*; *Secure(;.*)?") ? cookie : cookie + "; Secure"));
    }
    Optional.ofNullable(RequestIds.current()).ifPresent(id -> headers.set(RequestIds.HEADER, id));
    if (response.code() >= 400 && request.getContentLength() > MAX_DROPPED_BYTES) {
      headers.set(HttpHeaders.CONNECTION, "close");
    }
    ActiveRequest active = ActiveRequest.of(request);
    String route = active.route().map(RouteDescription::name).orElse("unknown");
    String status = String.valueOf(response.code());
    active.timing().stop(Metrics.timer("isolume.http.requests", "route", route, "status", status));
    LOG.debug("{} by {}: {}", route, Requests.caller(request).getName(), status);
    // A client that reads a finished body slowly does not count as a request in progress.
    if (!ResponseBodyFilter.isStreamed(response)) {
      active.end();
    }
  }

  @Override
  public void onApplicationEvent(HttpRequestTerminatedEvent event) {
    ActiveRequest.find(event.getSource()).ifPresent(ActiveRequest::end);
  }
}
