package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.integration.serve.Product.send;
import static org.isolume.v1.Role.ROLE_ADMINISTRATOR;
import static org.isolume.v1.Role.ROLE_PHYSICIST;
import static org.isolume.v1.Role.ROLE_VIEWER;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.zip.ZipInputStream;
import org.isolume.cli.Cli;
import org.isolume.testing.Needs;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class RestTest {
  private static final Path READINGS = Needs.checkout().resolve("examples/readings.csv");
  @TempDir static Path data;
  private static Product product;
  private static String readings;

  @BeforeAll
  static void start() throws IOException {
    product = Product.start(data);
    readings = Files.readString(READINGS);
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aFileOfReadingsGetsTheSameVerdictAsFromTheCommand() {
    JsonObject local =
        JsonParser.parseString(
                Cli.run("check", READINGS, "--json", "--policy", "tg18-secondary").out())
            .getAsJsonObject();
    JsonObject remote = json(post(ROLE_VIEWER, "/check?policyId=tg18-secondary", readings));
    assertThat(remote.get("tests")).isEqualTo(local.get("tests"));
    assertThat(remote.get("verdict")).isEqualTo(local.get("verdict"));
    var report = post(ROLE_VIEWER, "/check?report_formats=html&download=html", readings);
    assertThat(report.headers().firstValue("Content-Disposition").orElseThrow())
        .startsWith("attachment");
    assertThat(report.body()).contains("<html", "PASS");
  }

  @Test
  void pixelsAreTransformedInOneCall() {
    String inverting = "LUT_3D_SIZE 2\n1 1 1\n0 1 1\n1 0 1\n0 0 1\n1 1 0\n0 1 0\n1 0 0\n0 0 0\n";
    String body =
        """
        {"source": {"cube": "%s"}, "input": {"channels": "PIXEL_CHANNELS_RGB", "bits": 8},
         "width": 1, "height": 1, "pixels": "%s"}"""
            .formatted(
                base64(inverting.getBytes(StandardCharsets.UTF_8)), base64(new byte[] {0, 55, -1}));
    assertThat(json(post(ROLE_VIEWER, "/apply", body)).get("pixels").getAsString())
        .isEqualTo(base64(new byte[] {-1, (byte) 200, 0}));
  }

  @Test
  void aPacsAsksWhetherItMayReadNowOrCouldThen() {
    json(
        post(
            ROLE_PHYSICIST,
            "/workstations",
            "{\"id\": \"w\", \"name\": \"W\", \"aeTitles\": [\"RAD7\"]}"));
    json(
        post(
            ROLE_PHYSICIST,
            "/displays",
            "{\"id\": \"left\", \"name\": \"Left\", \"workstationId\": \"w\"}"));
    assertThat(json(get("/displays/left/state")).get("mayRead").getAsBoolean()).isFalse();

    Instant tested = Instant.now().minus(Duration.ofDays(2));
    json(post(ROLE_PHYSICIST, "/displays/left/runs?measuredAt=" + tested, readings));
    assertThat(json(get("/displays/left/state")).get("mayRead").getAsBoolean()).isTrue();
    assertThat(
            json(get("/displays/left/state?at=" + tested.minusSeconds(60)))
                .get("mayRead")
                .getAsBoolean())
        .isFalse();
    assertThat(get("/state?aeTitle=rad7").body()).contains("\"mayRead\": true");
    assertThat(get("/displays?statuses=failed&statuses=overdue").body()).doesNotContain("Left");
    assertThat(json(get("/displays/left/history?kinds=run")).getAsJsonArray("records")).hasSize(1);
    assertThat(get("/displays/right/state").statusCode()).isEqualTo(404);

    assertThat(post(ROLE_VIEWER, "/displays/left/runs", readings).statusCode()).isEqualTo(403);
    assertThat(Cli.run("audit", "--data", data).out())
        .containsPattern("token:ROLE_PHYSICIST +127.0.0.1 +History/RecordRun +OK +display_id=left")
        .containsPattern(
            "token:ROLE_VIEWER .* POST /api/v1/displays/\\{display_id}/runs +PERMISSION_DENIED");
  }

  @Test
  void aPacsFetchesALutAgainOnlyWhenItHasChanged() {
    json(post(ROLE_PHYSICIST, "/displays", "{\"id\": \"solo\", \"name\": \"Solo\"}"));
    String path = "/api/v1/displays/solo/calibration/lut.csv";
    assertThat(send(product.request(ROLE_VIEWER, path)).statusCode()).isEqualTo(404);
    calibrate("");
    var first = send(product.request(ROLE_VIEWER, path));
    assertThat(first.body()).startsWith("input,red,green,blue").hasLineCount(257);
    var again =
        product
            .request(ROLE_VIEWER, path)
            .header("If-None-Match", first.headers().firstValue("ETag").orElseThrow());
    assertThat(send(again).statusCode()).isEqualTo(304);
    calibrate("?settings.bits=10");
    assertThat(send(again).body()).isNotEqualTo(first.body()).hasLineCount(257);
  }

  @Test
  void anExportArrivesAsAZipFile() throws IOException {
    var reply =
        send(product.request(ROLE_ADMINISTRATOR, "/api/v1/export"), BodyHandlers.ofByteArray());
    StringBuilder all = new StringBuilder();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(reply.body()))) {
      while (zip.getNextEntry() != null) {
        all.append(new String(zip.readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    assertThat(all.toString()).contains("Access/CreateAccount").doesNotContain("pbkdf2");
  }

  @Test
  void aSheetIsSurveyed() throws Exception {
    String sheet = Files.readString(Needs.checkout().resolve("examples/survey.csv"));
    assertThat(post(ROLE_VIEWER, "/survey?policy.policyId=tg18-secondary", sheet).body())
        .contains("5 displays: ", "\"name\": \"CT console\"", "tg18-secondary");
  }

  @Test
  void badRequestsAreToldWhatIsWrong() {
    assertRefused(get("/displays?page_sise=5"), "There is no parameter", "page_sise");
    assertRefused(get("/displays?pageSize=many"), "takes a whole number", "many");
    assertRefused(get("/displays?statuses=7"), "COMPLIANT, MARGINAL");
    assertRefused(get("/displays/left/state?at=yesterday"), "a time such as");
    assertRefused(get("/displays?query=a&query=b"), "more than once");
    assertRefused(get("/displays?query=%00"), "NUL");
    assertRefused(post(ROLE_VIEWER, "/check", "{\"inpt\": 1}"), "CheckRequest", "inpt");
    assertRefused(post(ROLE_VIEWER, "/check", "{\"input\": "), "not the JSON");
    assertRefused(
        post(ROLE_VIEWER, "/check", "{\"input\": " + "[".repeat(100_000)), "not the JSON");
    assertRefused(post(ROLE_VIEWER, "/check", "level,luminance\n0,1\n255,bright\n"), "bright");
    assertThat(post(ROLE_VIEWER, "/check", "{\"a\": [" + "1,".repeat(400_000)).statusCode())
        .isEqualTo(413);
  }

  @Test
  void everyReferenceInTheOpenApiDocumentLeadsToASchema() {
    var reply = get("/openapi.json");
    JsonObject schemas = json(reply).getAsJsonObject("components").getAsJsonObject("schemas");
    assertThat(Pattern.compile("#/components/schemas/([\\w.]+)").matcher(reply.body()).results())
        .isNotEmpty()
        .allSatisfy(reference -> assertThat(schemas.keySet()).contains(reference.group(1)));
    assertThat(
            schemas
                .getAsJsonObject("DisplayState")
                .getAsJsonObject("properties")
                .getAsJsonObject("mayRead")
                .get("type")
                .getAsString())
        .isEqualTo("boolean");
  }

  private static void calibrate(String query) {
    JsonObject body = new JsonObject();
    body.add("calibration", json(post(ROLE_PHYSICIST, "/profile" + query, readings)));
    json(post(ROLE_PHYSICIST, "/displays/solo/calibrations", body.toString()));
  }

  private static void assertRefused(HttpResponse<String> reply, String... words) {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(400);
    assertThat(reply.body()).contains(words).hasSizeLessThan(600);
  }

  private static HttpResponse<String> get(String path) {
    return send(product.request(ROLE_VIEWER, "/api/v1" + path));
  }

  private static HttpResponse<String> post(Role role, String path, String body) {
    return send(product.request(role, "/api/v1" + path).POST(BodyPublishers.ofString(body)));
  }

  private static JsonObject json(HttpResponse<String> reply) {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return JsonParser.parseString(reply.body()).getAsJsonObject();
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
