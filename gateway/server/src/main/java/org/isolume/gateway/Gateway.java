package org.isolume.gateway;

import io.grpc.Channel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.api.RestApi;
import org.isolume.gateway.http.Route;
import org.isolume.gateway.server.BrowserSessions;
import org.isolume.gateway.server.GatewayHttpServer;
import org.isolume.gateway.server.GrpcProxyServer;
import org.isolume.rpc.RoutingChannel;
import org.jspecify.annotations.Nullable;

/** A running gateway: its two doors and its parts. It keeps nothing that a replica would need. */
public final class Gateway implements AutoCloseable {
  private static final Duration DRAIN = Duration.ofSeconds(20);

  private final LocalServices own = new LocalServices();
  private final List<GatewayPart> parts = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AccessControl gatekeeper;
  private final Channel channel;
  private List<Route> routes = List.of();
  private @Nullable GrpcProxyServer grpc;
  private @Nullable GatewayHttpServer http;

  private Gateway(GatewaySettings settings, Channel services) {
    gatekeeper = new AccessControl(services, settings.access());
    channel =
        new GuardedChannel(
            new RoutingChannel(name -> own.offers(name) ? own.channel() : services), gatekeeper);
  }

  /**
   * Opens the doors.
   *
   * @param services reaches every service behind the gateway, and tells it the current caller
   * @param ready what {@code /health} reports
   */
  public static Gateway start(
      GatewaySettings settings,
      Channel services,
      Function<GatewayContext, List<GatewayPart>> makeParts,
      BooleanSupplier ready) {
    Gateway gateway = new Gateway(settings, services);
    try {
      gateway.open(settings, makeParts, ready);
      return gateway;
    } catch (RuntimeException e) {
      gateway.close();
      throw e;
    }
  }

  private void open(
      GatewaySettings settings,
      Function<GatewayContext, List<GatewayPart>> makeParts,
      BooleanSupplier ready) {
    Binding binding = settings.binding();
    BrowserSessions sessions = new BrowserSessions(channel, binding.tls());
    parts.addAll(makeParts.apply(new GatewayContext(channel, settings.data(), binding, sessions)));
    parts.forEach(part -> own.add(part.services()));
    parts.forEach(part -> notices.addAll(part.start()));
    routes =
        RestApi.routes(
            channel, parts.stream().flatMap(part -> part.routes().stream()).toList(), ready);
    grpc = new GrpcProxyServer(binding, settings.grpcPort(), gatekeeper, channel);
    http =
        new GatewayHttpServer(binding, settings.httpPort(), gatekeeper, routes, List.copyOf(parts));
  }

  public int grpcPort() {
    return Objects.requireNonNull(grpc).port();
  }

  public int httpPort() {
    return Objects.requireNonNull(http).port();
  }

  /** As {@link GatewayContext#channel}. */
  public Channel channel() {
    return channel;
  }

  public List<Route> routes() {
    return routes;
  }

  /** What the parts said when they started. */
  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** Refuses new work, sends daemons and live pages elsewhere, and finishes the rest. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    Instant end = Instant.now().plus(DRAIN);
    if (grpc != null) {
      grpc.shut();
    }
    if (http != null) {
      http.shut();
    }
    gatekeeper.streams().endEndless();
    if (http != null) {
      http.drain(Duration.between(Instant.now(), end));
    }
    if (grpc != null) {
      grpc.drain(Duration.between(Instant.now(), end));
    }
    parts.forEach(GatewayPart::close);
    gatekeeper.close();
    own.close();
  }
}
