package org.isolume.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.util.concurrent.Uninterruptibles;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Metrics;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.isolume.core.Text;
import org.isolume.rpc.internal.ConnectionProblems;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.BeginSessionCheckRequest;
import org.isolume.v1.BeginSessionCheckResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.FinishSessionCheckRequest;
import org.isolume.v1.FinishSessionCheckRequest.Outcome;
import org.isolume.v1.ProviderTokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the provider again, with a session's refresh token, whether its user may still be let in
 * (OpenID Connect Core, 12). Not every provider announces a disabled user by back-channel logout.
 *
 * <p>A session is checked when it is used and its last check is older than the interval. Requests
 * wait for a check in progress, so a session that lay idle gets nothing before it has been checked.
 * Only a clear refusal ends a session: a provider that is down signs nobody out. Thread-safe.
 */
final class SessionChecks {
  private static final Logger LOG = LoggerFactory.getLogger(SessionChecks.class);
  private static final Duration PROVIDER_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration FLEET_TIMEOUT = Duration.ofSeconds(30);
  private static final Duration POLL = Duration.ofMillis(100);

  /** The errors that are about the user, and not about this client or the provider's health. */
  private static final Set<String> REFUSALS =
      Set.of(
          "invalid_grant",
          "access_denied",
          "interaction_required",
          "login_required",
          "consent_required");

  private final OidcSettings.Client client;
  private final OidcTokens provider;
  private final OidcUsers users;
  private final AccessGrpc.AccessBlockingStub store;
  private final Supplier<HttpClient> http =
      Suppliers.memoize(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .connectTimeout(PROVIDER_TIMEOUT)
                  .build());

  SessionChecks(
      OidcSettings.Client client, OidcTokens provider, OidcUsers users, Channel services) {
    this.client = client;
    this.provider = provider;
    this.users = users;
    store = AccessGrpc.newBlockingStub(services);
  }

  /** Whether a session may go on, after a check if one is due. Blocks meanwhile. */
  boolean allows(String session, Caller holder) {
    // A browser that hangs up must not cut a check short, or the new refresh token would be lost.
    Context lasting = Context.current().fork();
    Context previous = lasting.attach();
    try {
      BeginSessionCheckResponse due = awaitTurn(session);
      if (!due.hasTokens()) {
        return true;
      }
      FinishSessionCheckRequest result = check(holder, due.getTokens()).setSession(session).build();
      store.withDeadlineAfter(FLEET_TIMEOUT).finishSessionCheck(result);
      Outcome outcome = result.getOutcome();
      boolean unanswered = outcome == Outcome.OUTCOME_UNSPECIFIED;
      Metrics.counter(
              "isolume.gateway.session.checks",
              "outcome",
              unanswered ? "unanswered" : outcome.name().toLowerCase(Locale.ROOT))
          .increment();
      return unanswered || outcome == Outcome.CONFIRMED;
    } catch (StatusRuntimeException e) {
      return switch (e.getStatus().getCode()) {
        case NOT_FOUND -> false;
        // The fleet replica is of a release that has no such checks.
        case UNIMPLEMENTED -> true;
        default ->
            throw Status.UNAVAILABLE
                .withDescription(
                    "The fleet service, which keeps the sessions, is out of reach. Try again.")
                .asRuntimeException();
      };
    } finally {
      lasting.detach(previous);
    }
  }

  private BeginSessionCheckResponse awaitTurn(String session) {
    BeginSessionCheckRequest request =
        BeginSessionCheckRequest.newBuilder()
            .setSession(session)
            .setIntervalSeconds(client.checkSeconds())
            .build();
    AccessGrpc.AccessBlockingStub untilTimeout = store.withDeadlineAfter(FLEET_TIMEOUT);
    BeginSessionCheckResponse due = untilTimeout.beginSessionCheck(request);
    while (due.getBusy()) {
      Uninterruptibles.sleepUninterruptibly(POLL);
      due = untilTimeout.beginSessionCheck(request);
    }
    return due;
  }

  private FinishSessionCheckRequest.Builder check(Caller holder, ProviderTokens tokens) {
    FinishSessionCheckRequest.Builder result =
        FinishSessionCheckRequest.newBuilder().setTokens(tokens);
    try {
      HttpResponse<String> reply = refresh(tokens.getRefreshToken());
      if (reply.statusCode() >= 500) {
        throw new IOException("It answered " + reply.statusCode());
      }
      Map<String, Object> body = JSONObjectUtils.parse(reply.body());
      if (reply.statusCode() != 200) {
        String error = String.valueOf(body.get("error"));
        if (REFUSALS.contains(error)) {
          return result.setOutcome(Outcome.REFUSED);
        }
        throw new IOException("It answered " + reply.statusCode() + " " + Text.quote(error));
      }
      if (body.get("refresh_token") instanceof String next && !next.isEmpty()) {
        result.getTokensBuilder().setRefreshToken(next);
      }
      if (!(body.get("id_token") instanceof String idToken)) {
        return result.setOutcome(Outcome.CONFIRMED);
      }
      Outcome outcome =
          judge(holder, idToken, JWTParser.parse(tokens.getIdToken()).getJWTClaimsSet());
      result.getTokensBuilder().setIdToken(idToken);
      return result.setOutcome(outcome);
    } catch (IOException | ParseException | StatusRuntimeException e) {
      // A parser's message could quote a token.
      LOG.warn(
          "A session goes on unchecked, since the provider could not be asked: {}",
          e instanceof ParseException
              ? "Its answer is malformed."
              : ConnectionProblems.describe(e));
      return result;
    }
  }

  private Outcome judge(Caller holder, String idToken, JWTClaimsSet earlier) {
    JWTClaimsSet claims = provider.claims(idToken, client.id()).orElse(null);
    if (claims == null || !claims.getSubject().equals(earlier.getSubject())) {
      return Outcome.REFUSED;
    }
    return Rights.includes(users.of(claims), holder) ? Outcome.CONFIRMED : Outcome.RIGHTS_LOST;
  }

  private HttpResponse<String> refresh(String refreshToken) throws IOException {
    String endpoint =
        provider
            .endpoint("token_endpoint")
            .orElseThrow(() -> new IOException("It names no https token_endpoint."));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(endpoint))
            .header("Content-Type", "application/x-www-form-urlencoded");
    String form =
        "grant_type=refresh_token&refresh_token="
            + URLEncoder.encode(refreshToken, UTF_8)
            + "&client_id="
            + URLEncoder.encode(client.id(), UTF_8);
    String secret = client.secret();
    if (secret != null && provider.takesSecretInBody()) {
      form += "&client_secret=" + URLEncoder.encode(secret, UTF_8);
    } else if (secret != null) {
      // Unescaped, as Micronaut sent it at the sign-in.
      request.header(
          "Authorization",
          "Basic "
              + Base64.getEncoder().encodeToString((client.id() + ":" + secret).getBytes(UTF_8)));
    }
    CompletableFuture<HttpResponse<String>> reply =
        http.get()
            .sendAsync(
                request.POST(HttpRequest.BodyPublishers.ofString(form)).build(),
                HttpResponse.BodyHandlers.ofString());
    try {
      return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(reply, PROVIDER_TIMEOUT));
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    } catch (TimeoutException e) {
      reply.cancel(true);
      throw new IOException("It did not answer in time.", e);
    }
  }
}
