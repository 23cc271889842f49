package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Eventually;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListStudiesReadRequest;
import org.isolume.v1.Role;
import org.isolume.v1.StudiesReadGrpc;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which studies are on a display's list, who may see it, and for how long. */
class StudiesReadTest {
  private static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";

  @TempDir static Path folder;
  private static Product product;
  private static Ward ward;

  @BeforeAll
  static void start() {
    product =
        Product.start(
            folder, "--keep-studies-days", 30, "--viewer-origin", "https://viewer.example.org");
    ward = new Ward(product.inside());
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void whatWasSavedBetweenAPassAndAFailureStaysListedAfterTheRepair() throws IOException {
    ward.workstation("READ1", "left", "right");
    for (int daysAgo : List.of(45, 20, 10)) {
      ward.passAgain("left", daysAgo);
      ward.passAgain("right", daysAgo);
    }
    ward.fail("left", 5);
    ward.passAgain("left", 3);
    save("1.40", "88.33", 40);
    save("1.15", "88.33", 15);
    save("1.9", "88.59", 9);
    save("1.8", "66.4", 8);
    save("1.7", "11.1", 7);
    save("1.4", "88.34", 4);
    save("1.2", "88.33", 2);
    Rig.awaitEmpty(folder, "central-qa");
    assertThat(list("left", true))
        .containsExactly(
            "1.4 STRUCTURED_REPORT NOT_COMPLIANT",
            "1.7 PRESENTATION_STATE COMPLIANT",
            "1.8 SEGMENTATION COMPLIANT",
            "1.9 KEY_OBJECT COMPLIANT");
    assertThat(list("left", false)).hasSize(6).noneMatch(row -> row.startsWith("1.40"));
    assertThat(list("right", false)).hasSize(6);
  }

  @Test
  void aViewersReportIsKeptOnceAndOnlyEntitledRolesSeeItUnderAudit() throws IOException {
    ward.workstation("READ2", "desk");
    ward.pass("desk", 2);
    assertThat(report(Role.ROLE_STATES, "2.1", false)).isEqualTo(403);
    assertThat(report(Role.ROLE_CLINICIAN, "Doe^Jane", false)).isEqualTo(400);
    assertThat(report(Role.ROLE_CLINICIAN, "2.25.777", false)).isEqualTo(200);
    assertThat(report(Role.ROLE_CLINICIAN, "2.25.777", false)).isEqualTo(200);
    assertThat(report(Role.ROLE_CLINICIAN, "2.25.888", true)).isEqualTo(200);
    assertThat(list("desk", true)).containsExactly("2.25.888 VIEWER UNKNOWN");
    ward.fail("desk", 1);
    assertThat(list("desk", true)).hasSizeBetween(2, 3).contains("2.25.777 VIEWER COMPLIANT");

    assertThat(get(Role.ROLE_VIEWER, "/displays/desk").body())
        .contains("not fit")
        .doesNotContain("2.25.777");
    assertThat(get(Role.ROLE_VIEWER, "/displays/desk/studies-read.csv").statusCode())
        .isEqualTo(403);
    assertThat(get(Role.ROLE_PHYSICIST, "/displays/desk").body()).contains("2.25.777");
    assertThat(get(Role.ROLE_CLINICIAN, "/displays/desk/studies-read.csv").body())
        .contains("2.25.777", "2.25.888");
    Eventually.holds(
        () ->
            assertThat(
                    AccessGrpc.newBlockingStub(product.inside())
                        .listAuditEvents(ListAuditEventsRequest.getDefaultInstance())
                        .getEventsList())
                .extracting(
                    event -> event.getActor() + " " + event.getAction() + " " + event.getSubject())
                .contains(
                    "token:ROLE_CLINICIAN StudiesRead/ListStudiesRead display_id=desk",
                    "token:ROLE_PHYSICIST StudiesRead/ListStudiesRead display_id=desk")
                .noneMatch(event -> event.contains("2.25.")));
  }

  @Test
  void aStatesTokenReadsStatesFromTheViewersOriginAndNothingElse() {
    ward.workstation("READ3", "third");
    for (String path :
        List.of(
            "/api/v1/state?ae_title=READ3",
            "/api/v1/displays/third/state",
            "/viewer/state?workstation=READ3")) {
      for (String origin : List.of("https://viewer.example.org", "https://other.example.org")) {
        var answer = Product.send(product.request(Role.ROLE_STATES, path).header("Origin", origin));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        assertThat(answer.headers().firstValue("Access-Control-Allow-Origin").isPresent())
            .as(path)
            .isEqualTo(origin.contains("viewer"));
      }
    }
    assertThat(get(Role.ROLE_STATES, "/api/v1/displays").statusCode()).isEqualTo(403);
  }

  private static void save(String study, String sopClass, int daysAgo) {
    String made = DicomText.dateTime(Ward.stamp(daysAgo));
    String prefix = sopClass.startsWith("11") ? "PresentationCreation" : "Content";
    DataSet instance =
        Rig.image()
            .remove("PixelData")
            .put("SOPClassUID", STORAGE + sopClass)
            .put("StudyInstanceUID", study)
            .put("StationName", "READ1-STATION")
            .put("TimezoneOffsetFromUTC", "+0000")
            .put(prefix + "Date", made.substring(0, 8))
            .put(prefix + "Time", made.substring(8, 14));
    assertThat(Rig.stow(product, "", Rig.bytes(instance)).statusCode()).isEqualTo(200);
  }

  private static int report(Role role, String study, boolean warned) {
    String body =
        Text.format(
            "{\"studyInstanceUid\": \"%s\", \"displayIds\": [\"desk\"], \"warned\": %b}",
            study, warned);
    return Product.send(
            product
                .request(role, "/api/v1/studies-read")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body)))
        .statusCode();
  }

  private static HttpResponse<String> get(Role role, String path) {
    return Product.send(product.request(role, path));
  }

  private static List<String> list(String display, boolean inDoubt) {
    return StudiesReadGrpc.newBlockingStub(product.inside())
        .listStudiesRead(
            ListStudiesReadRequest.newBuilder()
                .setDisplayId(display)
                .setInDoubtOnly(inDoubt)
                .build())
        .getStudiesList()
        .stream()
        .map(
            read ->
                read.getStudyInstanceUid()
                    + " "
                    + read.getSource()
                    + " "
                    + read.getVerdict().name().replace("VIEWING_VERDICT_", ""))
        .toList();
  }
}
