package org.isolume.gateway.http;

import io.micronaut.context.annotation.Primary;
import io.micronaut.http.server.netty.ssl.ServerSslBuilder;
import io.micronaut.http.ssl.ServerSslConfiguration;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.gateway.config.GatewaySettings;

/** Gives Micronaut's server the {@link TlsIdentity} that gRPC uses, which follows a renewal. */
@Singleton
@Primary
record HttpsIdentity(GatewaySettings settings, ServerSslConfiguration configuration)
    implements ServerSslBuilder {
  @Override
  public ServerSslConfiguration getSslConfiguration() {
    return configuration;
  }

  @Override
  public Optional<SslContext> build() {
    return settings.binding().identity().map(HttpsIdentity::context);
  }

  private static SslContext context(TlsIdentity identity) {
    try {
      return SslContextBuilder.forServer(identity).build();
    } catch (SSLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
