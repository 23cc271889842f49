package org.isolume.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isolume.gateway.TestGateway.send;
import static org.isolume.gateway.access.RequiredRole.ANYONE;
import static org.isolume.gateway.access.RequiredRole.VIEWER;

import com.google.common.io.ByteStreams;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class HttpServerTest {
  private static final long LARGE = 96L << 20;
  private static final long SOCKET_BUFFERS = 48L << 20;
  private static final CountDownLatch MAY_READ = new CountDownLatch(1);
  private static final Semaphore STREAMS_ENDED = new Semaphore(0);
  private static final AtomicLong WRITTEN = new AtomicLong();
  private static TestGateway door;

  @BeforeAll
  static void start(@TempDir Path data) {
    door =
        new TestGateway(
            data,
            1_000,
            List.of(
                Route.get("/things/{id}", VIEWER, r -> text("thing " + r.pathParameter("id"))),
                Route.get("/things/all", VIEWER, r -> text("all").withEtag()),
                Route.get("/files/{path*}", VIEWER, r -> text(r.pathParameter("path"))),
                Route.get("/csrf", VIEWER, r -> text(r.csrfToken())),
                Route.get("/fault", VIEWER, r -> text(r.pathParameter("private detail"))),
                Route.post("/form", VIEWER, r -> text(r.form().text("a"))).withBodyLimit(1_000),
                Route.post("/open", ANYONE, r -> text("in")),
                Route.post(
                        "/upload",
                        VIEWER,
                        r -> {
                          MAY_READ.await();
                          return text("" + ByteStreams.exhaust(r.body()));
                        })
                    .withBodyLimit(Long.MAX_VALUE),
                Route.get("/large", VIEWER, r -> Response.stream("a/b", HttpServerTest::large)),
                Route.get(
                    "/events",
                    VIEWER,
                    r -> Response.stream("text/event-stream", HttpServerTest::events)),
                Route.get(
                    "/broken",
                    VIEWER,
                    r ->
                        Response.stream(
                            "a/b",
                            out -> {
                              out.write(1);
                              out.flush();
                              throw new HttpProblem(503, "gone");
                            }))));
    door.grant("ann", Role.ROLE_VIEWER);
    door.grant("bob", Role.ROLE_VIEWER);
    door.grant("root", Role.ROLE_ADMINISTRATOR);
  }

  @AfterAll
  static void stop() {
    door.close();
  }

  @Test
  void aFixedSegmentWinsAndParametersAreDecoded() throws Exception {
    assertThat(send(door.request("ann", "/things/all")).body()).isEqualTo("all");
    assertThat(send(door.request("ann", "/things/a%2Fb+%C3%A9")).body()).isEqualTo("thing a/b+é");
    assertThat(send(door.request("ann", "/files/a/b.css")).body()).isEqualTo("a/b.css");
    assertThat(status(door.request("ann", "/files/a/%2e%2e/b"))).isEqualTo(400);
    assertThat(status(door.request("ann", "/things"))).isEqualTo(404);
    var wrongMethod = send(door.request("ann", "/things/all").DELETE());
    assertThat(wrongMethod.statusCode()).isEqualTo(405);
    assertThat(wrongMethod.headers().firstValue("Allow")).contains("GET");
  }

  @Test
  void aClientThatHasTheContentIsNotSentItAgain() throws Exception {
    String tag =
        send(door.request("ann", "/things/all")).headers().firstValue("ETag").orElseThrow();
    assertThat(
            status(door.request("ann", "/things/all").header("If-None-Match", "\"x\", W/" + tag)))
        .isEqualTo(304);
    assertThat(status(door.request("ann", "/things/all").header("If-None-Match", "\"x\"")))
        .isEqualTo(200);
    assertThat(status(door.request("/things/all").header("If-None-Match", tag))).isEqualTo(401);
  }

  @Test
  void aFaultGivesAwayNothingButTheRequestsId() throws Exception {
    var reply = send(door.request("ann", "/fault").header("X-Request-Id", "trace-7"));
    assertThat(reply.statusCode()).isEqualTo(500);
    assertThat(reply.body()).contains("trace-7").doesNotContain("private detail");
    assertThat(reply.headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'self'");
  }

  @Test
  void aSessionMustSendItsOwnCsrfTokenFromThisSite() throws Exception {
    String own = send(browser("ann", "/csrf")).body();
    String another = send(browser("bob", "/csrf")).body();
    assertThat(send(form(browser("ann", "/form"), "a=%C3%A9+b&csrf=" + own)).body())
        .isEqualTo("é b");
    assertThat(status(form(browser("ann", "/form"), "a=1").header("X-CSRF-Token", own)))
        .isEqualTo(200);
    assertThat(status(form(browser("ann", "/form"), "a=1"))).isEqualTo(403);
    assertThat(status(form(browser("ann", "/form"), "csrf=" + another))).isEqualTo(403);
    assertThat(
            status(
                form(browser("ann", "/form"), "csrf=" + own).header("Sec-Fetch-Site", "same-site")))
        .isEqualTo(403);
    assertThat(status(form(browser("root", "/api/v1/tokens"), "{}"))).isEqualTo(403);
    assertThat(status(form(door.request("ann", "/form"), "a=1"))).isEqualTo(200);
  }

  @Test
  void anotherSiteCannotPostASignInForm() throws Exception {
    String origin = "http://127.0.0.1:" + door.gateway.httpPort();
    assertThat(status(form(door.request("/open"), "").header("Origin", origin))).isEqualTo(200);
    assertThat(status(form(door.request("/open"), "").header("Origin", "https://example.org")))
        .isEqualTo(403);
  }

  @Test
  void aBodyPastTheLimitIsRefusedWhetherOrNotItsLengthIsDeclared() throws Exception {
    assertThat(status(form(door.request("ann", "/form"), "a".repeat(1_000)))).isEqualTo(200);
    assertThat(status(form(door.request("ann", "/form"), "a".repeat(1_001)))).isEqualTo(413);
    var chunked = BodyPublishers.ofInputStream(() -> zeros(4 << 20, new AtomicLong()));
    assertThat(status(door.request("ann", "/form").POST(chunked))).isEqualTo(413);
  }

  @Test
  void aStrangerMaySendOnlyASmallBodyOfKnownLength() throws Exception {
    assertThat(status(form(door.request("/open"), "a".repeat(16_384)))).isEqualTo(200);
    assertThat(status(form(door.request("/open"), "a".repeat(16_385)))).isEqualTo(413);
    var chunked = BodyPublishers.ofInputStream(() -> zeros(10, new AtomicLong()));
    assertThat(status(door.request("/open").POST(chunked))).isEqualTo(411);
  }

  @Test
  void anUploadWaitsForItsHandler() throws Exception {
    AtomicLong sent = new AtomicLong();
    var reply =
        TestGateway.HTTP.sendAsync(
            door.request("ann", "/upload")
                .POST(BodyPublishers.ofInputStream(() -> zeros(LARGE, sent)))
                .build(),
            BodyHandlers.ofString());
    assertThat(Stalls.await(sent)).isLessThan(SOCKET_BUFFERS);
    MAY_READ.countDown();
    assertThat(reply.get().body()).isEqualTo("" + LARGE);
  }

  @Test
  void aDownloadWaitsForItsClient() throws Exception {
    try (InputStream body = open("ann", "/large")) {
      assertThat(Stalls.await(WRITTEN)).isLessThan(SOCKET_BUFFERS);
      assertThat(ByteStreams.exhaust(body)).isEqualTo(LARGE);
    }
  }

  @Test
  void aReplyThatFailsHalfwayDoesNotLookWhole() {
    assertThatThrownBy(() -> send(door.request("ann", "/broken"))).isInstanceOf(IOException.class);
  }

  @Test
  void aLiveStreamEndsWhenItsClientGoesOrItsTokenIsRevoked() throws Exception {
    try (var events = new BufferedReader(new InputStreamReader(open("ann", "/events"), UTF_8))) {
      assertThat(events.readLine()).isEqualTo("data: tick");
    }
    STREAMS_ENDED.acquire();
    try (InputStream events = open(door.grant("cy", Role.ROLE_VIEWER), "/events")) {
      assertThat(events.read()).isEqualTo('d');
      assertThat(status(door.request("root", "/api/v1/tokens/cy").DELETE())).isEqualTo(200);
      assertThatThrownBy(() -> ByteStreams.exhaust(events)).isInstanceOf(IOException.class);
    }
    assertThat(status(door.request("cy", "/things/all"))).isEqualTo(401);
  }

  private static void large(OutputStream out) throws IOException {
    zeros(LARGE, WRITTEN).transferTo(out);
  }

  private static void events(OutputStream out) throws IOException, InterruptedException {
    try {
      while (true) {
        out.write("data: tick\n\n".getBytes(UTF_8));
        out.flush();
        Thread.sleep(20);
      }
    } finally {
      STREAMS_ENDED.release();
    }
  }

  private static InputStream zeros(long length, AtomicLong taken) {
    return new InputStream() {
      @Override
      public int read() {
        return read(new byte[1], 0, 1) < 0 ? -1 : 0;
      }

      @Override
      public int read(byte[] into, int offset, int wanted) {
        int count = (int) Math.min(wanted, length - taken.get());
        taken.addAndGet(count);
        return count == 0 ? -1 : count;
      }
    };
  }

  private static InputStream open(String token, String path) throws Exception {
    return TestGateway.HTTP
        .send(door.request(token, path).build(), BodyHandlers.ofInputStream())
        .body();
  }

  private static HttpRequest.Builder browser(String session, String path) {
    return door.request(path).header("Cookie", "theme=dark; isolume_session=" + session);
  }

  private static HttpRequest.Builder form(HttpRequest.Builder request, String body) {
    return request
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(BodyPublishers.ofString(body));
  }

  private static int status(HttpRequest.Builder request) throws Exception {
    return send(request).statusCode();
  }

  private static Response text(String body) {
    return Response.text("text/plain", body);
  }
}
