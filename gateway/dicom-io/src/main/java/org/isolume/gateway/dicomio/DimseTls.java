package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.TlsIdentity;
import org.jspecify.annotations.Nullable;

/** This node's certificate, and the certificates that it trusts, read from PEM files. */
public final class DimseTls {

  private final @Nullable KeyManager identity;
  private final PeerTrust trust;
  private final boolean checksCallers;

  /**
   * @param certificate this node's chain; null if it has none
   * @param privateKey its unencrypted PKCS #8 key
   * @param trusted authorities, or the peers' own certificates; null for those of the system and of
   *     --trust-ca
   */
  public DimseTls(@Nullable Path certificate, @Nullable Path privateKey, @Nullable Path trusted) {
    if ((certificate == null) != (privateKey == null)) {
      throw new BadInputException("A DICOM TLS certificate and its key go together.");
    }
    try {
      identity =
          certificate == null || privateKey == null
              ? null
              : new TlsIdentity(certificate, privateKey);
      trust = new PeerTrust(trusted == null ? List.of() : TlsIdentity.certificates(trusted));
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException("Cannot set up DICOM TLS: " + e.getMessage(), e);
    }
    checksCallers = trusted != null;
  }

  /** Whether it has a certificate, as a server must. */
  public boolean hasIdentity() {
    return identity != null;
  }

  /** The same identity and trust, for HTTPS. */
  public SSLContext context() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          identity == null ? null : new KeyManager[] {identity}, new TrustManager[] {trust}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  static String[] protocols() {
    return new String[] {"TLSv1.3", "TLSv1.2"};
  }

  /** BCP 195: forward secrecy and authenticated encryption. */
  String[] cipherSuites() {
    return Arrays.stream(context().getDefaultSSLParameters().getCipherSuites())
        .filter(suite -> suite.matches("TLS_((EC)?DHE_(RSA|ECDSA)_WITH_)?(AES_\\d+_GCM|CHACHA).*"))
        .toArray(String[]::new);
  }

  @Nullable KeyManager identity() {
    return identity;
  }

  TrustManager trust() {
    return trust;
  }

  boolean checksCallers() {
    return checksCallers;
  }
}
