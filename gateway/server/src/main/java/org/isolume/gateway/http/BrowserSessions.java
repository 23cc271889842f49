package org.isolume.gateway.http;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.cookie.Cookie;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isolume.gateway.GatewaySettings;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RateLimit;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignOutRequest;

/** Signs browsers in and out. Sessions are in the fleet's database, so every replica knows them. */
@Singleton
public final class BrowserSessions {
  private static final String COOKIE = "isolume_session";
  private static final Pattern SECRET = Pattern.compile("[\\w-]{1,100}");

  private final AccessGrpc.AccessBlockingStub store;
  private final String attributes;
  private final RateLimit failures = new RateLimit(0.5, 30);

  BrowserSessions(GuardedChannel services, GatewaySettings settings) {
    store = AccessGrpc.newBlockingStub(services);
    attributes = "; Path=/; HttpOnly; SameSite=Lax" + (settings.binding().tls() ? "; Secure" : "");
  }

  /**
   * Adds a new session's cookie to a response.
   *
   * @throws HttpProblem 401 for a wrong name or password, 429 after too many of those
   */
  public MutableHttpResponse<?> signIn(
      HttpRequest<?> request, String name, String password, MutableHttpResponse<?> next) {
    String address = Requests.caller(request).getAddress();
    if (!failures.take(address)) {
      throw new HttpProblem(429, "Too many failed sign-ins from this address. Wait a minute.");
    }
    String session;
    try {
      session =
          store
              .signIn(SignInRequest.newBuilder().setName(name).setPassword(password).build())
              .getSession();
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.UNAVAILABLE) {
        failures.giveBack(address);
      }
      throw HttpProblem.of(e);
    }
    failures.giveBack(address);
    return next.header(HttpHeaders.SET_COOKIE, COOKIE + "=" + session + attributes);
  }

  /** Ends the request's session, and has the response clear its cookie. */
  public MutableHttpResponse<?> signOut(HttpRequest<?> request, MutableHttpResponse<?> next) {
    presented(request)
        .ifPresent(
            session ->
                store.signOut(SignOutRequest.newBuilder().setSession(session.secret()).build()));
    return next.header(HttpHeaders.SET_COOKIE, COOKIE + "=; Max-Age=0" + attributes);
  }

  static Optional<Credential> presented(HttpRequest<?> request) {
    return request
        .getCookies()
        .findCookie(COOKIE)
        .map(Cookie::getValue)
        .filter(SECRET.asMatchPredicate())
        .map(secret -> new Credential(secret, true));
  }
}
