package org.isolume.services.common;

import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.binder.grpc.MetricCollectingServerInterceptor;
import io.micronaut.context.ApplicationContext;
import io.micronaut.grpc.server.GrpcEmbeddedServer;
import io.micronaut.grpc.server.GrpcServerConfiguration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Channels;
import org.isolume.rpc.RequestIds;
import org.jspecify.annotations.Nullable;

/** A Micronaut gRPC server with health and reflection, which drains its calls when closed. */
public final class ServiceHost implements AutoCloseable {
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
    ApplicationContext context =
        ApplicationContext.builder()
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
      HealthStatusManager health = new HealthStatusManager();
      NettyServerBuilder builder = builder(context, options, health);
      for (ServerServiceDefinition service : services) {
        builder.addService(service);
        health.setStatus(service.getServiceDescriptor().getName(), ServingStatus.SERVING);
      }
      GrpcEmbeddedServer server = context.getBean(GrpcEmbeddedServer.class);
      server.start();
      return new ServiceHost(context, server, health);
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

  @SuppressWarnings("deprecation") // Many clients know only the v1alpha reflection service.
  private static NettyServerBuilder builder(
      ApplicationContext context, Options options, HealthStatusManager health) {
    Channels.keepBuffers();
    NettyServerBuilder builder =
        ((NettyServerBuilder) context.getBean(GrpcServerConfiguration.class).getServerBuilder())
            .maxInboundMessageSize(Channels.MAX_MESSAGE_BYTES)
            .permitKeepAliveTime(10, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .keepAliveTime(2, TimeUnit.MINUTES)
            // Callers then look the name up again, and so find replicas that were added.
            .maxConnectionAge(5, TimeUnit.MINUTES)
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance());
    Tls tls = options.tls();
    if (tls != null) {
      builder.useTransportSecurity(tls.certificate().toFile(), tls.privateKey().toFile());
    }
    String token = options.token();
    if (token != null) {
      builder.intercept(new TokenCheck(token));
    }
    return builder
        .intercept(new MetricCollectingServerInterceptor(Metrics.globalRegistry))
        .intercept(new CallLog())
        .intercept(RequestIds.receiving());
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
