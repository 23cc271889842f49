package org.isolume.gateway.server;

import static java.util.stream.Collectors.groupingBy;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsServerCredentials;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.binder.grpc.MetricCollectingServerInterceptor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.api.Rpcs;
import org.isolume.gateway.config.Binding;
import org.isolume.rpc.Callers;
import org.isolume.rpc.Channels;
import org.isolume.rpc.RequestIds;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Offers the RPCs of {@link Rpcs} and no others, with health and reflection. */
public final class GrpcProxyServer {
  private static final Logger LOG = LoggerFactory.getLogger(GrpcProxyServer.class);
  private static final int THREADS = 64;
  private static final int CALLS_PER_CONNECTION = 4_096;

  private final AccessControl access;
  private final Channel services;
  private final HealthStatusManager health = new HealthStatusManager();
  private final ExecutorService workers =
      Executors.newFixedThreadPool(
          THREADS, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("grpc-%d").build());
  private final Server server;

  /** Starts listening. Port zero takes a free one. */
  public GrpcProxyServer(Binding binding, int port, AccessControl access, Channel services) {
    this(binding, port, access, services, MessageBudget.ofHeap());
  }

  GrpcProxyServer(
      Binding binding, int port, AccessControl access, Channel services, MessageBudget budget) {
    this.access = access;
    this.services = services;
    try {
      server = builder(binding, port).addStreamTracerFactory(budget).build().start();
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "Cannot serve on %s:%s: %s"
              .formatted(binding.host(), port, Throwables.getRootCause(e).getMessage()),
          e);
    }
  }

  @SuppressWarnings("deprecation") // Many clients know only the v1alpha reflection service.
  private NettyServerBuilder builder(Binding binding, int port) {
    ServerInterceptor viewers = admitting(RequiredRole.VIEWER, "ServerReflection");
    Channels.keepBuffers();
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(binding.host(), port), transport(binding))
            .executor(workers)
            .maxInboundMessageSize(Channels.MAX_MESSAGE_BYTES)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            .maxConnectionIdle(30, TimeUnit.MINUTES)
            .permitKeepAliveTime(10, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .keepAliveTime(2, TimeUnit.MINUTES)
            .decompressorRegistry(MessageBudget.decompressors())
            .addStreamTracerFactory(AnonymousSizeLimit.FACTORY)
            .addService(
                ServerInterceptors.intercept(
                    health.getHealthService(), AnonymousSizeLimit.ON_EVERY_CALL))
            .addService(
                ServerInterceptors.intercept(
                    ProtoReflectionServiceV1.newInstance(), MessageBudget.ON_EVERY_CALL, viewers))
            .addService(
                ServerInterceptors.intercept(
                    ProtoReflectionService.newInstance(), MessageBudget.ON_EVERY_CALL, viewers))
            .intercept(new MetricCollectingServerInterceptor(Metrics.globalRegistry))
            .intercept(RequestIds.receiving());
    Rpcs.ALL.stream()
        .collect(groupingBy(rpc -> Objects.requireNonNull(rpc.method().getServiceName())))
        .forEach(
            (name, rpcs) -> {
              builder.addService(proxy(name, rpcs));
              health.setStatus(name, ServingStatus.SERVING);
            });
    return builder;
  }

  private static ServerCredentials transport(Binding binding) {
    return binding
        .identity()
        .map(identity -> TlsServerCredentials.newBuilder().keyManager(identity).build())
        .orElseGet(InsecureServerCredentials::create);
  }

  private ServerServiceDefinition proxy(String name, List<Rpc> rpcs) {
    ServiceDescriptor.Builder descriptor =
        ServiceDescriptor.newBuilder(name)
            .setSchemaDescriptor(rpcs.get(0).method().getSchemaDescriptor());
    List<ServerMethodDefinition<?, ?>> methods =
        rpcs.stream().<ServerMethodDefinition<?, ?>>map(rpc -> proxy(rpc.method(), rpc)).toList();
    methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(service::addMethod);
    return service.build();
  }

  private <Q, R> ServerMethodDefinition<Q, R> proxy(MethodDescriptor<Q, R> method, Rpc rpc) {
    ServerInterceptor admission = admitting(rpc.requiredRole(), rpc.name());
    return ServerMethodDefinition.create(
        MessageBudget.refusingUnreadable(method),
        (call, headers) ->
            admission.interceptCall(
                call, headers, (admitted, same) -> forward(call, headers, method, rpc)));
  }

  private <Q, R> ProxyCall<Q, R> forward(
      ServerCall<Q, R> call, Metadata headers, MethodDescriptor<Q, R> method, Rpc rpc) {
    MessageBudget.Share share = MessageBudget.current();
    ProxyCall<Q, R> proxy =
        ProxyCall.start(call, services.newCall(method, CallOptions.DEFAULT), share::giveBack);
    share.enforce(proxy::end);
    Credential credential = credential(headers);
    if (rpc.requiredRole() == RequiredRole.ANYONE) {
      AnonymousSizeLimit.apply(proxy::end);
    } else if (credential != null && rpc.method().getType() != MethodDescriptor.MethodType.UNARY) {
      Runnable over =
          access
              .streams()
              .watch(credential, rpc.requiredRole() == RequiredRole.WORKSTATION, proxy::end);
      Context.current().addListener(ended -> over.run(), Runnable::run);
    }
    return proxy;
  }

  private ServerInterceptor admitting(RequiredRole requiredRole, String action) {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        String address =
            call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)
                    instanceof InetSocketAddress socket
                ? socket.getAddress().getHostAddress()
                : "unknown";
        Caller caller;
        try {
          caller = access.admit(credential(headers), address, requiredRole, action);
        } catch (StatusRuntimeException refusal) {
          LOG.debug("{} from {}: {}", action, address, refusal.getStatus().getCode());
          call.close(refusal.getStatus(), new Metadata());
          return new ServerCall.Listener<>() {};
        }
        LOG.debug("{} by {} from {}", action, caller.getName(), address);
        return Contexts.interceptCall(Callers.as(caller), call, headers, next);
      }
    };
  }

  private static @Nullable Credential credential(Metadata headers) {
    return Credential.bearer(headers.get(Channels.AUTHORIZATION)).orElse(null);
  }

  public int port() {
    return server.getPort();
  }

  /** Takes no new calls from now on. */
  public void shut() {
    health.enterTerminalState();
    server.shutdown();
  }

  /** Waits for the calls in flight, and then cuts what is left. */
  public void drain(Duration timeout) {
    try {
      server.awaitTermination(timeout.toMillis(), TimeUnit.MILLISECONDS);
      server.shutdownNow().awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
    workers.shutdown();
  }
}
