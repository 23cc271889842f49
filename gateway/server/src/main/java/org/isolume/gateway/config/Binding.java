package org.isolume.gateway.config;

import java.nio.file.Path;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.rpc.Channels;
import org.jspecify.annotations.Nullable;

/**
 * The address that the gateway listens on, and its identity for TLS.
 *
 * @param certificate a PEM chain; null for no TLS, which only loopback allows
 * @param privateKey its PKCS #8 key as PEM; null exactly when the certificate is
 */
public record Binding(String host, @Nullable Path certificate, @Nullable Path privateKey) {
  public Binding {
    if ((certificate == null) != (privateKey == null)) {
      throw new BadInputException("--tls-certificate and --tls-key go together.");
    }
    if (certificate == null && !Channels.isLoopback(host)) {
      throw new BadInputException(
          "Listening on " + host + " needs a TLS certificate and key; only loopback does not.");
    }
  }

  public boolean tls() {
    return certificate != null;
  }

  /** Reads the certificate and its key; empty without TLS. */
  public Optional<TlsIdentity> identity() {
    return certificate == null || privateKey == null
        ? Optional.empty()
        : Optional.of(new TlsIdentity(certificate, privateKey));
  }
}
