package org.isolume.gateway.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.gateway.access.Credential;
import org.isolume.gateway.access.RateLimit;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Sessions;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignOutRequest;

/** The session's cookie, and what keeps other sites from making use of it. */
public final class BrowserSessions implements Sessions {
  private static final String COOKIE = "isolume_session";
  private static final Pattern PRESENTED =
      Pattern.compile("(?:^|;)\\s*" + COOKIE + "=([\\w-]{1,100})");

  private final AccessGrpc.AccessBlockingStub store;
  private final String attributes;
  private final RateLimit failures = new RateLimit(0.5, 30);

  public BrowserSessions(Channel services, boolean tls) {
    store = AccessGrpc.newBlockingStub(services);
    attributes = "; Path=/; HttpOnly; SameSite=Lax" + (tls ? "; Secure" : "");
  }

  @Override
  public Response signIn(Request request, String name, String password, Response next) {
    String address = request.caller().getAddress();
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
    return next.withHeader("Set-Cookie", COOKIE + "=" + session + attributes);
  }

  @Override
  public Response signOut(Request request, Response next) {
    presented(request)
        .ifPresent(
            session ->
                store.signOut(SignOutRequest.newBuilder().setSession(session.secret()).build()));
    return next.withHeader("Set-Cookie", COOKIE + "=; Max-Age=0" + attributes);
  }

  static Optional<Credential> presented(Request request) {
    Matcher cookie = PRESENTED.matcher(request.header("Cookie").orElse(""));
    return cookie.find() ? Optional.of(new Credential(cookie.group(1), true)) : Optional.empty();
  }

  /** Any replica can work it out from the cookie, and no other site can. */
  static String csrfToken(Credential session) {
    return Hashing.hmacSha256(session.secret().getBytes(UTF_8))
        .hashString("csrf", UTF_8)
        .toString();
  }

  /** Refuses what a browser says that another site sent, such as a sign-in form. */
  static void requireSameOrigin(Request request) {
    String host = request.header("Host").orElse("");
    boolean same =
        request
            .header("Sec-Fetch-Site")
            .map(site -> site.equals("same-origin") || site.equals("none"))
            .or(() -> request.header("Origin").map(origin -> origin.endsWith("://" + host)))
            .orElse(true);
    if (!same) {
      throw new HttpProblem(403, "This request came from another site.");
    }
  }

  static void requireCsrfToken(Request request) throws IOException {
    Optional<String> header = request.header(Request.CSRF_HEADER);
    // Only a form is read to look for it: another body may be gigabytes long.
    boolean isForm =
        request.header("Content-Type").orElse("").matches("(?i).*(/form-data|-form-).*");
    String given =
        header.isPresent() ? header.get() : isForm ? request.form().text(Request.CSRF_FIELD) : "";
    if (!MessageDigest.isEqual(given.getBytes(UTF_8), request.csrfToken().getBytes(UTF_8))) {
      throw new HttpProblem(403, "The request lacks this session's CSRF token. Reload the page.");
    }
  }
}
