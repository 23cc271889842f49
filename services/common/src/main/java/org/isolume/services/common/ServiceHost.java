package org.isolume.services.common;

import io.grpc.ServerServiceDefinition;
import io.grpc.protobuf.services.HealthStatusManager;
import io.micronaut.context.ApplicationContext;
import io.micronaut.grpc.server.GrpcEmbeddedServer;
import io.micronaut.inject.qualifiers.Qualifiers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.jspecify.annotations.Nullable;

/**
 * A Micronaut gRPC server that drains its calls when closed. The services are registered as beans
 * beside those of {@link ServiceBeans}. They carry no Micronaut annotations, so that a one-shot
 * command can run them without starting a context.
 */
public final class ServiceHost implements AutoCloseable {
  /** The Micronaut environment that enables the host's beans, and keeps them out of the gateway. */
  static final String ENVIRONMENT = "isolume-service";

  private static final int DRAIN_SECONDS = 20;

  private final ApplicationContext context;
  private final GrpcEmbeddedServer server;
  private final HealthStatusManager health;

  /**
   * Where and how to listen.
   *
   * @param port zero for any free one
   * @param token what callers must present; null where the services check callers themselves
   */
  public record Options(
      String name, String host, int port, @Nullable Tls tls, @Nullable String token) {
    public Options {
      if (port < 0 || port > 65_535) {
        throw new BadInputException("There is no port " + port + ".");
      }
      if (tls == null && !Channels.isLoopback(host)) {
        throw new BadInputException(
            "Listening on " + host + " needs a TLS certificate and key; only loopback does not.");
      }
    }
  }

  private ServiceHost(
      ApplicationContext context, GrpcEmbeddedServer server, HealthStatusManager health) {
    this.context = context;
    this.server = server;
    this.health = health;
  }

  public static ServiceHost start(Options options, List<ServerServiceDefinition> services) {
    Channels.keepBuffers();
    ApplicationContext context =
        ApplicationContext.builder()
            .environments(ENVIRONMENT)
            .singletons(options)
            .banner(false)
            .deduceEnvironment(false)
            .environmentPropertySource(false)
            .properties(
                Map.of(
                    "micronaut.application.name",
                    "isolume-" + options.name(),
                    "grpc.server.enabled",
                    true,
                    "grpc.server.host",
                    options.host(),
                    "grpc.server.port",
                    options.port(),
                    "grpc.server.health.enabled",
                    false))
            .start();
    try {
      for (ServerServiceDefinition service : services) {
        String name = service.getServiceDescriptor().getName();
        context.registerSingleton(ServerServiceDefinition.class, service, Qualifiers.byName(name));
      }
      GrpcEmbeddedServer server = context.getBean(GrpcEmbeddedServer.class);
      server.start();
      return new ServiceHost(context, server, context.getBean(HealthStatusManager.class));
    } catch (RuntimeException e) {
      context.close();
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new BadInputException(
          "Cannot serve on " + options.host() + ":" + options.port() + ": " + cause.getMessage(),
          e);
    }
  }

  public int port() {
    return server.getServer().getPort();
  }

  @Override
  public void close() {
    health.enterTerminalState();
    try {
      server.getServer().shutdown().awaitTermination(DRAIN_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.getServer().shutdownNow();
      context.close();
    }
  }
}
