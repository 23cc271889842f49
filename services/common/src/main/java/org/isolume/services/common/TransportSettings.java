package org.isolume.services.common;

import io.grpc.ServerBuilder;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyServerBuilder;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.event.BeanCreatedEvent;
import io.micronaut.context.event.BeanCreatedEventListener;
import io.netty.handler.ssl.SslContextBuilder;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.isolume.core.internal.TlsIdentity;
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
    if (tls == null) {
      return builder;
    }
    SslContextBuilder context =
        SslContextBuilder.forServer(new TlsIdentity(tls.certificate(), tls.privateKey()));
    try {
      return ((NettyServerBuilder) builder).sslContext(GrpcSslContexts.configure(context).build());
    } catch (SSLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
