package org.isolume.gateway.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isolume.rpc.internal.ConnectionProblems;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks signed tokens against the keys that their provider publishes. */
public final class OidcTokens {

  private static final Logger LOG = LoggerFactory.getLogger(OidcTokens.class);
  private static final String LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";
  private static final int TIMEOUT_MILLIS = 5_000;
  private static final int MAX_DOCUMENT_BYTES = 256 << 10;

  private final OidcSettings settings;
  private final ResourceRetriever web =
      new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_DOCUMENT_BYTES);
  private volatile @Nullable Discovery discovery;

  private record Discovery(
      Map<String, Object> document,
      DefaultJWTProcessor<SecurityContext> processor,
      DefaultJWTProcessor<SecurityContext> logoutProcessor) {}

  public OidcTokens(OidcSettings settings) {
    this.settings = settings;
  }

  /** Empty for a bearer token that is forged, expired, or from or for someone else. */
  Optional<JWTClaimsSet> bearer(String token) {
    return settings.audience().isBlank() ? Optional.empty() : claims(token, settings.audience());
  }

  /** The same for a logout token (OpenID Connect Back-Channel Logout 1.0, 2.6). */
  public Optional<JWTClaimsSet> logout(String token, String clientId) {
    return checked(discovery().logoutProcessor(), token, clientId)
        .filter(
            claims ->
                claims.getClaim("events") instanceof Map<?, ?> events
                    && events.containsKey(LOGOUT_EVENT))
        .filter(claims -> claims.getSubject() != null || claims.getClaim("sid") instanceof String);
  }

  /** Empty for a token that is forged, expired, or from or for someone else. */
  public Optional<JWTClaimsSet> claims(String token, String audience) {
    return checked(discovery().processor(), token, audience);
  }

  private Optional<JWTClaimsSet> checked(
      DefaultJWTProcessor<SecurityContext> checker, String token, String audience) {
    try {
      return Optional.of(checker.process(token, null))
          .filter(claims -> claims.getAudience().contains(audience));
    } catch (RateLimitReachedException e) {
      // The token names a key that the provider did not have a moment ago.
      return Optional.empty();
    } catch (KeySourceException e) {
      throw unreachable(e);
    } catch (ParseException | BadJOSEException | JOSEException | RuntimeException e) {
      // The library throws unchecked exceptions at some malformed tokens.
      LOG.debug("An OIDC token was refused: {}", e.getMessage());
      return Optional.empty();
    }
  }

  /** An address from the provider's discovery document. Empty unless it is there, and is https. */
  public Optional<String> endpoint(String name) {
    try {
      return Optional.ofNullable(JSONObjectUtils.getURI(discovery().document(), name))
          .filter(OidcSettings::isProtected)
          .map(URI::toString);
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  /**
   * Whether the client's secret may go in the form. Providers disagree on how the Basic header
   * escapes it.
   */
  public boolean takesSecretInBody() {
    return discovery().document().get("token_endpoint_auth_methods_supported")
            instanceof List<?> methods
        && methods.contains("client_secret_post");
  }

  /** Made at the first use, so that the gateway starts while the provider is down. */
  private Discovery discovery() {
    Discovery made = discovery;
    if (made == null) {
      try {
        made = discover();
      } catch (IOException | ParseException e) {
        throw unreachable(e);
      }
      discovery = made;
    }
    return made;
  }

  private Discovery discover() throws IOException, ParseException {
    String issuer = settings.issuer().toString();
    URI address = URI.create(issuer.replaceAll("/$", "") + "/.well-known/openid-configuration");
    Map<String, Object> document =
        JSONObjectUtils.parse(web.retrieveResource(address.toURL()).getContent());
    URI keys = JSONObjectUtils.getURI(document, "jwks_uri");
    if (!issuer.equals(document.get("issuer")) || keys == null || !OidcSettings.isProtected(keys)) {
      throw new IOException(address + " does not name this issuer and an https jwks_uri");
    }
    DefaultJWTProcessor<SecurityContext> made = new DefaultJWTProcessor<>();
    made.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
    made.setJWSKeySelector(
        new JWSVerificationKeySelector<>(
            JWSAlgorithm.Family.SIGNATURE,
            JWKSourceBuilder.<SecurityContext>create(keys.toURL(), web)
                .refreshAheadCache(false)
                .outageTolerant(true)
                .build()));
    made.setJWTClaimsSetVerifier(
        new DefaultJWTClaimsVerifier<>(
            new JWTClaimsSet.Builder().issuer(issuer).build(), Set.of("sub", "exp")));
    DefaultJWTProcessor<SecurityContext> logout = new DefaultJWTProcessor<>();
    logout.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("logout+jwt"), null));
    logout.setJWSKeySelector(made.getJWSKeySelector());
    // A nonce marks an ID token. An expiry is checked if there is one: early providers send none.
    logout.setJWTClaimsSetVerifier(
        new DefaultJWTClaimsVerifier<>(
            null,
            new JWTClaimsSet.Builder().issuer(issuer).build(),
            Set.of("iat"),
            Set.of("nonce")));
    return new Discovery(document, made, logout);
  }

  private StatusRuntimeException unreachable(Exception cause) {
    LOG.warn(
        "Cannot get the keys of {}: {}", settings.issuer(), ConnectionProblems.describe(cause));
    return Status.UNAVAILABLE
        .withDescription(
            "The identity provider's keys are out of reach."
                + ConnectionProblems.certificate(cause).map(why -> " " + why).orElse(""))
        .asRuntimeException();
  }
}
