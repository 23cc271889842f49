package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isolume.integration.serve.Product.send;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.cli.Cli;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ServingTest {
  private static final Path READINGS = Needs.checkout().resolve("examples/readings.csv");
  private static final String SHARED = "the-services-secret";
  @TempDir Path folder;

  @Test
  void aFirstStartSaysHowToSignInAndCommandsFindTheServerByItsFolder() throws IOException {
    Path data = folder.resolve("data");
    String token;
    try (Product product = Product.start(Map.of("ISOLUME_TOKEN", SHARED), data)) {
      Matcher shown =
          Pattern.compile("as admin with the password (\\S+)").matcher(product.lines().toString());
      assertThat(shown.find()).isTrue();
      assertThat(signIn(product, shown.group(1)).headers().firstValue("Set-Cookie").orElseThrow())
          .contains("HttpOnly", "SameSite=Lax");
      assertThat(
              PosixFilePermissions.toString(Files.getPosixFilePermissions(data.resolve("token"))))
          .isEqualTo("rw-------");

      token = Cli.run("token", "add", "pacs", "--data", data).out().strip();
      assertThat(check(product, token).status()).isZero();
      assertThat(check(product, SHARED).status()).isZero();
      assertThat(Cli.run("check", READINGS, "--server", product.grpc()).err())
          .contains("needs a token");
      assertThat(Cli.run("account", "list", "--server", product.grpc(), "--token", token).err())
          .contains("token:pacs may not do this: it needs the administrator role");
      assertThat(Cli.run("account", "disable", "admin", "--data", data).err())
          .contains("last administrator");
      assertThat(Cli.run("enrolment", "--data", data).out().strip()).matches("(\\w{5}-){3}\\w{5}");
      assertThat(Cli.run("enrolment", "--room", "Attic", "--data", data).err())
          .contains("no room", "Attic");
      assertThatThrownBy(
              () ->
                  Product.start(folder.resolve("other"), "--http-port", product.http("").getPort()))
          .hasMessageContaining("Cannot serve HTTP on 127.0.0.1:");
    }
    assertThat(data.resolve("token")).doesNotExist();

    Path password = Files.writeString(folder.resolve("password"), "a-forgotten-password\r\n");
    assertThat(
            Cli.run("account", "password", "admin", "--password-file", password, "--data", data)
                .status())
        .isZero();
    try (Product again = Product.start(Map.of("ISOLUME_TOKEN", token), data)) {
      assertThat(again.lines().toString()).doesNotContain("with the password");
      assertThat(signIn(again, "a-forgotten-password").statusCode()).isEqualTo(303);
      assertThat(check(again, token).status()).isZero();
      String id =
          Cli.run("token", "list", "--data", data)
              .out()
              .lines()
              .skip(1)
              .findFirst()
              .orElseThrow()
              .split(" ")[0];
      assertThat(Cli.run("token", "revoke", id, "--data", data).out()).contains("Revoked");
      assertThat(check(again, token).err()).contains("revoked");
    }
  }

  @Test
  void aSessionFromOneGatewayIsGoodOnAnotherUntilItEnds() {
    var shared = Map.of("ISOLUME_TOKEN", SHARED, "ISOLUME_ADMIN_PASSWORD", "a-first-password");
    try (Product fleet = Product.start(shared, folder.resolve("fleet"), "fleet");
        Product one =
            Product.start(
                shared, folder.resolve("one"), "gateway", "--fleet-server", fleet.grpc());
        Product two =
            Product.start(
                shared, folder.resolve("two"), "gateway", "--fleet-server", fleet.grpc())) {
      String cookie =
          signIn(one, "a-first-password")
              .headers()
              .firstValue("Set-Cookie")
              .orElseThrow()
              .split(";")[0];
      var me = HttpRequest.newBuilder(two.http("/api/v1/me")).header("Cookie", cookie);
      assertThat(send(me).body()).contains("\"admin\"", "ROLE_ADMINISTRATOR");
      assertThat(check(two, SHARED).err()).contains("token is unknown");

      Matcher csrf =
          Pattern.compile("[0-9a-f]{64}")
              .matcher(
                  send(HttpRequest.newBuilder(two.http("/account")).header("Cookie", cookie))
                      .body());
      assertThat(csrf.find()).isTrue();
      assertThat(
              send(form(one, "/sign-out", "csrf=" + csrf.group()).header("Cookie", cookie))
                  .statusCode())
          .isEqualTo(303);
      Eventually.holds(() -> assertThat(send(me).statusCode()).isEqualTo(401));
    }
  }

  @Test
  void aGatewayOutlivesItsFleetServiceAndFindsItAgain() {
    var shared = Map.of("ISOLUME_TOKEN", SHARED);
    Path data = folder.resolve("fleet");
    try (Product fleet = Product.start(shared, data, "fleet");
        Product gateway =
            Product.start(shared, folder, "gateway", "--fleet-server", fleet.grpc())) {
      String token =
          Cli.run("token", "add", "pacs", "--server", fleet.grpc(), "--token", SHARED)
              .out()
              .strip();
      var displays =
          HttpRequest.newBuilder(gateway.http("/api/v1/displays"))
              .header("Authorization", "Bearer " + token);
      assertThat(send(displays).statusCode()).isEqualTo(200);
      assertThat(check(gateway, token).status()).isZero();
      fleet.close();
      assertThat(send(displays).statusCode()).isEqualTo(503);
      assertThat(check(gateway, token).status()).isZero();
      assertThat(send(HttpRequest.newBuilder(gateway.http("/health"))).statusCode()).isEqualTo(200);
      try (Product back =
          Product.start(shared, data, "fleet", "--grpc-port", fleet.grpc().split(":")[1])) {
        Eventually.holds(() -> assertThat(send(displays).statusCode()).isEqualTo(200));
      }
    }
  }

  @Test
  void nothingStartsUnguarded() {
    assertRefused(Map.of(), "needs a TLS certificate", "--bind", "0.0.0.0");
    assertRefused(Map.of(), "ISOLUME_TOKEN", "fleet");
    assertRefused(Map.of(), "ISOLUME_TOKEN", "clut", "--bind", "0.0.0.0");
    assertRefused(Map.of("ISOLUME_TOKEN", " "), "holds no token");
    assertRefused(Map.of("ISOLUME_TOKEN", SHARED), "--fleet-server", "gateway");
    assertRefused(Map.of(), "go together", "--tls-key", READINGS);
  }

  private void assertRefused(Map<String, String> environment, String why, Object... flags) {
    assertThatThrownBy(() -> Product.start(environment, folder, flags).close())
        .hasMessageContaining(why);
  }

  private static Cli.Result check(Product product, String token) {
    return Cli.run("check", READINGS, "--server", product.grpc(), "--token", token);
  }

  private static HttpResponse<String> signIn(Product product, String password) {
    return send(form(product, "/sign-in", "name=admin&password=" + password));
  }

  private static HttpRequest.Builder form(Product product, String path, String body) {
    return HttpRequest.newBuilder(product.http(path))
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(HttpRequest.BodyPublishers.ofString(body));
  }
}
