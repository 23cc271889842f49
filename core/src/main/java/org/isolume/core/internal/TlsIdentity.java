package org.isolume.core.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509KeyManager;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A certificate chain and its key, from PEM files that are read again for each handshake, so that a
 * renewal needs no restart. While the two files do not fit each other, as halfway through a
 * renewal, the last pair that did stays in use.
 *
 * <p>Each pair has an alias of its own, so that one handshake never mixes two. Thread-safe.
 */
public final class TlsIdentity extends X509ExtendedKeyManager {
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

  private final Path certificateFile;
  private final Path keyFile;
  private final List<X509KeyManager> pairs = new CopyOnWriteArrayList<>();
  private String lastContent = "";
  private String lastProblem = "";

  /**
   * @param keyFile an unencrypted PKCS #8 key
   * @throws BadInputException if the files cannot be used now
   */
  public TlsIdentity(Path certificateFile, Path keyFile) {
    this.certificateFile = certificateFile;
    this.keyFile = keyFile;
    loadIfChanged();
  }

  /** The certificates in a PEM file, of which there is at least one. */
  public static List<Certificate> certificates(Path file) {
    return certificates(file, read(file));
  }

  @Override
  public @Nullable String chooseServerAlias(
      String type, Principal @Nullable [] issuers, @Nullable Socket socket) {
    return current().chooseServerAlias(type, issuers, null);
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String type, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
    return chooseServerAlias(type, issuers, null);
  }

  @Override
  public @Nullable String chooseClientAlias(
      String[] types, Principal @Nullable [] issuers, @Nullable Socket socket) {
    return current().chooseClientAlias(types, issuers, null);
  }

  @Override
  public @Nullable String chooseEngineClientAlias(
      String[] types, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
    return chooseClientAlias(types, issuers, null);
  }

  @Override
  public String[] getServerAliases(String type, Principal @Nullable [] issuers) {
    return current().getServerAliases(type, issuers);
  }

  @Override
  public String[] getClientAliases(String type, Principal @Nullable [] issuers) {
    return current().getClientAliases(type, issuers);
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return pairs.get(Integer.parseInt(alias)).getCertificateChain(alias);
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return pairs.get(Integer.parseInt(alias)).getPrivateKey(alias);
  }

  private synchronized X509KeyManager current() {
    try {
      loadIfChanged();
      lastProblem = "";
    } catch (BadInputException e) {
      String problem = String.valueOf(e.getMessage());
      if (!problem.equals(lastProblem)) {
        System.getLogger(TlsIdentity.class.getName())
            .log(System.Logger.Level.WARNING, problem + " The earlier certificate stays in use.");
      }
      lastProblem = problem;
    }
    return pairs.get(pairs.size() - 1);
  }

  private void loadIfChanged() {
    String certificateText = read(certificateFile);
    String keyText = read(keyFile);
    if (!pairs.isEmpty() && lastContent.equals(certificateText + keyText)) {
      return;
    }
    List<Certificate> chain = certificates(certificateFile, certificateText);
    PrivateKey key = key(keyText, chain.get(0));
    try {
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry(
          Integer.toString(pairs.size()), key, new char[0], chain.toArray(Certificate[]::new));
      KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
      factory.init(store, new char[0]);
      pairs.add((X509KeyManager) factory.getKeyManagers()[0]);
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException("Cannot use " + certificateFile + ": " + e.getMessage(), e);
    }
    lastContent = certificateText + keyText;
  }

  private PrivateKey key(String text, Certificate certificate) {
    String algorithm = certificate.getPublicKey().getAlgorithm();
    String mismatch = "The key in " + keyFile + " does not belong to the certificate.";
    Matcher pem = KEY.matcher(text);
    if (!pem.find()) {
      throw new BadInputException(
          keyFile + " holds no unencrypted PKCS #8 key. Convert it with `openssl pkey`.");
    }
    try {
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
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new BadInputException(mismatch, e);
    }
  }

  private static List<Certificate> certificates(Path file, String text) {
    String none = file + " holds no PEM certificate.";
    try {
      List<Certificate> found =
          List.copyOf(
              CertificateFactory.getInstance("X.509")
                  .generateCertificates(new ByteArrayInputStream(text.getBytes(ISO_8859_1))));
      if (found.isEmpty()) {
        throw new BadInputException(none);
      }
      return found;
    } catch (GeneralSecurityException e) {
      throw new BadInputException(none, e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException e) {
      throw new BadInputException("Cannot read the TLS file " + file + ".", e);
    }
  }
}
