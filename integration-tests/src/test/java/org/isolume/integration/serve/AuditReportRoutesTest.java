package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.isolume.cli.Cli;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.Role;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The audit report, the fleet's past reports and links, through pages, REST and the commands. */
class AuditReportRoutesTest {
  private static final String PERIOD = "?site=north&from=2025-03-01&to=2025-03-31";

  @TempDir static Path data;
  @TempDir static Path files;
  private static Product product;
  private static String northerner;
  private static String southerner;

  @BeforeAll
  static void start() throws IOException {
    product = Product.start(data);
    InventoryGrpc.InventoryBlockingStub inventory = InventoryGrpc.newBlockingStub(product.inside());
    Stream.of("north", "south")
        .forEach(id -> inventory.saveSite(Site.newBuilder().setId(id).setName(id).build()));
    inventory.saveRoom(
        Room.newBuilder().setId("room").setSiteId("north").setName("Reading").build());
    inventory.saveWorkstation(
        FleetWorkstation.newBuilder().setId("desk").setName("Desk").setRoomId("room").build());
    for (int white : List.of(400, 500)) {
      inventory.saveDisplay(
          FleetDisplay.newBuilder()
              .setId("d" + white)
              .setName("<b>" + white)
              .setWorkstationId("desk")
              .build());
      String readings =
          IntStream.rangeClosed(0, 17)
              .mapToObj(
                  step ->
                      step * 15
                          + ","
                          + (GsdfRange.between(1.1, white).luminanceAt(step / 17.0) - 0.1)
                          + "\n")
              .collect(Collectors.joining("", "ddl,luminance\n", ""));
      fleet(
          "import",
          Files.writeString(files.resolve(white + ".csv"), readings),
          "--display",
          "d" + white,
          "--at",
          "2025-02-20",
          "--ambient",
          0.1);
    }
    northerner = physicistAt("north");
    southerner = physicistAt("south");
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aPhysicistSignsTheReportThatThePageShows() throws IOException {
    String page = send(northerner, "/audit-report" + PERIOD, null).body();
    assertThat(page)
        .contains("0 of 2 displays", "Not signed off", "&lt;b&gt;400")
        .doesNotContain("<b>400");
    String hash = page.replaceFirst("(?s).*hash(?:=|&#x3D;)([0-9a-f]{64}).*", "$1");
    String signing = "/audit-report" + PERIOD + "&hash=";

    assertThat(send(product.token(Role.ROLE_VIEWER), signing + hash, "comment=").statusCode())
        .isEqualTo(403);
    assertThat(send(southerner, signing + hash, "comment=").statusCode()).isEqualTo(403);
    assertThat(send(northerner, signing + "0".repeat(64), "comment=").statusCode()).isEqualTo(409);
    assertThat(send(northerner, signing + hash, "comment=All+in+order").statusCode())
        .isEqualTo(303);

    assertThat(pdf("/audit-report.pdf" + PERIOD)).contains("Signed off.", "All in order", hash);
    assertThat(
            pdf(
                "/api/v1/audit-report?siteId=north&contentHash="
                    + hash
                    + "&reportFormats=pdf&download=pdf"))
        .contains("All in order");
    Path csv = files.resolve("audit.csv");
    assertThat(
            fleet(
                "audit-report",
                "--site",
                "north",
                "--signed",
                hash,
                "--csv",
                csv,
                "--pdf",
                files.resolve("audit.pdf")))
        .contains("All in order");
    assertThat(Files.readString(csv)).contains("\"sign-off\"", hash);
    assertThat(text(Files.readAllBytes(files.resolve("audit.pdf")))).contains(hash);
  }

  @Test
  void anotherSitesPhysicistGetsNothing() {
    for (String path :
        List.of(
            "/audit-report" + PERIOD,
            "/audit-report.pdf" + PERIOD,
            "/audit-report.csv" + PERIOD,
            "/api/v1/audit-report?firstDay=2025-03-01&lastDay=2025-03-31",
            "/api/v1/audit-report/sign-offs?siteId=north",
            "/api/v1/audit-report/progress?siteId=north",
            "/displays/d400/check-links")) {
      assertThat(send(southerner, path, null).statusCode()).as(path).isEqualTo(403);
    }
    assertThat(send(southerner, "/displays/d400/check-links", "reader=me").statusCode())
        .isEqualTo(403);
    assertThat(send(southerner, "/audit-report", null).statusCode()).isEqualTo(200);
    assertThat(send(southerner, "/fleet.csv?at=2025-03-10", null).body())
        .contains("state")
        .doesNotContain("d400");
  }

  @Test
  void theFleetsReportsAreOfTheirDateWithFiguresAndPairs() throws IOException {
    assertThat(pdf("/fleet.pdf?at=2025-03-10"))
        .contains("2 failed", "1 mismatched pair.", "1.1 400 363.6 0.0%");
    assertThat(pdf("/fleet.pdf")).contains("2 failed", "2025-04-11");
    assertThat(pdf("/fleet.pdf?at=2025-01-10")).contains("No display fits", "0 mismatched pairs");
    assertThat(send(northerner, "/fleet.csv?at=2025-03-10", null).body()).contains("\"failed\"");
    assertThat(send(northerner, "/fleet.pdf?at=2999-01-01", null).statusCode()).isEqualTo(400);
  }

  @Test
  void aLinkFromTheCommandWorksUntilItIsRevokedWhoeverIsSignedIn() {
    String link =
        fleet(
            "check-link",
            "add",
            "d400",
            "--reader",
            "Reader 12",
            "--address",
            "https://qa.example.org/");
    assertThat(link).startsWith("https://qa.example.org/screen-check#");
    String secret = "secret=" + link.replaceFirst("(?s).*#(\\S+).*", "$1");
    assertThat(send(southerner, "/screen-check/open", secret).body())
        .contains("\"attemptsLeft\": 3");
    fleet(
        "check-link",
        "revoke",
        "d400",
        fleet("check-link", "list", "d400").replaceFirst("(?s).*?([0-9a-f][0-9a-f-]{35}).*", "$1"));
    assertThat(send(southerner, "/screen-check/open", secret).body()).contains("withdrawn");
  }

  private static String physicistAt(String site) {
    return AccessGrpc.newBlockingStub(product.inside())
        .createToken(
            CreateTokenRequest.newBuilder()
                .setName(site)
                .setRole(Role.ROLE_PHYSICIST)
                .addSites(site)
                .build())
        .getSecret();
  }

  private static String fleet(Object... words) {
    var result =
        Cli.run(
            Stream.of(Stream.of("fleet"), Stream.of(words), Stream.of("--data", data))
                .flatMap(part -> part)
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private static HttpResponse<String> send(String token, String path, String form) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(product.http(path)).header("Authorization", "Bearer " + token);
    return Product.send(
        form == null
            ? request
            : request
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form)));
  }

  private static String pdf(String path) throws IOException {
    return text(
        Product.send(
                product.request(Role.ROLE_VIEWER, path), HttpResponse.BodyHandlers.ofByteArray())
            .body());
  }

  private static String text(byte[] pdf) throws IOException {
    try (PDDocument document = Loader.loadPDF(pdf)) {
      return new PDFTextStripper().getText(document);
    }
  }
}
