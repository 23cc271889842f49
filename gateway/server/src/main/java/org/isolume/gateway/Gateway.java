package org.isolume.gateway;

import com.google.common.base.Throwables;
import io.grpc.Channel;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.ApplicationContext;
import io.micronaut.web.router.Router;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.gateway.access.OidcTokens;
import org.isolume.gateway.access.OidcUsers;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.gateway.http.GatewayHttpServer;
import org.isolume.gateway.http.RouteDescription;
import org.isolume.gateway.rest.Readiness;
import org.isolume.gateway.server.GrpcProxyServer;
import org.isolume.rpc.RoutingChannel;
import org.jspecify.annotations.Nullable;

/**
 * A running gateway: a Micronaut application context, with a gRPC and an HTTP server. It keeps
 * nothing that a replica would need.
 *
 * <p>A module on the class path joins in with beans: controllers, a {@link ServerServiceDefinition}
 * for each gRPC service (whose methods need lines in {@link Rpcs}), and a {@link GatewayComponent}
 * for what must be started. They can inject the {@link GuardedChannel}, the {@link GatewaySettings}
 * and their module's own settings.
 */
public final class Gateway implements AutoCloseable {
  /** The property without which no bean of the gateway is loaded. */
  static final String ENABLED = "isolume.gateway.enabled";

  private static final Duration DRAIN = Duration.ofSeconds(20);

  private final LocalServices own = new LocalServices();
  private final List<GatewayComponent> components = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final AccessControl access;
  private final GuardedChannel channel;
  private final ApplicationContext context;
  private @Nullable GrpcProxyServer grpc;
  private @Nullable GatewayHttpServer http;

  private Gateway(
      GatewaySettings settings, Channel services, BooleanSupplier ready, List<?> moduleSettings) {
    access = new AccessControl(services, settings.access());
    channel =
        new GuardedChannel(
            new RoutingChannel(name -> own.offers(name) ? own.channel() : services), access);
    List<Object> singletons = new ArrayList<>(moduleSettings);
    singletons.addAll(List.of(settings, access, channel, new Readiness(ready)));
    OidcSettings oidc = settings.access().oidc();
    if (oidc != null) {
      OidcUsers users = new OidcUsers(oidc, services);
      notices.addAll(users.warnings());
      if (oidc.client() != null) {
        singletons.addAll(List.of(oidc, oidc.client(), new OidcTokens(oidc), users));
      }
    }
    context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            .environmentPropertySource(false)
            .properties(
                Map.of(
                    ENABLED,
                    true,
                    "micronaut.application.name",
                    "isolume-gateway",
                    "grpc.server.enabled",
                    false))
            .properties(GatewayHttpServer.properties(settings.binding(), settings.httpPort()))
            .singletons(singletons.toArray())
            .build();
  }

  /**
   * Returns once both servers are listening.
   *
   * @param services reaches every service behind the gateway, and tells it the current caller
   * @param ready what {@code /health} reports
   * @param moduleSettings objects to register as beans; a module that needs one is off without it
   */
  public static Gateway start(
      GatewaySettings settings, Channel services, BooleanSupplier ready, List<?> moduleSettings) {
    Gateway gateway = new Gateway(settings, services, ready, moduleSettings);
    try {
      gateway.open(settings);
      return gateway;
    } catch (RuntimeException e) {
      gateway.close();
      // Micronaut wraps what a bean's constructor throws.
      for (Throwable cause : Throwables.getCausalChain(e)) {
        Throwables.throwIfInstanceOf(cause, BadInputException.class);
      }
      throw e;
    }
  }

  private void open(GatewaySettings settings) {
    context.start();
    components.addAll(context.getBeansOfType(GatewayComponent.class));
    own.add(List.copyOf(context.getBeansOfType(ServerServiceDefinition.class)));
    components.forEach(component -> notices.addAll(component.start()));
    grpc = new GrpcProxyServer(settings.binding(), settings.grpcPort(), access, channel);
    try {
      context.registerSingleton(new GrpcPort(grpcPort()));
      GatewayHttpServer server = context.getBean(GatewayHttpServer.class);
      server.start();
      http = server;
    } catch (RuntimeException e) {
      throw new BadInputException(
          "Cannot serve HTTP on %s:%s: %s"
              .formatted(
                  settings.binding().host(),
                  settings.httpPort(),
                  Throwables.getRootCause(e).getMessage()),
          e);
    }
  }

  public int grpcPort() {
    return Objects.requireNonNull(grpc).port();
  }

  public int httpPort() {
    return Objects.requireNonNull(http).port();
  }

  /** The {@link GuardedChannel}. It reaches the modules' own services too. */
  public Channel channel() {
    return channel;
  }

  /** Every route in Micronaut's router. */
  public List<RouteDescription> routes() {
    return RouteDescription.all(context.getBean(Router.class));
  }

  /** What the components said when they started. */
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
      http.refuseNewRequests();
    }
    access.streams().endEndless();
    if (http != null) {
      http.drain(Duration.between(Instant.now(), end));
    }
    context.close();
    if (grpc != null) {
      grpc.drain(Duration.between(Instant.now(), end));
    }
    components.forEach(GatewayComponent::close);
    access.close();
    own.close();
  }
}
