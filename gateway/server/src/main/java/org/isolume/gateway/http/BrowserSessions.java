package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.cookie.Cookie;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RateLimit;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.Caller;
import org.isolume.v1.EndProviderSessionsRequest;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignInResponse;
import org.isolume.v1.SignOutRequest;

/** Signs browsers in and out. Sessions are in the fleet's database, so every replica knows them. */
@Singleton
public final class BrowserSessions {
  private static final String COOKIE = "isolume_session";

  /** {@link RequestContextFilter} adds Secure where the browser uses HTTPS. */
  private static final String ATTRIBUTES = "; HttpOnly; SameSite=Lax";

  private static final String BROWSER_COOKIE = "isolume_browser_";
  private static final Duration BROWSER_KEPT = Duration.ofDays(400);
  private static final Pattern SECRET = Pattern.compile("[\\w-]{1,100}");

  private final AccessGrpc.AccessBlockingStub store;

  private final RateLimit failures = new RateLimit(0.5, 30);

  BrowserSessions(GuardedChannel services) {
    store = AccessGrpc.newBlockingStub(services);
  }

  /**
   * Adds a new session's cookie to a response.
   *
   * @param pass from an administrator, in place of the cookie of a known browser; or empty
   * @throws HttpProblem 401 for a wrong name or password, 429 after too many of those
   */
  public MutableHttpResponse<?> signIn(
      HttpRequest<?> request,
      String name,
      String password,
      String pass,
      MutableHttpResponse<?> next) {
    String address = Requests.caller(request).getAddress();
    boolean allowed = failures.take(address);
    // Several people may share a browser. The short hash bounds the number of its cookies.
    String browserCookie =
        BROWSER_COOKIE
            + Hashing.sha256()
                .hashString(name.strip().toLowerCase(Locale.ROOT), UTF_8)
                .toString()
                .substring(0, 2);
    Optional<String> browser =
        pass.isEmpty()
            ? secretIn(request, browserCookie)
            : Optional.of(pass.toLowerCase(Locale.ROOT));
    if (!allowed && browser.isEmpty()) {
      throw new HttpProblem(
          429,
          "Too many failed sign-ins from this address. Wait a minute, or ask an administrator for a browser pass.");
    }
    SignInResponse signedIn;
    try {
      signedIn =
          store.signIn(
              SignInRequest.newBuilder()
                  .setName(name)
                  .setPassword(password)
                  .setBrowser(browser.orElse(""))
                  .setKnownBrowserOnly(!allowed)
                  .build());
    } catch (StatusRuntimeException e) {
      if (allowed && e.getStatus().getCode() == Status.Code.UNAVAILABLE) {
        failures.giveBack(address);
      }
      throw HttpProblem.of(e);
    }
    if (allowed) {
      failures.giveBack(address);
    }
    return withSession(next, signedIn)
        .header(
            HttpHeaders.SET_COOKIE,
            browserCookie
                + "="
                + signedIn.getBrowser()
                + "; Path=/sign-in; Max-Age="
                + BROWSER_KEPT.toSeconds()
                + ATTRIBUTES);
  }

  /** Adds the cookie of a new session for a user whom the provider has vouched for. */
  MutableHttpResponse<?> start(Caller user, MutableHttpResponse<?> next) {
    return withSession(next, store.startSession(user));
  }

  void end(EndProviderSessionsRequest ended) {
    store.endProviderSessions(ended);
  }

  private MutableHttpResponse<?> withSession(MutableHttpResponse<?> response, SignInResponse made) {
    return response.header(
        HttpHeaders.SET_COOKIE, COOKIE + "=" + made.getSession() + "; Path=/" + ATTRIBUTES);
  }

  /**
   * Ends the request's session, and has the response clear its cookie.
   *
   * @param next makes the response from the provider's ID token, which is empty if there is none
   */
  public MutableHttpResponse<?> signOut(
      HttpRequest<?> request, Function<String, MutableHttpResponse<?>> next) {
    String idToken =
        presented(request)
            .map(
                session ->
                    store
                        .signOut(SignOutRequest.newBuilder().setSession(session.secret()).build())
                        .getIdToken())
            .orElse("");
    return next.apply(idToken)
        .header(HttpHeaders.SET_COOKIE, COOKIE + "=; Max-Age=0; Path=/" + ATTRIBUTES);
  }

  static Optional<Credential> presented(HttpRequest<?> request) {
    return secretIn(request, COOKIE).map(secret -> new Credential(secret, true));
  }

  private static Optional<String> secretIn(HttpRequest<?> request, String cookie) {
    return request
        .getCookies()
        .findCookie(cookie)
        .map(Cookie::getValue)
        .filter(SECRET.asMatchPredicate());
  }
}
