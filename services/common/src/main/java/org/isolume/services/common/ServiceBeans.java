package org.isolume.services.common;

import io.grpc.BindableService;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.binder.grpc.MetricCollectingServerInterceptor;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.exceptions.DisabledBeanException;
import io.micronaut.grpc.server.interceptor.OrderedServerInterceptor;
import jakarta.inject.Singleton;
import java.util.List;
import org.isolume.rpc.RequestIds;

/**
 * The beans of a {@link ServiceHost}: health, reflection and the interceptors. Micronaut adds every
 * service bean and interceptor bean to its gRPC server. The interceptor with the lowest order sees
 * a call first.
 */
@Factory
@Requires(env = ServiceHost.ENVIRONMENT)
final class ServiceBeans {
  @Singleton
  HealthStatusManager health(List<ServerServiceDefinition> services) {
    HealthStatusManager health = new HealthStatusManager();
    for (ServerServiceDefinition service : services) {
      health.setStatus(service.getServiceDescriptor().getName(), ServingStatus.SERVING);
    }
    return health;
  }

  @Singleton
  BindableService healthService(HealthStatusManager health) {
    return health.getHealthService();
  }

  @Singleton
  BindableService reflection() {
    return ProtoReflectionServiceV1.newInstance();
  }

  @Singleton
  @SuppressWarnings("deprecation") // Many clients know only the v1alpha reflection service.
  BindableService alphaReflection() {
    return ProtoReflectionService.newInstance();
  }

  @Singleton
  ServerInterceptor requestIds() {
    return new OrderedServerInterceptor(RequestIds.receiving(), 10);
  }

  @Singleton
  ServerInterceptor callLog() {
    return new OrderedServerInterceptor(new CallLog(), 20);
  }

  @Singleton
  ServerInterceptor metrics() {
    return new OrderedServerInterceptor(
        new MetricCollectingServerInterceptor(Metrics.globalRegistry), 30);
  }

  /** Last, so that refused calls are logged and counted too. */
  @Singleton
  ServerInterceptor tokenCheck(ServiceHost.Options options) {
    String token = options.token();
    if (token == null) {
      throw new DisabledBeanException("The services check their callers themselves.");
    }
    return new OrderedServerInterceptor(new TokenCheck(token), 40);
  }
}
