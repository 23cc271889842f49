package org.isolume.integration.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLDecoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.isolume.testing.OidcProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A gateway without a public URL, behind a proxy that sends what Debian's proxy_params does. */
class ForwardedHeadersTest {
  @ParameterizedTest
  @CsvSource({"127.0.0.1, true", "192.0.2.1, false"})
  void onlyATrustedProxysSchemeIsBelieved(String trusted, boolean believed, @TempDir Path data) {
    try (OidcProvider provider = new OidcProvider();
        Product product =
            Product.start(
                data,
                "--trusted-proxy",
                trusted,
                "--oidc-issuer",
                provider.issuer(),
                "--oidc-client-id",
                "isolume")) {
      HttpResponse<String> signedIn =
          Product.send(
              HttpRequest.newBuilder(product.http("/sign-in"))
                  .header("X-Forwarded-Proto", "https")
                  .header("Content-Type", "application/x-www-form-urlencoded")
                  .POST(
                      HttpRequest.BodyPublishers.ofString(
                          "name=admin&password=" + Product.PASSWORD.replace(' ', '+'))));
      assertThat(signedIn.headers().allValues("Set-Cookie"))
          .hasSize(2)
          .allMatch(cookie -> cookie.endsWith("; Secure") == believed);
      assertThat(signedIn.headers().firstValue("Strict-Transport-Security").isPresent())
          .isEqualTo(believed);

      HttpResponse<String> toProvider =
          Product.send(
              HttpRequest.newBuilder(product.http("/sign-in/provider"))
                  .header("X-Forwarded-Proto", "https"));
      assertThat(
              URLDecoder.decode(toProvider.headers().firstValue("Location").orElseThrow(), UTF_8))
          .contains("redirect_uri=" + (believed ? "https" : "http") + "://127.0.0.1:");
    }
  }
}
