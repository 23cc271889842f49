package org.isolume.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/** Finds who holds a credential, and believes the answer for a few seconds. */
final class Identities {
  private static final Duration BELIEVED = Duration.ofSeconds(5);
  private static final Duration DEADLINE = Duration.ofSeconds(30);

  private final AccessGrpc.AccessBlockingStub store;
  private final @Nullable OidcTokens oidc;
  private final Map<String, Caller> ownTokens;
  private final Cache<Credential, Finding> findings =
      CacheBuilder.newBuilder().maximumSize(200_000).expireAfterWrite(Duration.ofHours(1)).build();
  private final AtomicLong changes = new AtomicLong();

  private record Finding(Caller caller, long nanos, long changes) {}

  Identities(Channel services, AccessSettings settings) {
    store = AccessGrpc.newBlockingStub(services);
    OidcSettings provider = settings.oidc();
    oidc = provider == null ? null : new OidcTokens(provider);
    ownTokens = settings.ownTokens();
  }

  /** Empty if nobody does. UNAVAILABLE is thrown if that cannot be told now. */
  Optional<Caller> holder(Credential credential) {
    long now = System.nanoTime();
    long changesSoFar = changes.get();
    Finding last = findings.getIfPresent(credential);
    if (last != null && last.changes == changesSoFar && now - last.nanos < BELIEVED.toNanos()) {
      return Optional.of(last.caller);
    }
    Optional<Caller> found = lookUp(credential);
    found.ifPresentOrElse(
        caller -> findings.put(credential, new Finding(caller, now, changesSoFar)),
        () -> findings.invalidate(credential));
    return found;
  }

  boolean wasGoodLately(Credential credential) {
    return findings.getIfPresent(credential) != null;
  }

  /** Has every credential looked up again at its next use. */
  void doubtAll() {
    changes.incrementAndGet();
  }

  private Optional<Caller> lookUp(Credential credential) {
    String secret = credential.secret();
    if (credential.session()) {
      return stored(AuthenticateRequest.newBuilder().setSession(secret).build());
    }
    for (Map.Entry<String, Caller> own : ownTokens.entrySet()) {
      if (MessageDigest.isEqual(secret.getBytes(UTF_8), own.getKey().getBytes(UTF_8))) {
        return Optional.of(own.getValue());
      }
    }
    // Isolume's own tokens have no dots, and a JSON Web Token has two.
    if (oidc != null && secret.contains(".")) {
      return oidc.holder(secret);
    }
    return stored(AuthenticateRequest.newBuilder().setToken(secret).build());
  }

  private Optional<Caller> stored(AuthenticateRequest request) {
    try {
      return Optional.of(store.withDeadlineAfter(DEADLINE).authenticate(request));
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
