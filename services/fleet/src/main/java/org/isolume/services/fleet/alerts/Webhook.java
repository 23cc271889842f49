package org.isolume.services.fleet.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.SSLException;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.ConnectionProblems;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.jspecify.annotations.Nullable;

/** Posts an alert as JSON. Redirects are not followed. */
final class Webhook {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int MAX_URL = 2000;

  private @Nullable HttpClient client;

  static URI address(String url) {
    String form =
        "A webhook is an http:// or https:// URL of at most "
            + MAX_URL
            + " characters, with no user name or password.";
    try {
      URI address = new URI(url);
      if (url.length() > MAX_URL
          || address.getHost() == null
          || address.getUserInfo() != null
          || address.getPort() > 65_535
          || !String.valueOf(address.getScheme()).matches("https?")) {
        throw new BadInputException(form);
      }
      return address;
    } catch (URISyntaxException e) {
      throw new BadInputException(form, e);
    }
  }

  void send(AlertRoute route, Alert alert) throws IOException {
    byte[] body =
        JsonFormat.printer().omittingInsignificantWhitespace().print(alert).getBytes(UTF_8);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address(route.getWebhookUrl()))
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("Idempotency-Key", alert.getId() + (alert.hasClosedAt() ? ".closed" : ""))
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    if (!route.getSecret().isEmpty()) {
      request.header("X-Isolume-Signature", "sha256=" + signature(route.getSecret(), body));
    }
    try {
      // The reply's body is not read, so one that never ends holds nothing up.
      HttpResponse<InputStream> reply =
          client().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      reply.body().close();
      if (reply.statusCode() / 100 != 2) {
        throw new IOException("The webhook answered " + reply.statusCode() + ".");
      }
    } catch (ConnectException e) {
      throw new IOException("The webhook's server cannot be reached.", e);
    } catch (SSLException e) {
      throw new IOException(
          "No TLS connection to the webhook's server. " + ConnectionProblems.describe(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Isolume was stopping.", e);
    }
  }

  /** Returns the HTTP client, made lazily: it is slow to start, and most commands send nothing. */
  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(TIMEOUT)
              .build();
    }
    return client;
  }

  private static String signature(String secret, byte[] body) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
      return Hashes.hex(mac.doFinal(body));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java runtime has HmacSHA256", e);
    }
  }
}
