package org.isolume.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import java.util.Map;
import org.isolume.testing.OidcProvider;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class OidcTokensTest {
  private static final OidcProvider PROVIDER = new OidcProvider();
  private static final String GOOD =
      PROVIDER.claims("isolume", "[\"readers\", \"other\", \"physics\"]");

  private final OidcTokens tokens = checking(PROVIDER.issuer(), "roles");

  @AfterAll
  static void stop() {
    PROVIDER.close();
  }

  @Test
  void aUserGetsTheLargestRoleOfTheirGroups() {
    assertThat(tokens.holder(PROVIDER.sign(GOOD)))
        .contains(Caller.newBuilder().setName("oidc:ann").setRole(Role.ROLE_PHYSICIST).build());
    assertThat(
            tokens
                .holder(PROVIDER.sign(PROVIDER.claims("isolume", "[\"administrator\"]")))
                .map(Caller::getRole))
        .contains(Role.ROLE_UNSPECIFIED);
    String nested = PROVIDER.sign(PROVIDER.claims("isolume", "{\"app\": \"x readers\"}"));
    assertThat(checking(PROVIDER.issuer(), "roles.app").holder(nested).map(Caller::getRole))
        .contains(Role.ROLE_VIEWER);
  }

  @Test
  void aRoleHoldsOnlyAtTheSitesOfTheGroupsThatGiveIt() {
    Map.of(
            "north south east",
            List.of("n", "s"),
            "north readers",
            List.of("n"),
            "north physics",
            List.<String>of())
        .forEach(
            (groups, sites) ->
                assertThat(
                        tokens.holder(
                            PROVIDER.sign(PROVIDER.claims("isolume", '"' + groups + '"'))))
                    .contains(
                        Caller.newBuilder()
                            .setName("oidc:ann")
                            .setRole(Role.ROLE_PHYSICIST)
                            .addAllSiteIds(sites)
                            .build()));
  }

  @Test
  void tokensThatAreOldOrForOrFromSomeoneElseAreRefused() {
    assertThat(tokens.holder(PROVIDER.sign(GOOD.replaceAll("\"exp\": \\d+", "\"exp\": 1000"))))
        .isEmpty();
    assertThat(tokens.holder(PROVIDER.sign(GOOD.replace("\"exp\"", "\"other\"")))).isEmpty();
    assertThat(tokens.holder(PROVIDER.sign(GOOD.replace("\"isolume\"", "\"mail\"")))).isEmpty();
    assertThat(tokens.holder(PROVIDER.sign(GOOD.replace("http:", "https:")))).isEmpty();
  }

  @Test
  void tokensThatTheProviderDidNotSignAreRefused() {
    String[] parts = PROVIDER.sign(GOOD).split("\\.");
    String altered = OidcProvider.encode(GOOD.replace("ann", "bob"));
    assertThat(tokens.holder(parts[0] + "." + altered + "." + parts[2])).isEmpty();
    assertThat(tokens.holder(OidcProvider.encode("{\"alg\":\"none\"}") + "." + parts[1] + "."))
        .isEmpty();
    assertThat(
            tokens.holder(
                OidcProvider.encode("{\"alg\":\"HS256\"}") + "." + parts[1] + "." + parts[2]))
        .isEmpty();
    assertThat(tokens.holder("not.a.token")).isEmpty();
    assertThat(tokens.holder(OidcProvider.encode("null") + ".e30.e30")).isEmpty();
  }

  @Test
  void aProviderThatCannotBeAskedIsAnOutageAndNotAWrongToken() {
    OidcTokens lost = checking(URI.create(PROVIDER.issuer() + "/missing"), "roles");
    assertThatThrownBy(() -> lost.holder(PROVIDER.sign(GOOD))).hasMessageContaining("UNAVAILABLE");
  }

  @Test
  void keysAreNeverFetchedInTheClear() {
    assertThatThrownBy(
            () ->
                new OidcSettings(
                    URI.create("http://example.org"), "isolume", "roles", Map.of(), null))
        .hasMessageContaining("https");
  }

  private static OidcTokens checking(URI issuer, String claim) {
    return new OidcTokens(
        new OidcSettings(
            issuer,
            "isolume",
            claim,
            Map.of(
                "readers",
                new OidcSettings.Grant(Role.ROLE_VIEWER, List.of()),
                "physics",
                new OidcSettings.Grant(Role.ROLE_PHYSICIST, List.of()),
                "north",
                new OidcSettings.Grant(Role.ROLE_PHYSICIST, List.of("n")),
                "south",
                new OidcSettings.Grant(Role.ROLE_PHYSICIST, List.of("s")),
                "east",
                new OidcSettings.Grant(Role.ROLE_VIEWER, List.of("e"))),
            null));
  }
}
