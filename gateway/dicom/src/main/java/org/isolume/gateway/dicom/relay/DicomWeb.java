package org.isolume.gateway.dicom.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Base64;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** The DICOMweb address of a PACS, with the credentials and the trust that it takes. */
public final class DicomWeb {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

  private final String base;
  private final @Nullable String authorization;
  private final HttpClient client;
  private final @Nullable SSLSocketFactory tlsSockets;

  /**
   * @param url such as {@code http://pacs:8042/dicom-web}
   * @param credentials {@code user:password}, or a whole header value such as {@code Bearer ...}
   * @param tls null for the system's trusted certificates
   */
  public DicomWeb(String url, @Nullable String credentials, @Nullable SSLContext tls) {
    base = checked(url).replaceAll("/+$", "");
    authorization = credentials == null ? null : header(credentials.strip());
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT);
    tlsSockets = tls == null ? null : tls.getSocketFactory();
    client = (tls == null ? builder : builder.sslContext(tls)).build();
  }

  /** A client that follows no redirects. */
  public HttpClient client() {
    return client;
  }

  /** A request with credentials for a path below the base, such as {@code /studies}. */
  public HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path));
    return authorization == null ? request : request.header("Authorization", authorization);
  }

  /**
   * A GET with credentials that is read on the caller's own thread, and follows no redirect. Unlike
   * {@link #request}, it sends the target as it is, even where that is not a valid URI.
   *
   * @param silence how long the PACS may send nothing
   */
  public HttpURLConnection connection(String target, Duration silence) throws IOException {
    var connection = (HttpURLConnection) new URL(base + target).openConnection();
    if (tlsSockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(tlsSockets);
    }
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout((int) CONNECT_TIMEOUT.toMillis());
    connection.setReadTimeout((int) silence.toMillis());
    connection.setRequestProperty("Accept", "*/*");
    if (authorization != null) {
      connection.setRequestProperty("Authorization", authorization);
    }
    return connection;
  }

  @Override
  public String toString() {
    return base;
  }

  private static String checked(String url) {
    try {
      URI uri = new URI(url);
      if (uri.getRawUserInfo() != null) {
        throw new BadInputException(
            "Leave the password out of the DICOMweb address, and put user:password in"
                + " ISOLUME_PACS_CREDENTIALS.");
      }
      if (url.matches("https?://[^?#]+") && uri.getHost() != null) {
        return url;
      }
    } catch (URISyntaxException e) {
      throw new BadInputException(notAnAddress(), e);
    }
    throw new BadInputException(notAnAddress());
  }

  private static String notAnAddress() {
    return "A DICOMweb address looks like http://pacs:8042/dicom-web.";
  }

  private static String header(String credentials) {
    if (credentials.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException("The credentials of the PACS must be one line.");
    }
    return credentials.matches("(Basic|Bearer) [!-~]+")
        ? credentials
        : "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
  }
}
