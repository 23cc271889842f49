package org.isolume.integration.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Preconditions;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.net.HttpCookie;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isolume.cli.Cli;
import org.isolume.integration.serve.ExampleHospital;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListProviderSessionsRequest;
import org.isolume.v1.ProviderSession;
import org.isolume.v1.Role;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Signs in and out in Chromium, at Keycloak and through nginx, as {@code examples/hospital} has it.
 */
@Timeout(600)
class SingleSignOnTest {
  private static final String BUTTON = "Sign in with your organisation";
  private static final String REFUSED = "is not for this sign-in";

  private static Keycloak keycloak;
  private static ExampleHospital hospital;
  private static Product product;
  private static Browser browser;
  private static int statusWhileTheProviderWasDown;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    keycloak = new Keycloak(folder);
    hospital = new ExampleHospital(folder, keycloak.port);
    // Keycloak starts before the authority is made, so its own call goes past nginx.
    int httpPort = hospital.httpPort();
    keycloak.importRealm(
        hospital
            .example("keycloak-realm.json")
            .replace(
                hospital.url() + "/sign-in/provider/logout",
                "http://127.0.0.1:" + httpPort + "/sign-in/provider/logout"));
    Files.createFile(hospital.providerIsDown());
    product =
        hospital.serve(
            Map.of("ISOLUME_OIDC_CLIENT_SECRET", keycloak.clientSecret()),
            "--oidc-check-seconds",
            1);
    Map.of("n", "North", "s", "Southmead")
        .forEach(
            (id, name) ->
                InventoryGrpc.newBlockingStub(product.inside())
                    .saveSite(Site.newBuilder().setId(id).setName(name).build()));
    statusWhileTheProviderWasDown = Product.send(beginning()).statusCode();
    Files.delete(hospital.providerIsDown());
    keycloak.addUser("ann", "/physics-north");
    browser =
        new Browser(
            URI.create(hospital.url()),
            hospital.chromiumTrust(),
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable started : new AutoCloseable[] {browser, product, hospital, keycloak}) {
      if (started != null) {
        started.close();
      }
    }
  }

  @BeforeEach
  void forgetEverySession() {
    browser.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  @Test
  void aUserSignsInWithTheirGroupsRoleAndAfterSigningOutIsAskedForAPassword() {
    assertThat(statusWhileTheProviderWasDown).isEqualTo(503);
    assertThat(product.lines()).anyMatch(line -> line.startsWith("--oidc-role names"));
    keycloak.addUser("kim", "/physics-north");
    browser.open("/account");
    browser.click(BUTTON);
    atTheProvider("kim");
    assertThat(browser.driver.getCurrentUrl()).isEqualTo(hospital.url() + "/account");
    assertThat(browser.text()).contains("oidc:kim", "Physicist at North");
    assertThat(browser.driver.manage().getCookieNamed("isolume_session").isSecure()).isTrue();
    HttpRequest.Builder sites = sites();
    HttpResponse<String> reply = Product.send(sites);
    assertThat(reply.body()).contains("North").doesNotContain("Southmead");
    assertThat(reply.headers().firstValue("Strict-Transport-Security")).isPresent();

    browser.control("Sign out").click();
    browser.await(
        () ->
            (hospital.url() + "/sign-in").equals(browser.driver.getCurrentUrl())
                && browser.control(BUTTON).isDisplayed());
    assertThat(Product.send(sites).statusCode()).isEqualTo(401);
    browser.click(BUTTON);
    assertThat(browser.driver.getCurrentUrl()).startsWith(hospital.provider());
    assertThat(browser.find("[name=password]").isDisplayed()).isTrue();
    assertThat(audit("kim"))
        .extracting(AuditEvent::getAction)
        .containsExactly("Access/SignOut", "Access/SignIn");
  }

  /** Keycloak announces none of these. */
  @ParameterizedTest
  @CsvSource({
    "disabled, refused by the provider",
    "deleted, refused by the provider",
    "demoted, lost a role at the provider"
  })
  void aUserWhoIsDisabledDeletedOrTakenOutOfAGroupIsOut(String user, String reason) {
    String id = keycloak.addUser(user, "/isolume-administrators", "/radiology");
    signIn(user);
    HttpRequest.Builder sites = sites();
    switch (user) {
      case "disabled" -> keycloak.disable(id);
      case "deleted" -> keycloak.delete(id);
      default -> keycloak.takeOutOfGroup(id, "isolume-administrators");
    }
    Eventually.holds(() -> assertThat(Product.send(sites).statusCode()).isEqualTo(401));
    browser.open("/admin/accounts");
    assertThat(browser.driver.getCurrentUrl()).contains("/sign-in");
    assertThat(audit(user).get(0).getSubject()).isEqualTo(reason);
  }

  /**
   * The realm takes each refresh token once, so a second check shows that the first kept the new
   * one.
   */
  @Test
  void aSessionOutlastsAnOutageOfTheProviderUntilAnAdministratorEndsIt() throws IOException {
    keycloak.addUser("eve", "/radiology");
    signIn("eve");
    HttpRequest.Builder sites = sites();
    awaitACheck(sites, "eve");
    Files.createFile(hospital.providerIsDown());
    try {
      Eventually.holds(
          () -> {
            requireSignedIn(sites);
            assertThat(hospital.accessLog())
                .content(UTF_8)
                .containsPattern("/token HTTP/1.1\" 503");
          });
    } finally {
      Files.delete(hospital.providerIsDown());
    }
    awaitACheck(sites, "eve");

    forgetEverySession();
    keycloak.addUser("ada", "/isolume-administrators");
    signIn("ada");
    browser.open("/admin/sessions");
    assertThat(browser.text()).contains("oidc:eve", "Viewer", "oidc:ada");
    assertThat(browser.accessibilityViolations()).isEmpty();
    String id = session("eve").getId();
    assertThat(
            Cli.run(
                    "account",
                    "sessions",
                    "--server",
                    product.grpc(),
                    "--token",
                    product.token(Role.ROLE_ADMINISTRATOR))
                .out())
        .containsPattern(id + " +oidc:eve +viewer +127.0.0.1");
    browser.leave(
        () ->
            browser.driver.executeScript(
                "arguments[0].submit()", browser.find("form[action*='" + id + "']")));
    assertThat(browser.text()).contains("oidc:ada").doesNotContain("oidc:eve");
    assertThat(Product.send(sites).statusCode()).isEqualTo(401);
  }

  @Test
  void aBrowserThatCameByAnotherNameSignsInAtThePublicOne() {
    browser.open(product.http("/sign-in/provider?next=/account").toString());
    atTheProvider("ann");
    assertThat(browser.driver.getCurrentUrl()).isEqualTo(hospital.url() + "/account");
  }

  @Test
  void aUserInTwoGroupsKeepsBothRolesApartUntilTheProviderEndsTheSession() {
    String lee = keycloak.addUser("lee", "/physics-north", "/radiology");
    signIn("lee");
    assertThat(browser.text()).contains("Physicist at North; Viewer");
    String session =
        "isolume_session=" + browser.driver.manage().getCookieNamed("isolume_session").getValue();
    var sites = HttpRequest.newBuilder(product.http("/api/v1/sites")).header("Cookie", session);
    assertThat(Product.send(sites).body()).contains("North", "Southmead");
    String csrf = browser.find("[name=csrf]").getDomProperty("value");
    Map.of("n", 200, "s", 403)
        .forEach(
            (site, status) ->
                assertThat(
                        Product.send(
                                HttpRequest.newBuilder(product.http("/api/v1/rooms"))
                                    .header("Cookie", session)
                                    .header("X-CSRF-Token", csrf)
                                    .POST(
                                        HttpRequest.BodyPublishers.ofString(
                                            "{\"name\": \"New\", \"siteId\": \"" + site + "\"}")))
                            .statusCode())
                    .isEqualTo(status));
    assertButtonsAreOfferedOnlyAtNorth();

    browser.open("about:blank");
    keycloak.signOut(lee);
    assertThat(audit("lee").get(0).getSubject()).isEqualTo("at the provider");

    assertThat(Product.send(sites).statusCode()).isEqualTo(401);
  }

  private static void assertButtonsAreOfferedOnlyAtNorth() {
    var inventory = InventoryGrpc.newBlockingStub(product.inside());
    for (String site : List.of("n", "s")) {
      Room room = inventory.saveRoom(Room.newBuilder().setSiteId(site).setName("Reading").build());
      String workstation =
          inventory
              .saveWorkstation(
                  FleetWorkstation.newBuilder().setName(site).setRoomId(room.getId()).build())
              .getId();
      String display =
          inventory
              .saveDisplay(
                  FleetDisplay.newBuilder().setName(site).setWorkstationId(workstation).build())
              .getId();
      Map.of(
              "/workstations/" + workstation, "Add a display",
              "/displays/" + display, "Add readings",
              "/displays/" + display + "/history", "Void a record",
              "/sites?edit=" + site, "Edit a site")
          .forEach(
              (path, words) -> {
                browser.open(path);
                assertThat(browser.text().contains(words)).as(path).isEqualTo(site.equals("n"));
              });
    }
    browser.open("/rooms");
    assertThat(browser.texts("select[name=site] option[value=n]")).hasSize(1);
    assertThat(browser.texts("select[name=site] option[value=s]")).isEmpty();
    browser.open("/policies");
    assertThat(browser.text()).contains("Policies").doesNotContain("Add a use");
  }

  @Test
  void aUserWithoutARoleIsToldWhy() {
    keycloak.addUser("bob");
    signIn("bob");
    assertRefused("The provider sent nothing in the claim groups");
  }

  /** The provider answers a request that another browser began. */
  @ParameterizedTest
  @ValueSource(strings = {"OAUTH2_STATE", "OPENID_NONCE", "OAUTH2_PKCE"})
  void aWrongStateNonceOrVerifierIsRefused(String cookie) {
    String another =
        Product.send(beginning()).headers().allValues("Set-Cookie").stream()
            .map(header -> HttpCookie.parse(header).get(0))
            .filter(set -> set.getName().equals(cookie))
            .findFirst()
            .orElseThrow()
            .getValue();
    browser.open("/sign-in/provider");
    browser.driver.executeCdpCommand(
        "Network.setCookie",
        Map.of(
            "name",
            cookie,
            "value",
            another,
            "url",
            hospital.url(),
            "secure",
            true,
            "path",
            "/sign-in/provider",
            "httpOnly",
            true));
    atTheProvider("ann");
    assertRefused(REFUSED);
  }

  @Test
  void aMalformedAnswerIsRefusedPlainly() {
    for (String query :
        List.of("", "?code=1", "?code=1&state=*", "?code=1&state=e30", "?error=access_denied")) {
      assertThat(
              Product.send(
                      HttpRequest.newBuilder(product.http("/sign-in/provider/callback" + query)))
                  .statusCode())
          .as(query)
          .isEqualTo(403);
    }
  }

  private static HttpRequest.Builder beginning() {
    return HttpRequest.newBuilder(product.http("/sign-in/provider?moved=yes"));
  }

  private static void signIn(String user) {
    browser.open("/sign-in/provider?next=/account");
    atTheProvider(user);
  }

  private static void atTheProvider(String user) {
    browser.find("[name=username]").sendKeys(user);
    browser.find("[name=password]").sendKeys(Keycloak.PASSWORD);
    browser.click("Sign In");
  }

  /** A request with the browser's session. */
  private static HttpRequest.Builder sites() {
    return HttpRequest.newBuilder(product.http("/api/v1/sites"))
        .header(
            "Cookie",
            "isolume_session="
                + browser.driver.manage().getCookieNamed("isolume_session").getValue());
  }

  private static void awaitACheck(HttpRequest.Builder request, String user) {
    Timestamp before = session(user).getConfirmTime();
    Eventually.holds(
        () -> {
          requireSignedIn(request);
          assertThat(session(user).getConfirmTime()).isNotEqualTo(before);
        });
  }

  /** Fails at once, where a failed assertion would be tried again. */
  private static void requireSignedIn(HttpRequest.Builder request) {
    HttpResponse<String> reply = Product.send(request);
    Preconditions.checkState(reply.statusCode() == 200, "Signed out: %s", reply.body());
  }

  private static ProviderSession session(String user) {
    return AccessGrpc.newBlockingStub(product.inside())
        .listProviderSessions(ListProviderSessionsRequest.getDefaultInstance())
        .getSessionsList()
        .stream()
        .filter(session -> session.getUser().getName().equals("oidc:" + user))
        .findFirst()
        .orElseThrow();
  }

  private static List<AuditEvent> audit(String user) {
    return AccessGrpc.newBlockingStub(product.inside())
        .listAuditEvents(ListAuditEventsRequest.newBuilder().setActor("oidc:" + user).build())
        .getEventsList();
  }

  private static void assertRefused(String reason) {
    assertThat(browser.text()).contains(reason);
    assertThat(browser.driver.manage().getCookieNamed("isolume_session")).isNull();
  }
}
