package org.isolume.gateway.http;

import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import io.micronaut.context.annotation.Primary;
import io.micronaut.context.annotation.Requires;
import io.micronaut.security.oauth2.client.OpenIdProviderMetadata;
import io.micronaut.security.oauth2.configuration.OauthClientConfiguration;
import io.micronaut.security.oauth2.endpoint.token.response.OpenIdTokenResponse;
import io.micronaut.security.oauth2.endpoint.token.response.validation.ReactiveOpenIdTokenResponseValidator;
import jakarta.inject.Singleton;
import java.text.ParseException;
import java.util.Optional;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.gateway.access.OidcTokens;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Checks an ID token for Micronaut's code flow (OpenID Connect Core, 3.1.3.7). Micronaut's own
 * check lets a token lack its expiry or its nonce, and allows nothing between clocks.
 */
@Singleton
@Primary
@Requires(beans = OidcSettings.Client.class)
final class IdTokenValidator implements ReactiveOpenIdTokenResponseValidator<JWT> {
  private static final Logger LOG = LoggerFactory.getLogger(IdTokenValidator.class);

  private final OidcTokens tokens;

  IdTokenValidator(OidcTokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public Publisher<JWT> validate(
      OauthClientConfiguration client,
      OpenIdProviderMetadata provider,
      OpenIdTokenResponse response,
      @Nullable String nonce) {
    // The keys may have to be fetched, which the HTTP client's event loop must not wait for.
    return Mono.fromCallable(() -> checked(response.getIdToken(), client.getClientId(), nonce))
        .flatMap(Mono::justOrEmpty)
        .subscribeOn(Schedulers.boundedElastic());
  }

  private Optional<JWT> checked(String token, String clientId, @Nullable String nonce)
      throws ParseException {
    JWTClaimsSet claims = tokens.claims(token, clientId).orElse(null);
    if (claims == null) {
      return refused("signature, issuer, audience or expiry");
    }
    Object party = claims.getClaim("azp");
    if (party == null ? claims.getAudience().size() > 1 : !party.equals(clientId)) {
      return refused("authorized party");
    }
    return nonce != null && nonce.equals(claims.getClaim("nonce"))
        ? Optional.of(JWTParser.parse(token))
        : refused("nonce");
  }

  private static Optional<JWT> refused(String what) {
    LOG.warn("An ID token was refused for its {}.", what);
    return Optional.empty();
  }
}
