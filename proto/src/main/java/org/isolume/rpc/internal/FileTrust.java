package org.isolume.rpc.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Trusts the certificate authorities in a PEM file. The file is read again for each handshake, so
 * that a new authority needs no restart; while it cannot be read, the last good content holds.
 * Thread-safe.
 */
public final class FileTrust extends X509ExtendedTrustManager {
  private final Path file;
  private final List<X509Certificate> others;
  private byte[] content;
  private X509ExtendedTrustManager checker;

  /**
   * Trusts that file alone.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public FileTrust(Path file) {
    this(file, List.of());
  }

  FileTrust(Path file, List<X509Certificate> others) {
    this.file = file;
    this.others = others;
    try {
      content = Files.readAllBytes(file);
      checker = checker(content);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read the certificate " + file + ".", e);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(file + " holds no PEM certificate.", e);
    }
  }

  /** Java's own trust manager for a store, or with null for the system's authorities. */
  static X509ExtendedTrustManager standard(@Nullable KeyStore store)
      throws GeneralSecurityException {
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX", "SunJSSE");
    factory.init(store);
    return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    current().checkServerTrusted(chain, type);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    current().checkServerTrusted(chain, type, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    current().checkServerTrusted(chain, type, engine);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    current().checkClientTrusted(chain, type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    current().checkClientTrusted(chain, type, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    current().checkClientTrusted(chain, type, engine);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return current().getAcceptedIssuers();
  }

  private synchronized X509ExtendedTrustManager current() {
    try {
      byte[] now = Files.readAllBytes(file);
      if (!Arrays.equals(now, content)) {
        content = now;
        checker = checker(now);
      }
    } catch (IOException | GeneralSecurityException e) {
      System.getLogger(FileTrust.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "Cannot read a certificate from " + file + ". The earlier ones stay trusted.");
    }
    return checker;
  }

  private X509ExtendedTrustManager checker(byte[] pem)
      throws IOException, GeneralSecurityException {
    List<Certificate> trusted =
        new ArrayList<>(
            CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(pem)));
    if (trusted.isEmpty()) {
      throw new CertificateException("The file is empty");
    }
    trusted.addAll(others);
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    for (Certificate certificate : trusted) {
      store.setCertificateEntry("authority" + store.size(), certificate);
    }
    return standard(store);
  }
}
