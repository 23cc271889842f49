package org.isolume.services.common;

import io.grpc.ServerBuilder;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.event.BeanCreatedEvent;
import io.micronaut.context.event.BeanCreatedEventListener;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import org.isolume.rpc.Channels;

/** The message size, keep-alive and TLS settings of a {@link ServiceHost}'s server. */
@Singleton
@Requires(env = ServiceHost.ENVIRONMENT)
final class TransportSettings implements BeanCreatedEventListener<ServerBuilder<?>> {
  private final ServiceHost.Options options;

  TransportSettings(ServiceHost.Options options) {
    this.options = options;
  }

  @Override
  public ServerBuilder<?> onCreated(BeanCreatedEvent<ServerBuilder<?>> event) {
    ServerBuilder<?> builder =
        event
            .getBean()
            .maxInboundMessageSize(Channels.MAX_MESSAGE_BYTES)
            .permitKeepAliveTime(10, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .keepAliveTime(2, TimeUnit.MINUTES)
            // Callers then look the name up again, and so find replicas that were added.
            .maxConnectionAge(5, TimeUnit.MINUTES);
    Tls tls = options.tls();
    return tls == null
        ? builder
        : builder.useTransportSecurity(tls.certificate().toFile(), tls.privateKey().toFile());
  }
}
