package org.isolume.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/**
 * Finds who holds a credential, and caches the answer for a few seconds. While the fleet service is
 * out of reach, a program's token that was good stays so, which keeps images moving.
 */
final class CredentialCache {
  private static final Duration CACHED = Duration.ofSeconds(5);
  private static final Duration DEADLINE = Duration.ofSeconds(30);
  private static final Duration DEADLINE_WITH_FALLBACK = Duration.ofSeconds(3);
  private static final Duration OUTAGE = Duration.ofHours(24);

  private final AccessGrpc.AccessBlockingStub store;
  private final @Nullable Function<String, Optional<Caller>> oidc;
  private final @Nullable SessionChecks sessionChecks;
  private final Map<String, Caller> ownTokens;
  private final Cache<Credential, Finding> findings =
      CacheBuilder.newBuilder().maximumSize(200_000).expireAfterWrite(Duration.ofHours(1)).build();
  private final AtomicLong changes = new AtomicLong();

  private record Finding(Caller caller, long nanos, long confirmedNanos, long changes) {
    boolean isProgram() {
      return caller.getKind() == Caller.Kind.API_TOKEN;
    }
  }

  CredentialCache(Channel services, AccessSettings settings) {
    store = AccessGrpc.newBlockingStub(services);
    ownTokens = settings.ownTokens();
    OidcSettings provider = settings.oidc();
    if (provider == null) {
      oidc = null;
      sessionChecks = null;
      return;
    }
    OidcTokens tokens = new OidcTokens(provider);
    OidcUsers users = new OidcUsers(provider, services);
    OidcSettings.Client client = provider.client();
    oidc = token -> tokens.bearer(token).map(users::of);
    sessionChecks = client == null ? null : new SessionChecks(client, tokens, users, services);
  }

  /** Empty if nobody does. UNAVAILABLE is thrown if that cannot be told now. */
  Optional<Caller> holder(Credential credential) {
    long now = System.nanoTime();
    long changesSoFar = changes.get();
    Finding last = findings.getIfPresent(credential);
    if (last != null && last.changes == changesSoFar && now - last.nanos < CACHED.toNanos()) {
      return Optional.of(last.caller);
    }
    Finding fallback =
        last != null && last.isProgram() && now - last.confirmedNanos < OUTAGE.toNanos()
            ? last
            : null;
    Optional<Caller> found;
    try {
      found = lookUp(credential, fallback == null ? DEADLINE : DEADLINE_WITH_FALLBACK);
    } catch (StatusRuntimeException e) {
      // A caller must not gain the fallback by hanging up or by setting a short deadline.
      if (fallback == null
          || Context.current().isCancelled()
          || hasRunOut(Context.current().getDeadline())) {
        throw e;
      }
      findings.put(
          credential,
          new Finding(fallback.caller, System.nanoTime(), fallback.confirmedNanos, changesSoFar));
      return Optional.of(fallback.caller);
    }
    found.ifPresentOrElse(
        caller -> findings.put(credential, new Finding(caller, now, now, changesSoFar)),
        () -> findings.invalidate(credential));
    return found;
  }

  /** Looks up the programs' tokens again, so that an outage does not revive a revoked one. */
  void refreshPrograms() {
    findings
        .asMap()
        .forEach(
            (credential, finding) -> {
              if (finding.isProgram()) {
                holder(credential);
              }
            });
  }

  boolean wasGoodLately(Credential credential) {
    return findings.getIfPresent(credential) != null;
  }

  /** Has every credential looked up again at its next use. */
  void invalidateAll() {
    changes.incrementAndGet();
  }

  private static boolean hasRunOut(@Nullable Deadline deadline) {
    return deadline != null && deadline.isExpired();
  }

  private Optional<Caller> lookUp(Credential credential, Duration deadline) {
    String secret = credential.secret();
    if (credential.session()) {
      return stored(AuthenticateRequest.newBuilder().setSession(secret).build(), deadline)
          .filter(
              holder ->
                  holder.getKind() != Caller.Kind.PROVIDER_SESSION
                      || sessionChecks == null
                      || sessionChecks.allows(secret, holder));
    }
    for (Map.Entry<String, Caller> own : ownTokens.entrySet()) {
      if (MessageDigest.isEqual(secret.getBytes(UTF_8), own.getKey().getBytes(UTF_8))) {
        return Optional.of(own.getValue());
      }
    }
    // Isolume's own tokens have no dots, and a JSON Web Token has two.
    if (oidc != null && secret.contains(".")) {
      return oidc.apply(secret);
    }
    return stored(AuthenticateRequest.newBuilder().setToken(secret).build(), deadline);
  }

  private Optional<Caller> stored(AuthenticateRequest request, Duration deadline) {
    try {
      return Optional.of(store.withDeadlineAfter(deadline).authenticate(request));
    } catch (StatusRuntimeException e) {
      Status.Code code = e.getStatus().getCode();
      if (code == Status.Code.NOT_FOUND) {
        return Optional.empty();
      }
      throw Status.UNAVAILABLE
          .withDescription(
              code == Status.Code.UNAUTHENTICATED
                  ? "The fleet service refuses the gateway: give both the same ISOLUME_TOKEN."
                  : "The fleet service, which checks credentials, is out of reach. Try again.")
          .asRuntimeException();
    }
  }
}
