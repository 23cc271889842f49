package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.micronaut.security.authentication.Authentication;
import java.util.Optional;
import org.isolume.gateway.access.Credential;
import org.isolume.v1.Caller;

/** What the gateway knows of a request, beyond Micronaut's own accessors. */
public final class Requests {
  /** The form field that carries {@link #csrfToken}. */
  public static final String CSRF_FIELD = "csrf";

  /** The header that carries it where there is no form. */
  public static final String CSRF_HEADER = "X-CSRF-Token";

  private Requests() {}

  /** Without credentials, a caller with an address, but no name and no role. */
  public static Caller caller(HttpRequest<?> request) {
    return request
        .getUserPrincipal(Authentication.class)
        .map(known -> (Caller) known.getAttributes().get(CallerAuthenticationFetcher.CALLER))
        .orElseGet(
            () ->
                Caller.newBuilder()
                    .setAddress(
                        ActiveRequest.find(request)
                            .map(ActiveRequest::address)
                            .orElseGet(
                                () -> request.getRemoteAddress().getAddress().getHostAddress()))
                    .build());
  }

  /**
   * What a browser must send back with anything but a GET; empty without a session. Any replica can
   * work it out from the cookie, and no other site can.
   */
  public static String csrfToken(HttpRequest<?> request) {
    return BrowserSessions.presented(request)
        .map(session -> Hashing.hmacSha256(session.secret().getBytes(UTF_8)))
        .map(hmac -> hmac.hashString("csrf", UTF_8).toString())
        .orElse("");
  }

  /**
   * Where the sender reaches the gateway, such as {@code https://qa.example.org}. See {@link
   * PublicOrigin}.
   */
  public static String origin(HttpRequest<?> request) {
    return ActiveRequest.of(request).origin();
  }

  /** The path and the query as they were sent. */
  public static String target(HttpRequest<?> request) {
    String query = request.getUri().getRawQuery();
    return request.getPath() + (query == null ? "" : "?" + query);
  }

  /** The query with its "?", or nothing. What a browser leaves unescaped, such as "^", stays so. */
  public static String rawQuery(HttpRequest<?> request) {
    String sent =
        request instanceof NettyHttpRequest<?> netty ? netty.getNativeRequest().uri() : "";
    String target =
        !sent.isEmpty() && sent.chars().allMatch(c -> c > ' ' && c <= '~' && c != '#')
            ? sent
            : target(request);
    return target.contains("?") ? target.substring(target.indexOf('?')) : "";
  }

  /** The first value of a query parameter. */
  public static Optional<String> query(HttpRequest<?> request, String name) {
    return Optional.ofNullable(request.getParameters().get(name));
  }

  /**
   * For work that can outlast the idle timeout. It must have read its body, and have a deadline.
   */
  public static void keepOpen(HttpRequest<?> request) {
    ActiveRequest.of(request).keepOpen();
  }

  /** Whether it is a GET or a HEAD. */
  public static boolean isReadOnly(HttpRequest<?> request) {
    return request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
  }

  /** A bearer token, or else the session's cookie. */
  static Optional<Credential> credential(HttpRequest<?> request) {
    return Credential.bearer(request.getHeaders().get(HttpHeaders.AUTHORIZATION))
        .or(() -> BrowserSessions.presented(request));
  }
}
