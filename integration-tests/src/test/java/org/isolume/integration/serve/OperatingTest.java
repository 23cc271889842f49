package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.isolume.cli.Cli;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.rpc.internal.FileTrust;
import org.isolume.testing.Eventually;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Postfix;
import org.isolume.testing.Postgres;
import org.isolume.testing.PrivateAuthority;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A server as a process of its own, among a PostgreSQL, a mail relay, a webhook and a PACS that all
 * have certificates from a private authority, as its operator watches it.
 */
@Timeout(600)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OperatingTest {
  @TempDir static Path folder;
  private static PrivateAuthority authority;
  private static Postgres postgres;
  private static Postfix postfix;
  private static Listener server;
  private static String database;
  private static final int HTTP = Listener.freePort();
  private static final int GRPC = Listener.freePort();
  private static final int METRICS = Listener.freePort();

  @BeforeAll
  static void start() throws IOException {
    authority = new PrivateAuthority(folder);
    postfix = new Postfix(authority);
    postgres = new Postgres();
    database = postgres.newDatabase() + "?sslmode=verify-full";
    postgres.useTls(authority.issue("database"), authority.key("database"));
    Files.copy(authority.certificate(), trusted());
    ProcessBuilder serve =
        withPassword(
            Cli.process(
                "serve",
                "--data",
                folder.resolve("data"),
                "--database",
                database,
                "--trust-ca",
                trusted(),
                "--tls-certificate",
                authority.issue("qa"),
                "--tls-key",
                authority.key("qa"),
                "--http-port",
                HTTP,
                "--grpc-port",
                GRPC,
                "--metrics-port",
                METRICS,
                "--pacs-web",
                "https://localhost:" + Listener.freePort() + "/dicom-web",
                "--smtp",
                "smtps://localhost:" + postfix.implicitTlsPort(),
                "--smtp-from",
                "isolume@example.org"));
    server = new Listener(serve, METRICS, folder.resolve("server.log"));
    Eventually.holds(() -> assertThat(composeFindsItHealthy()).as(server.output()).isTrue());
  }

  @AfterAll
  static void stop() throws Exception {
    if (server != null) {
      server.kill();
    }
    for (AutoCloseable started : new AutoCloseable[] {postfix, postgres}) {
      if (started != null) {
        started.close();
      }
    }
  }

  @Test
  @Order(1)
  void theAddedAuthorityIsTrustedForMailWebhooksAndTheDatabaseAndCanBeChanged(@TempDir Path other)
      throws Exception {
    assertThat(
            Programs.run(
                    withPassword(
                        Cli.process(
                            "fleet",
                            "list",
                            "--database",
                            database + "&sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory")))
                .err())
        .contains("Cannot open the database", "not from a trusted authority");
    assertThat(testRoute("mail", Postfix.ADDRESS).status()).isZero();
    Eventually.holds(() -> assertThat(postfix.delivered()).hasSize(1));

    PrivateAuthority next = new PrivateAuthority(other);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(new KeyManager[] {new TlsIdentity(next.issue("hook"), next.key("hook"))}, null, null);
    HttpsServer hook =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.setHttpsConfigurator(new HttpsConfigurator(tls));
    hook.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getRequestBody().readAllBytes();
            exchange.sendResponseHeaders(204, -1);
          }
        });
    hook.start();
    try {
      String url = "https://localhost:" + hook.getAddress().getPort();
      Cli.Result refused = testRoute("early", url);
      assertThat(refused.out() + refused.err()).contains("not from a trusted authority");
      Files.write(trusted(), Files.readAllBytes(next.certificate()), StandardOpenOption.APPEND);
      assertThat(testRoute("later", url).status()).isZero();
    } finally {
      hook.stop(0);
    }
  }

  @Test
  @Order(2)
  void bothPortsShowARenewedCertificateButNotHalfOfOne() throws Exception {
    Certificate first = TlsIdentity.certificates(folder.resolve("qa.crt")).get(0);
    Path renewed = authority.issue("renewed");
    Files.copy(renewed, folder.resolve("qa.crt"), StandardCopyOption.REPLACE_EXISTING);
    assertThat(List.of(shownAt(HTTP), shownAt(GRPC))).containsOnly(first);
    Files.copy(authority.key("renewed"), authority.key("qa"), StandardCopyOption.REPLACE_EXISTING);
    assertThat(List.of(shownAt(HTTP), shownAt(GRPC)))
        .containsOnly(TlsIdentity.certificates(renewed).get(0));
  }

  @Test
  @Order(3)
  void theMetricsCountDisplaysPassPromtoolAndHoldWhatTheExampleRulesUse() throws Exception {
    assertThat(
            central(
                    "fleet",
                    "import",
                    Needs.checkout().resolve("examples/readings.csv"),
                    "--display",
                    "Left",
                    "--at",
                    "2020-03-02")
                .err())
        .doesNotContain("isolume:");
    assertThat(
            Programs.run(
                    Needs.program("curl"),
                    "-s",
                    "--noproxy",
                    "*",
                    "--cacert",
                    authority.certificate(),
                    "https://localhost:" + HTTP + "/health")
                .out())
        .contains("UP");
    Eventually.holds(
        () ->
            assertThat(get("/metrics").body())
                .contains("isolume_fleet_displays{state=\"overdue\"} 1.0"));
    String scrape = get("/metrics").body();
    assertThat(scrape)
        .contains(
            "isolume_fleet_displays{state=\"compliant\"} 0.0",
            "isolume_http_requests_seconds_count{",
            "isolume_http_requests_seconds_max{",
            "grpc_server_processing_duration_seconds_sum{",
            "isolume_dicom_waiting{",
            "isolume_fleet_daemons ",
            "isolume_fleet_alerts_waiting ");
    Path saved = Files.writeString(folder.resolve("scrape"), scrape);
    Programs.Result lint =
        Programs.run(
            Listener.command(Needs.program("promtool"), "check", "metrics")
                .redirectInput(saved.toFile()));
    // Micrometer's own names for the JVM and for gRPC are not all to promtool's taste, and are
    // released.
    assertThat((lint.out() + lint.err()).lines())
        .allMatch(line -> line.matches("(jvm|system|process|grpc_server)\\w* .*"));

    Path rules = Needs.checkout().resolve("examples/hospital/alert-rules.yaml");
    assertThat(Programs.run(Needs.program("promtool"), "check", "rules", rules).status()).isZero();
    assertThat(
            Pattern.compile("isolume_\\w+")
                .matcher(Files.readString(rules))
                .results()
                .map(MatchResult::group))
        // That one appears with the first check at a provider.
        .filteredOn(name -> !name.equals("isolume_gateway_session_checks_total"))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(scrape).containsPattern("(?m)^" + name + "[ {]"));
  }

  /** The pool waits 10 s for a connection, so a probe that waited for it would time out here. */
  @Test
  @Order(4)
  void withoutItsDatabaseItSaysPromptlyThatItIsNotReady() {
    postgres.crash();
    Eventually.holds(() -> assertThat(get("/ready").statusCode()).isEqualTo(503));
    // The first probes fail at once, on the pool's dead connections.
    for (Instant end = Instant.now().plusSeconds(3); Instant.now().isBefore(end); ) {
      long t0 = System.nanoTime(); // TMP
      assertThat(get("/ready").statusCode()).isEqualTo(503);
      System.out.println("READY ms " + (System.nanoTime() - t0) / 1000000); // TMP
    }
    assertThat(composeFindsItHealthy()).isFalse();
    postgres.start();
    Eventually.holds(() -> assertThat(get("/ready").statusCode()).isEqualTo(200));
  }

  private static Path trusted() {
    return folder.resolve("trusted.pem");
  }

  private static ProcessBuilder withPassword(ProcessBuilder command) {
    command.environment().put("ISOLUME_DATABASE_PASSWORD", Postgres.PASSWORD);
    return command;
  }

  private static Cli.Result testRoute(String name, String destination) throws IOException {
    Cli.Result added = central("fleet", "alert", "add-route", name, destination, "--json");
    assertThat(added.status()).as(added.err()).isZero();
    return central(
        "fleet",
        "alert",
        "test-route",
        new ObjectMapper().readTree(added.out()).get("id").asText());
  }

  private static Cli.Result central(Object... words) throws IOException {
    String token = Files.readString(folder.resolve("data/token")).strip();
    return Cli.run(
        Stream.concat(
                Stream.of(words),
                Stream.of(
                    "--server",
                    "localhost:" + GRPC,
                    "--ca",
                    authority.certificate(),
                    "--token",
                    token))
            .toArray());
  }

  private static HttpResponse<String> get(String path) {
    return Product.send(
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + METRICS + path))
            .timeout(Duration.ofSeconds(7)));
  }

  private static boolean composeFindsItHealthy() {
    try {
      String script =
          new YAMLMapper()
              .readTree(Needs.checkout().resolve("compose.yaml").toFile())
              .at("/services/isolume/healthcheck/test/3")
              .asText();
      return Programs.run("bash", "-c", script.replace("/9090", "/" + METRICS)).status() == 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Certificate shownAt(int port) throws IOException, GeneralSecurityException {
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, new TrustManager[] {new FileTrust(authority.certificate())}, null);
    try (SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket("127.0.0.1", port)) {
      return socket.getSession().getPeerCertificates()[0];
    }
  }
}
