package org.isolume.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jwt.JWTClaimsSet;
import java.net.URI;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.testing.OidcProvider;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;
import org.isolume.v1.Site;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OidcTokensTest {
  private static final OidcProvider PROVIDER = new OidcProvider();
  private static final String GOOD =
      PROVIDER.claims("isolume", "[\"readers\", \"other\", \"physics\"]");

  private final Checker tokens = checking(PROVIDER.issuer(), "roles");

  private record Checker(OidcTokens signed, OidcUsers users) {
    Optional<Caller> holder(String token) {
      return signed.bearer(token).map(users::of);
    }
  }

  @AfterAll
  static void stop() {
    PROVIDER.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"roles\": [\"staff\"]}|None of your groups has a role",
        "{\"_claim_names\": {\"roles\": \"src1\"}}|too many groups"
      })
  void aUserWithoutARoleIsToldWhy(String claims, String reason) throws ParseException {
    assertThat(tokens.users().whyNoRole(JWTClaimsSet.parse(claims))).contains(reason);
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

  @ParameterizedTest
  @CsvSource({
    "north south, [n s], [n s], none, none",
    "north east, [e n], [n], none, none",
    "north readers, [], [n], none, none",
    "north physics, [], [], none, none",
    "physics doctors, [], [], [], none",
    "north doctors east-it, [], [e n], [], [e]",
    "east-it readers, [], [e], none, [e]",
    "gone, none, none, none, none",
    "gone east, [e], none, none, none"
  })
  void eachRoleHoldsOnlyAtTheSitesOfTheGroupsThatGiveIt(
      String groups, String viewer, String physicist, String clinician, String administrator) {
    Caller user =
        tokens.holder(PROVIDER.sign(PROVIDER.claims("isolume", '"' + groups + '"'))).orElseThrow();
    List<String> sites = new ArrayList<>();
    for (RequiredRole role :
        List.of(
            RequiredRole.VIEWER,
            RequiredRole.PHYSICIST,
            RequiredRole.CLINICIAN,
            RequiredRole.ADMINISTRATOR)) {
      // Each is narrowed from the last, as a page's caller is for the calls that the page makes.
      user = Rights.narrowed(user, role);
      sites.add(role.admits(user) ? "[" + String.join(" ", user.getSiteIdsList()) + "]" : "none");
    }

    assertThat(sites).containsExactly(viewer, physicist, clinician, administrator);
  }

  @Test
  void aSiteThatDoesNotExistIsNamed() {
    assertThat(tokens.users().warnings()).singleElement().asString().contains("Westwick");
  }

  @Test
  void onlyALogoutTokenEndsASession() {
    String event = "\"events\": {\"http://schemas.openid.net/event/backchannel-logout\": {}}, ";
    String logout = GOOD.replace("{", "{\"iat\": 1, " + event);

    assertThat(tokens.signed().logout(PROVIDER.sign(logout), "isolume")).isPresent();
    for (String wrong :
        List.of(
            logout.replace(event, ""),
            logout.replace("\"roles\"", "\"nonce\""),
            logout.replace("\"sub\"", "\"other\""),
            logout.replace("\"isolume\"", "\"mail\""))) {
      assertThat(tokens.signed().logout(PROVIDER.sign(wrong), "isolume")).as(wrong).isEmpty();
    }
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
    Checker lost = checking(URI.create(PROVIDER.issuer() + "/missing"), "roles");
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

  private static Checker checking(URI issuer, String claim) {
    OidcSettings settings =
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
                new OidcSettings.Grant(Role.ROLE_PHYSICIST, List.of("southmead", "Westwick")),
                "doctors",
                new OidcSettings.Grant(Role.ROLE_CLINICIAN, List.of()),
                "east-it",
                new OidcSettings.Grant(Role.ROLE_ADMINISTRATOR, List.of("e")),
                "gone",
                new OidcSettings.Grant(Role.ROLE_PHYSICIST, List.of("Westwick")),
                "east",
                new OidcSettings.Grant(Role.ROLE_VIEWER, List.of("e"))),
            null);
    List<Site> sites =
        Stream.of("Northwick", "Southmead", "Eastham")
            .map(
                name ->
                    Site.newBuilder()
                        .setId(name.substring(0, 1).toLowerCase(Locale.ROOT))
                        .setName(name)
                        .build())
            .toList();
    return new Checker(new OidcTokens(settings), new OidcUsers(settings, () -> sites));
  }
}
