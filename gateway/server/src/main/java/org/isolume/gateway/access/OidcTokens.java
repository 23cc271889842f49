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
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks signed tokens against the keys that their provider publishes. */
final class OidcTokens {
  /** A user with several roles gets the last of them. */
  private static final List<Role> PRECEDENCE =
      List.of(Role.ROLE_VIEWER, Role.ROLE_CLINICIAN, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR);

  private static final Logger LOG = LoggerFactory.getLogger(OidcTokens.class);
  private static final int TIMEOUT_MILLIS = 5_000;
  private static final int MAX_DOCUMENT_BYTES = 256 << 10;

  private final OidcSettings settings;
  private final ResourceRetriever web =
      new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_DOCUMENT_BYTES);
  private volatile @Nullable DefaultJWTProcessor<SecurityContext> processor;

  OidcTokens(OidcSettings settings) {
    this.settings = settings;
  }

  /** Empty for a token that is forged, expired, or from or for someone else. */
  Optional<Caller> holder(String token) {
    DefaultJWTProcessor<SecurityContext> checker = processor();
    JWTClaimsSet claims;
    try {
      claims = checker.process(token, null);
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
    Object name =
        Objects.requireNonNullElse(claims.getClaim("preferred_username"), claims.getSubject());
    return Optional.of(Caller.newBuilder().setName("oidc:" + name).setRole(role(claims)).build());
  }

  private Role role(JWTClaimsSet claims) {
    Object value = claims.getClaim(settings.roleClaim());
    if (value == null) {
      value = claims.getClaims();
      for (String step : settings.roleClaim().split("\\.", -1)) {
        value = value instanceof Map<?, ?> object ? object.get(step) : null;
      }
    }
    Collection<?> groups =
        value instanceof Collection<?> list
            ? list
            : value instanceof String words ? Arrays.asList(words.split(" ", -1)) : List.of();
    return groups.stream()
        .map(group -> settings.roles().getOrDefault(String.valueOf(group), Role.ROLE_UNSPECIFIED))
        .max(Comparator.comparingInt(PRECEDENCE::indexOf))
        .orElse(Role.ROLE_UNSPECIFIED);
  }

  /** Made at the first token, so that the gateway starts while the provider is down. */
  private DefaultJWTProcessor<SecurityContext> processor() {
    DefaultJWTProcessor<SecurityContext> made = processor;
    if (made == null) {
      try {
        made = discover();
      } catch (IOException | ParseException e) {
        throw unreachable(e);
      }
      processor = made;
    }
    return made;
  }

  private DefaultJWTProcessor<SecurityContext> discover() throws IOException, ParseException {
    String issuer = settings.issuer().toString();
    URI discovery = URI.create(issuer.replaceAll("/$", "") + "/.well-known/openid-configuration");
    Map<String, Object> document =
        JSONObjectUtils.parse(web.retrieveResource(discovery.toURL()).getContent());
    URI keys = JSONObjectUtils.getURI(document, "jwks_uri");
    if (!issuer.equals(document.get("issuer")) || keys == null || !OidcSettings.isProtected(keys)) {
      throw new IOException(discovery + " does not name this issuer and an https jwks_uri");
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
            settings.audience(),
            new JWTClaimsSet.Builder().issuer(issuer).build(),
            Set.of("sub", "exp")));
    return made;
  }

  private StatusRuntimeException unreachable(Exception cause) {
    LOG.warn("Cannot get the keys of {}: {}", settings.issuer(), cause.toString());
    return Status.UNAVAILABLE
        .withDescription("The identity provider's keys are out of reach.")
        .asRuntimeException();
  }
}
