package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** This node's certificate, and the certificates that it trusts, read from PEM files. */
public final class DimseTls {
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

  private final @Nullable KeyManager identity;
  private final PeerTrust trust;
  private final boolean checksCallers;

  /**
   * @param certificate this node's chain; null if it has none
   * @param privateKey its unencrypted PKCS #8 key
   * @param trusted authorities, or the peers' own certificates; null for those of the system
   */
  public DimseTls(@Nullable Path certificate, @Nullable Path privateKey, @Nullable Path trusted) {
    if ((certificate == null) != (privateKey == null)) {
      throw new BadInputException("A DICOM TLS certificate and its key go together.");
    }
    try {
      identity =
          certificate == null || privateKey == null ? null : identity(certificate, privateKey);
      trust = new PeerTrust(trusted == null ? List.of() : certificates(trusted));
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

  private static KeyManager identity(Path certificate, Path privateKey)
      throws GeneralSecurityException, IOException {
    List<Certificate> chain = certificates(certificate);
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry(
        "node", key(privateKey, chain.get(0)), new char[0], chain.toArray(Certificate[]::new));
    KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
    factory.init(store, new char[0]);
    return factory.getKeyManagers()[0];
  }

  private static PrivateKey key(Path file, Certificate certificate) {
    String algorithm = certificate.getPublicKey().getAlgorithm();
    String mismatch = "The key in " + file + " does not belong to the certificate.";
    try {
      Matcher pem = KEY.matcher(Files.readString(file, ISO_8859_1));
      if (!pem.find()) {
        throw new BadInputException(
            file + " holds no unencrypted PKCS #8 key. Convert it with `openssl pkey`.");
      }
      PrivateKey key =
          KeyFactory.getInstance(algorithm)
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      Signature signature =
          Signature.getInstance(
              switch (algorithm) {
                case "RSA" -> "SHA256withRSA";
                case "EC" -> "SHA256withECDSA";
                default -> algorithm;
              });
      signature.initSign(key);
      byte[] proof = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      if (!signature.verify(proof)) {
        throw new BadInputException(mismatch);
      }
      return key;
    } catch (IOException e) {
      throw new BadInputException("Cannot read the TLS file " + file + ".", e);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(mismatch, e);
    }
  }

  private static List<Certificate> certificates(Path file) {
    String none = file + " holds no PEM certificate.";
    try (InputStream in = Files.newInputStream(file)) {
      List<Certificate> found =
          List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
      if (found.isEmpty()) {
        throw new BadInputException(none);
      }
      return found;
    } catch (IOException e) {
      throw new BadInputException("Cannot read the TLS file " + file + ".", e);
    } catch (GeneralSecurityException e) {
      throw new BadInputException(none, e);
    }
  }
}
