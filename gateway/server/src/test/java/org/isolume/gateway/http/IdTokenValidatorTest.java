package org.isolume.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.security.oauth2.client.DefaultOpenIdProviderMetadata;
import io.micronaut.security.oauth2.configuration.OauthClientConfigurationProperties;
import io.micronaut.security.oauth2.endpoint.token.response.OpenIdTokenResponse;
import java.util.Map;
import org.isolume.gateway.access.OidcSettings;
import org.isolume.gateway.access.OidcTokens;
import org.isolume.testing.OidcProvider;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class IdTokenValidatorTest {
  @Test
  void aTokenForAnotherClientOrAnotherSignInIsRefused() {
    try (OidcProvider provider = new OidcProvider()) {
      assertThat(accepts(provider, "isolume", "n1")).isTrue();
      assertThat(accepts(provider, "mail", "n1")).isFalse();
      assertThat(accepts(provider, "isolume", "n2")).isFalse();
    }
  }

  private static boolean accepts(OidcProvider provider, String audience, String nonce) {
    var client = new OauthClientConfigurationProperties("provider");
    client.setClientId("isolume");
    var response = new OpenIdTokenResponse();
    response.setIdToken(
        provider.sign(
            provider.claims(audience, "[]").replace("}", ", \"nonce\": \"" + nonce + "\"}")));
    var tokens =
        new OidcTokens(new OidcSettings(provider.issuer(), "isolume", "roles", Map.of(), null));
    return Mono.from(
            new IdTokenValidator(tokens)
                .validate(client, new DefaultOpenIdProviderMetadata("provider"), response, "n1"))
        .blockOptional()
        .isPresent();
  }
}
