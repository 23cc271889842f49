package org.isolume.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;

/**
 * A stand-in for an OpenID Connect provider, which signs with the JDK alone: also tokens that no
 * real one would make.
 */
public final class OidcProvider implements AutoCloseable {
  private final HttpServer server;
  private final KeyPair keys;

  public OidcProvider() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      keys = generator.generateKeyPair();
      server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
    byte[] signed = ((RSAPublicKey) keys.getPublic()).getModulus().toByteArray();
    String modulus = encode(Arrays.copyOfRange(signed, 1, signed.length));
    publish(
        "/.well-known/openid-configuration",
        """
        {"issuer": "ISSUER", "jwks_uri": "ISSUER/keys",
         "authorization_endpoint": "ISSUER/authorize", "token_endpoint": "ISSUER/token"}
        """
            .replace("ISSUER", issuer().toString()));
    publish(
        "/keys",
        "{\"keys\": [{\"kty\": \"RSA\", \"kid\": \"1\", \"e\": \"AQAB\", \"n\": \"%s\"}]}"
            .formatted(modulus));
    server.start();
  }

  public URI issuer() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  /** For the user ann, for an hour. The roles are JSON. */
  public String claims(String audience, String roles) {
    return "{\"iss\": \"%s\", \"aud\": \"%s\", \"sub\": \"ann\", \"exp\": %s, \"roles\": %s}"
        .formatted(issuer(), audience, Instant.now().getEpochSecond() + 3_600, roles);
  }

  public String sign(String claims) {
    String content = encode("{\"alg\": \"RS256\", \"kid\": \"1\"}") + "." + encode(claims);
    try {
      Signature signature = Signature.getInstance("SHA256withRSA");
      signature.initSign(keys.getPrivate());
      signature.update(content.getBytes(UTF_8));
      return content + "." + encode(signature.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public static String encode(String text) {
    return encode(text.getBytes(UTF_8));
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private void publish(String path, String json) {
    byte[] body = json.getBytes(UTF_8);
    server.createContext(
        path,
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
          }
        });
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
