package org.isolume.integration.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;

/** A real Keycloak on loopback, on a copy of the database that {@code .ci/keycloak} prepares. */
final class Keycloak implements AutoCloseable {
  static final String PASSWORD = "only-for-tests";
  private static final String REALM = "/admin/realms/hospital";

  /** The port of one that is running already, which spares a developer its start. */
  private static final String RUNNING = System.getenv("ISOLUME_KEYCLOAK_PORT");

  final int port = RUNNING == null ? Listener.freePort() : Integer.parseInt(RUNNING);
  private Listener process;
  private String token;
  private Instant tokenExpires = Instant.MIN;

  Keycloak(Path folder) {
    Needs.program("mvn");
    if (RUNNING == null) {
      Programs.Result prepared = Programs.run(Needs.checkout().resolve(".ci/keycloak"));
      assertThat(prepared.status()).as(prepared.err()).isZero();
      Path home = Path.of(prepared.out().strip());
      Programs.run("cp", "-r", home.resolve("data/h2"), folder);
      ProcessBuilder start =
          Listener.command(
              home.resolve("bin/kc.sh"),
              "start",
              "--optimized",
              "--cache=local",
              "--http-enabled=true",
              "--http-host=127.0.0.1",
              "--http-port=" + port,
              "--hostname-strict=false",
              "--proxy-headers=xforwarded");
      start
          .environment()
          .put(
              "KC_DB_URL",
              "jdbc:h2:file:" + folder.resolve("h2/keycloakdb") + ";NON_KEYWORDS=VALUE");
      start.environment().put("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1");
      process = new Listener(start, port, folder.resolve("keycloak.log"));
    }
  }

  /** Makes the realm "hospital" anew. */
  void importRealm(String json) {
    Product.send(request(REALM).DELETE());
    admin("POST", "/admin/realms", json);
  }

  String clientSecret() {
    return first(admin("GET", REALM + "/clients?clientId=isolume", ""), "secret");
  }

  /** Makes a user, and returns their ID. */
  String addUser(String name, String... groups) {
    admin(
        "POST",
        REALM + "/users",
        new Gson()
            .toJson(
                Map.of(
                    "username",
                    name,
                    "enabled",
                    true,
                    "email",
                    name + "@example.org",
                    "firstName",
                    name,
                    "lastName",
                    "Test",
                    "groups",
                    groups,
                    "credentials",
                    List.of(Map.of("type", "password", "value", PASSWORD)))));
    return first(admin("GET", REALM + "/users?exact=true&username=" + name, ""), "id");
  }

  void disable(String user) {
    admin("PUT", REALM + "/users/" + user, "{\"enabled\": false}");
  }

  void delete(String user) {
    admin("DELETE", REALM + "/users/" + user, "");
  }

  void takeOutOfGroup(String user, String group) {
    String id = first(admin("GET", REALM + "/groups?search=" + group, ""), "id");
    admin("DELETE", REALM + "/users/" + user + "/groups/" + id, "");
  }

  /** Ends the user's sessions, which Keycloak announces by back-channel logout. */
  void signOut(String user) {
    admin("POST", REALM + "/users/" + user + "/logout", "");
  }

  private String admin(String method, String path, String json) {
    HttpResponse<String> reply =
        Product.send(
            request(path)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(json)));
    assertThat(reply.statusCode()).as(reply.body()).isLessThan(300);
    return reply.body();
  }

  private HttpRequest.Builder request(String path) {
    if (Instant.now().isAfter(tokenExpires)) {
      Eventually.holds(this::signIn);
    }
    return HttpRequest.newBuilder(address(path)).header("Authorization", "Bearer " + token);
  }

  private void signIn() {
    HttpResponse<String> reply =
        Product.send(
            HttpRequest.newBuilder(address("/realms/master/protocol/openid-connect/token"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        "grant_type=password&client_id=admin-cli&username=admin&password="
                            + PASSWORD)));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    token =
        JsonParser.parseString(reply.body()).getAsJsonObject().get("access_token").getAsString();
    tokenExpires = Instant.now().plusSeconds(20);
  }

  private URI address(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  private static String first(String list, String field) {
    return JsonParser.parseString(list)
        .getAsJsonArray()
        .get(0)
        .getAsJsonObject()
        .get(field)
        .getAsString();
  }

  @Override
  public void close() {
    if (process != null) {
      // The script passes SIGTERM on to Java. SIGKILL would leave Java running.
      process.close();
    }
  }
}
