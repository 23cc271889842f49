package org.isolume.gateway.access;

import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Metrics;
import java.util.Locale;
import java.util.Optional;
import org.isolume.v1.Caller;
import org.jspecify.annotations.Nullable;

/** Decides, for both doors, whether a request is let in. Refusals are thrown as gRPC statuses. */
public final class AccessControl implements AutoCloseable {
  private final CredentialCache identities;
  private final AuditTrail audit;
  private final OpenStreams streams;
  private final RateLimit requests;
  private final RateLimit wrongCredentials = new RateLimit(20, 2_000);

  public AccessControl(Channel services, AccessSettings settings) {
    identities = new CredentialCache(services, settings);
    audit = new AuditTrail(services);
    streams = new OpenStreams(identities);
    requests = new RateLimit(settings.requestsPerSecond(), 2.0 * settings.requestsPerSecond());
  }

  /**
   * Identifies a caller and holds them to a permit and to the rate limit.
   *
   * @param action what is asked for, for the audit trail
   */
  public Caller admit(
      @Nullable Credential credential, String address, RequiredRole permit, String action) {
    Caller caller = authenticate(credential, address, permit);
    require(caller, permit, action);
    return caller;
  }

  /**
   * Identifies a caller and holds them to the rate limit, but does not check their role. May block.
   *
   * @return a caller with no name and no role if anyone may ask and the credential is no good
   */
  public Caller authenticate(@Nullable Credential credential, String address, RequiredRole permit) {
    Optional<Caller> known = Optional.empty();
    if (credential != null) {
      try {
        known = identify(credential, address);
      } catch (StatusRuntimeException e) {
        if (permit != RequiredRole.ANYONE) {
          throw e;
        }
      }
    }
    if (known.isEmpty() && permit != RequiredRole.ANYONE) {
      throw refusal(
          Status.UNAUTHENTICATED,
          credential == null
              ? "The gateway needs a token (ISOLUME_TOKEN, or Authorization: Bearer) or a sign-in."
              : credential.session()
                  ? "The session has ended. Sign in again."
                  : "The token is unknown, expired or revoked.");
    }
    Caller caller =
        known.orElse(Caller.getDefaultInstance()).toBuilder().setAddress(address).build();
    if (!requests.take(known.isEmpty() ? address : caller.getName() + caller.getWorkstationId())) {
      throw refusal(Status.RESOURCE_EXHAUSTED, "Too many requests. Slow down and try again.");
    }
    return caller;
  }

  /** Refuses, and audits, a caller whose role is too small. */
  public void require(Caller caller, RequiredRole permit, String action) {
    if (!permit.admits(caller.getRole())) {
      throw deny(caller, permit, action);
    }
  }

  /** Audits a refusal for too small a role, and returns what to throw. */
  public StatusRuntimeException deny(Caller caller, RequiredRole permit, String action) {
    audit.record(caller, action, "", Status.Code.PERMISSION_DENIED);
    return refusal(Status.PERMISSION_DENIED, caller.getName() + " may not do this: " + who(permit));
  }

  /** Makes a revocation that passed through this gateway bite here at once. */
  public void accessChanged() {
    identities.doubtAll();
    streams.reviewSoon();
  }

  public AuditTrail audit() {
    return audit;
  }

  public OpenStreams streams() {
    return streams;
  }

  /** A flood of wrong credentials does not shut out good ones that share its address. */
  private Optional<Caller> identify(Credential credential, String address) {
    if (identities.wasGoodLately(credential)) {
      return identities.holder(credential);
    }
    if (!wrongCredentials.take(address)) {
      throw refusal(Status.RESOURCE_EXHAUSTED, "Too many wrong credentials from this address.");
    }
    boolean wrong = false;
    try {
      Optional<Caller> holder = identities.holder(credential);
      wrong = holder.isEmpty();
      return holder;
    } finally {
      if (!wrong) {
        wrongCredentials.giveBack(address);
      }
    }
  }

  private static String who(RequiredRole permit) {
    return switch (permit) {
      case INTERNAL -> "it is not offered to callers.";
      case WORKSTATION -> "it is for enrolled workstations.";
      case ANYONE, ANY_ROLE -> "it needs a role.";
      default -> "it needs the " + permit.name().toLowerCase(Locale.ROOT) + " role.";
    };
  }

  private static StatusRuntimeException refusal(Status status, String message) {
    Metrics.counter("isolume.gateway.refusals", "status", status.getCode().name()).increment();
    return status.withDescription(message).asRuntimeException();
  }

  @Override
  public void close() {
    streams.close();
  }
}
