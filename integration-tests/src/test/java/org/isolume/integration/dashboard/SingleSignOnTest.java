package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpCookie;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListAuditEventsRequest;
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

/** Signs in and out in Chromium, against npm's oidc-provider. */
@Timeout(600)
class SingleSignOnTest {
  private static final String BUTTON = "Sign in with your organisation";
  private static final String REFUSED = "is not for this sign-in";

  private static Product product;
  private static Listener provider;
  private static int providerPort;
  private static Browser browser;
  private static int statusWhileTheProviderWasDown;

  @BeforeAll
  static void start(@TempDir Path data) {
    Path modules = Needs.checkout().resolve("testing/node/node_modules");
    Needs.that(
        Files.isDirectory(modules.resolve("oidc-provider")), "npm install --prefix testing/node");
    Path node = Needs.program("node");
    int port = Listener.freePort();
    providerPort = port;
    product =
        Product.start(
            Map.of("ISOLUME_OIDC_CLIENT_SECRET", "a s3cret+~%"),
            data,
            "--oidc-issuer",
            "http://127.0.0.1:" + port,
            "--oidc-client-id",
            "isolume",
            "--oidc-role-claim",
            "groups",
            "--oidc-role",
            "8f2c6a1e-0b7d-4c35-9e41-5a3d7c90b1f2=physicist@Northwick",
            "--oidc-role",
            "/radiology/readers=viewer");
    Map.of("n", "Northwick", "s", "Southmead")
        .forEach(
            (id, name) ->
                InventoryGrpc.newBlockingStub(product.inside())
                    .saveSite(Site.newBuilder().setId(id).setName(name).build()));
    statusWhileTheProviderWasDown =
        Product.send(HttpRequest.newBuilder(product.http("/sign-in/provider"))).statusCode();
    ProcessBuilder command =
        Listener.command(
            node,
            Needs.checkout()
                .resolve(
                    "integration-tests/src/test/resources/org/isolume/integration/dashboard/provider.js"),
            port,
            product.http(""));
    command.environment().put("NODE_PATH", modules.toString());
    provider = new Listener(command, port, data.resolve("provider.log"));
    browser = new Browser(product.http("/"));
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable started : new AutoCloseable[] {browser, provider, product}) {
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
  void aUserSignsInGetsTheirGroupsRoleAndSiteAndSignsOutOfBoth() {
    assertThat(statusWhileTheProviderWasDown).isEqualTo(503);
    assertThat(product.lines()).anyMatch(line -> line.startsWith("--oidc-role names"));
    browser.open("/account");
    browser.click(BUTTON);
    atTheProvider("ann");
    assertThat(browser.driver.getCurrentUrl()).endsWith("/account");
    assertThat(browser.text()).contains("oidc:ann@example.org", "Physicist at Northwick");
    String session =
        "isolume_session=" + browser.driver.manage().getCookieNamed("isolume_session").getValue();
    var sites = HttpRequest.newBuilder(product.http("/api/v1/sites")).header("Cookie", session);
    assertThat(Product.send(sites).body()).contains("Northwick").doesNotContain("Southmead");

    browser.control("Sign out").click();
    browser.await(() -> browser.control("Yes, sign me out").isDisplayed());
    browser.click("Yes, sign me out");
    assertThat(Product.send(sites).statusCode()).isEqualTo(401);
    browser.click(BUTTON);
    atTheProvider("kim");
    browser.open("/account");
    assertThat(browser.text()).contains("oidc:kim", "Viewer").doesNotContain("Viewer at");
    assertThat(
            AccessGrpc.newBlockingStub(product.inside())
                .listAuditEvents(
                    ListAuditEventsRequest.newBuilder().setActor("oidc:ann@example.org").build())
                .getEventsList())
        .extracting(AuditEvent::getAction)
        .containsExactly("Access/SignOut", "Access/SignIn");
  }

  @Test
  void aUserInTwoGroupsKeepsBothRolesApartUntilTheProviderEndsTheSession() {
    browser.open("/sign-in/provider?next=/account");
    atTheProvider("lee");
    assertThat(browser.text()).contains("Physicist at Northwick; Viewer");
    String session =
        "isolume_session=" + browser.driver.manage().getCookieNamed("isolume_session").getValue();
    var sites = HttpRequest.newBuilder(product.http("/api/v1/sites")).header("Cookie", session);
    assertThat(Product.send(sites).body()).contains("Northwick", "Southmead");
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
    assertButtonsAreOfferedOnlyAtNorthwick();

    browser.open("http://127.0.0.1:" + providerPort + "/session/end");
    browser.click("Yes, sign me out");

    assertThat(Product.send(sites).statusCode()).isEqualTo(401);
  }

  private static void assertButtonsAreOfferedOnlyAtNorthwick() {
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
    browser.open("/policies");
    assertThat(browser.text()).contains("Policies").doesNotContain("Add a use");
  }

  @ParameterizedTest
  @CsvSource({"bob, None of your groups has a role", "max, too many groups"})
  void aUserWithoutARoleIsToldWhy(String user, String reason) {
    browser.open("/sign-in/provider");
    atTheProvider(user);
    assertRefused(reason);
  }

  /** The provider answers a request that another browser began. */
  @ParameterizedTest
  @ValueSource(strings = {"OAUTH2_STATE", "OPENID_NONCE", "OAUTH2_PKCE"})
  void aWrongStateNonceOrVerifierIsRefused(String cookie) {
    String another =
        Product.send(HttpRequest.newBuilder(product.http("/sign-in/provider")))
            .headers()
            .allValues("Set-Cookie")
            .stream()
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
            product.http("/").toString(),
            "path",
            "/sign-in/provider",
            "httpOnly",
            true));
    atTheProvider("ann");
    assertRefused(REFUSED);
  }

  /** The provider signs a token whose audience is another of its clients. */
  @Test
  void anIdTokenForAnotherAudienceIsRefused() {
    browser.open("/sign-in/provider");
    atTheProvider("misaddressed");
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

  private static void atTheProvider(String user) {
    browser.find("[name=login]").sendKeys(user);
    browser.find("[name=password]").sendKeys("any");
    browser.click("Sign-in");
    browser.click("Continue");
  }

  private static void assertRefused(String reason) {
    assertThat(browser.text()).contains(reason);
    assertThat(browser.driver.manage().getCookieNamed("isolume_session")).isNull();
  }
}
