package org.isolume.services.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.sun.net.httpserver.HttpServer;
import io.grpc.Status;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.isolume.services.fleet.alerts.MailSettings;
import org.isolume.testing.Eventually;
import org.isolume.testing.Postfix;
import org.isolume.testing.PrivateAuthority;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.ListAlertRoutesRequest;
import org.isolume.v1.ListAlertsRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetAlertsTest extends OnBothDatabases {
  private record Posted(String body, String signature, String key) {}

  @Test
  void eachFailureIsSentOnceAlongEachRouteWhateverFails(@TempDir Path keys) throws Exception {
    Postfix mail = new Postfix(new PrivateAuthority(keys));
    List<Posted> posted = new CopyOnWriteArrayList<>();
    AtomicInteger status = new AtomicInteger(503);
    HttpServer hook =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        exchange -> {
          Posted post =
              new Posted(
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                  exchange.getRequestHeaders().getFirst("X-Isolume-Signature"),
                  exchange.getRequestHeaders().getFirst("Idempotency-Key"));
          if (status.get() == 204) {
            posted.add(post);
          }
          exchange.sendResponseHeaders(status.get(), -1);
          exchange.close();
        });
    hook.start();

    MailSettings smtp =
        new MailSettings(
            URI.create("smtp://127.0.0.1:" + mail.startTlsPort()), "qa@example.org", "", "");
    try (TestFleet one = new TestFleet(fleet.settings, smtp, fleet.clock);
        TestFleet two = new TestFleet(fleet.settings, smtp, fleet.clock)) {
      Runnable work =
          () ->
              Stream.of(one, two)
                  .map(
                      replica ->
                          CompletableFuture.runAsync(
                              replica.central::runJobsOnce, job -> new Thread(job).start()))
                  .toList()
                  .forEach(CompletableFuture::join);
      AlertsGrpc.AlertsBlockingStub alerts = fleet.client.alerts();
      alerts.saveAlertRoute(
          AlertRoute.newBuilder()
              .setName("hook")
              .setWebhookUrl("http://127.0.0.1:" + hook.getAddress().getPort() + "/x")
              .setSecret("shared")
              .setRecoveries(true)
              .build());
      alerts.saveAlertRoute(
          AlertRoute.newBuilder()
              .setName("mail")
              .setEmailAddress(Postfix.ADDRESS)
              .setWeeklySummary(true)
              .build());
      String id = fleet.display("Røntgen 3").getId();
      fleet.run(fleet.display("only marginal").getId(), 1, gsdf(255));
      fleet.run(id, 3, gamma());
      work.run();
      AlertRoute waiting =
          alerts.listAlertRoutes(ListAlertRoutesRequest.getDefaultInstance()).getRoutes(0);
      assertThat(waiting.getProblem()).contains("503");
      assertThat(waiting.getSecret()).isEmpty();

      status.set(204);
      fleet.clock.advance(Duration.ofMinutes(1));
      work.run();
      fleet.run(id, 2, gsdf(400));
      assertThat(
              alerts
                  .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(id).build())
                  .getAlertsList())
          .isEmpty();
      work.run();
      fleet.run(id, 1, gamma());
      work.run();
      fleet.clock.advance(Duration.ofHours(1));
      work.run();

      assertThat(
              alerts
                  .listAlerts(ListAlertsRequest.newBuilder().setDisplayId(id).build())
                  .getAlertsList())
          .hasSize(1);
      assertThat(posted).hasSize(3).extracting(Posted::key).doesNotHaveDuplicates();
      assertThat(posted.get(0).body())
          .contains("TEST_FAILED", "Røntgen 3", "nextStep")
          .doesNotContain("closedAt");
      assertThat(posted.get(1).body()).contains("closedAt", "\"displayStatus\":\"COMPLIANT\"");
      assertThat(posted.get(2).body()).contains("TEST_FAILED").doesNotContain("closedAt");
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec("shared".getBytes(UTF_8), "HmacSHA256"));
      assertThat(posted.get(0).signature())
          .isEqualTo(
              "sha256="
                  + HexFormat.of().formatHex(mac.doFinal(posted.get(0).body().getBytes(UTF_8))));
      Eventually.holds(() -> assertThat(mail.delivered()).hasSize(2));
      assertThat(read(mail))
          .allSatisfy(
              text ->
                  assertThat(text)
                      .startsWith("Isolume: Røntgen 3: test failed")
                      .contains("Calibrate this display", "https://qa.example.org/displays/" + id));

      for (String name : List.of("One", "Two", "Three")) {
        fleet.run(fleet.display(name).getId(), 0, gamma());
        work.run();
        fleet.clock.advance(Duration.ofSeconds(40));
      }
      fleet.clock.advance(Duration.ofMinutes(1));
      work.run();
      fleet.clock.advance(Duration.ofDays(7));
      work.run();
      fleet.clock.advance(Duration.ofHours(1));
      work.run();
      Eventually.holds(() -> assertThat(mail.delivered()).hasSize(4));
      assertThat(read(mail))
          .anySatisfy(
              text ->
                  assertThat(text)
                      .startsWith("Isolume: 3 displays need attention")
                      .contains("One", "Two", "Three"))
          .anySatisfy(
              text ->
                  assertThat(text)
                      .startsWith("Isolume: The week: 1 of 5 displays are fit")
                      .contains("Still open", "Røntgen 3"));
    } finally {
      hook.stop(0);
      mail.close();
    }
  }

  /** The subject and the body of each mail. */
  private static List<String> read(Postfix mail) throws Exception {
    List<String> texts = new ArrayList<>();
    for (String raw : mail.delivered()) {
      MimeMessage message = new MimeMessage(null, new ByteArrayInputStream(raw.getBytes(UTF_8)));
      texts.add(message.getSubject() + "\n" + message.getContent());
    }
    return texts;
  }

  @Test
  void aRouteThatCannotWorkIsRefused() {
    AlertRoute.Builder route = AlertRoute.newBuilder().setName("bad");
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "http",
        () -> fleet.client.alerts().saveAlertRoute(route.setWebhookUrl("not a URL").build()));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "one line",
        () ->
            fleet
                .client
                .alerts()
                .saveAlertRoute(route.setEmailAddress("a@example.org\nb@example.org").build()));
  }
}
