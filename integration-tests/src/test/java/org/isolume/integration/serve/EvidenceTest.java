package org.isolume.integration.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.testing.Needs;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What must end a pass does so through REST and through the commands. */
class EvidenceTest {
  private static final Path PASSING = Needs.checkout().resolve("examples/readings.csv");
  private final String yesterday = LocalDate.now(ZoneOffset.UTC).minusDays(1).toString();

  @TempDir static Path data;
  @TempDir static Path files;
  private static Product product;
  private static Path failing;
  private static Path headed;

  @BeforeAll
  static void start() throws IOException {
    product = Product.start(data);
    String readings = Files.readString(PASSING);
    failing =
        Files.writeString(files.resolve("failing.csv"), readings.replace("15,1.672", "15,3.1"));
    headed = Files.writeString(files.resolve("headed.csv"), "Measured 2019-03-04\n" + readings);
    Files.copy(PASSING, files.resolve("passing.csv"));
    call("POST", "/workstations", "{'id': 'one', 'name': 'one'}");
    call("POST", "/workstations", "{'id': 'two', 'name': 'two'}");
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void aMoveASwapAndAClearedFaultEndThePassAndANameDoesNot() throws IOException {
    Map<String, String> changes = Map.of("workstationId", "two", "serialNumber", "S2");
    for (Map.Entry<String, String> change : changes.entrySet()) {
      String field = "'" + change.getKey() + "': '" + change.getValue() + "'}";
      String patched = passed();
      String posted = passed();
      call("PATCH", "/displays/" + patched, "{'name': 'renamed'}");
      call("POST", "/displays", "{'id': '" + posted + "', 'name': 'renamed'}");
      assertThat(List.of(status(patched), status(posted))).containsOnly("COMPLIANT");

      call("PATCH", "/displays/" + patched, "{" + field);
      call("POST", "/displays", "{'id': '" + posted + "', 'name': 'renamed', " + field);
      assertThat(List.of(status(patched), status(posted))).as(field).containsOnly("UNKNOWN");
    }
    for (String flag : List.of("--workstation=two", "--serial=S2")) {
      String id = passed();
      fleet("display", id, flag);
      assertThat(fleet("state", id).out())
          .startsWith("UNKNOWN")
          .contains("has not been tested since", "Not measured: colour, uniformity");
    }
    String id = passed();
    fleet("display", id, "--fault", "Flickers");
    fleet("display", id, "--fault", "");
    assertThat(fleet("state", id).out())
        .startsWith("UNKNOWN")
        .contains("A reported fault was cleared");
  }

  @Test
  void aPostThatOmitsAFieldKeepsItAndAStaleEditIsRefused() throws IOException {
    HttpResponse<String> added =
        call("POST", "/displays", "{'id': 'edited', 'name': 'a', 'use': 'mammography'}");
    String tag = call("GET", "/displays/edited", "").headers().firstValue("ETag").orElseThrow();
    HttpResponse<String> faulty =
        call("PATCH", "/displays/edited", "{'reportedFault': 'Flickers'}", "If-Match", tag);

    assertThat(call("POST", "/displays", "{'id': 'edited', 'name': 'b'}").body())
        .contains("mammography", "Flickers");
    assertThat(call("POST", "/displays", added.body()).body()).contains("\"b\"", "Flickers");
    assertThat(call("POST", "/displays", "{'id': 'edited', 'name': 'a', 'version': 1}").body())
        .contains("mammography", "Flickers");
    for (String stale :
        List.of(tag, faulty.headers().firstValue("ETag").orElseThrow(), "\"nonsense\"")) {
      assertThat(
              send("PATCH", "/displays/edited", "{'reportedFault': ''}", "If-Match", stale)
                  .statusCode())
          .isEqualTo(412);
      assertThat(send("POST", "/displays", added.body(), "If-Match", stale).statusCode())
          .isEqualTo(412);
    }
    assertThat(send("PATCH", "/displays/edited", added.body()).statusCode()).isEqualTo(409);
    assertThat(send("PATCH", "/displays/edited", "{}").statusCode()).isEqualTo(400);
    assertThat(send("PATCH", "/displays/edited?updateMask=colour", "{}").body())
        .contains("no field");
    assertThat(
            call(
                    "PATCH",
                    "/displays/edited?updateMask=notes",
                    "{'notes': 'Kept', 'name': 'ignored'}")
                .body())
        .contains("Kept")
        .doesNotContain("ignored");
    assertThat(
            call("POST", "/displays", "{'id': 'edited', 'name': 'b', 'reportedFault': ''}").body())
        .contains("mammography")
        .doesNotContain("Flickers");

    call("PATCH", "/workstations/two", "{'aeTitles': ['TWO']}", "If-Match", "1");
    assertThat(
            send("POST", "/workstations", "{'id': 'two', 'name': 'two'}", "If-Match", "1")
                .statusCode())
        .isEqualTo(412);
  }

  @Test
  void aPassDoesNotClearAFailureOfTheSameDayUntilThatIsVoided() throws IOException {
    Path list =
        Files.writeString(
            files.resolve("list.csv"),
            "file,display,date\nfailing.csv,listed,"
                + yesterday
                + "\npassing.csv,listed,"
                + yesterday
                + "T09:00\n");
    fleet("import", list, "--list");
    fleet("import", failing, "--display", "dated", "--at", yesterday);
    fleet("import", PASSING, "--display", "dated", "--at", yesterday);
    String posted = display();
    upload(posted, failing, "?measuredOn=" + yesterday);
    upload(posted, PASSING, "?measuredAt=" + yesterday + "T00:00:00Z");
    String looked = passed();
    List<String> questions =
        new ObjectMapper()
            .readTree(call("GET", "/visual-tests", "").body())
            .at("/tests/0/questions")
            .findValuesAsText("id");
    fleet("record", "visual", looked, "--at", yesterday, "--no", String.join(",", questions));
    fleet("record", "visual", looked, "--at", yesterday, "--yes", String.join(",", questions));

    for (String display : List.of("listed", "dated", posted, looked)) {
      assertThat(fleet("state", display).out())
          .startsWith("FAILED")
          .contains("is not certainly later");
    }
    fleet("void", "dated", 2, "--reason", "Another display's");
    call("POST", "/displays/" + posted + "/voidings", "{'position': 2, 'reason': 'Another one'}");
    assertThat(List.of(fleet("state", "dated").status(), fleet("state", posted).status()))
        .containsOnly(0);
    assertThat(fleet("history", "dated").out())
        .contains("Void, by record 4.", "Voided record 2: Another display's");
    assertThat(fleet("verify").status()).isZero();
  }

  @Test
  void aFileKeepsItsOwnDate() throws IOException {
    String posted = display();
    upload(posted, headed, "");
    fleet("import", headed, "--display", "headed");

    assertThat(List.of(fleet("state", posted).out(), fleet("state", "headed").out()))
        .allMatch(state -> state.startsWith("OVERDUE") && state.contains("test of 2019-03-04"));
  }

  @Test
  void aMeterThatIsLongOutOfDateProvesNothingWheneverThatIsRecorded() throws IOException {
    String before = display();
    String after = display();
    call(
        "POST",
        "/meters",
        "{'model': 'LS-100', 'serialNumber': '1', 'calibratedAt': '2010-01-01T00:00:00Z'}");
    upload(before, PASSING, "?meter.model=LS-100&meter.serialNumber=1");
    fleet(
        "import",
        PASSING,
        "--display",
        after,
        "--at",
        "now",
        "--meter-model",
        "LS-100",
        "--meter-serial",
        "2");
    assertThat(status(after)).isEqualTo("COMPLIANT");
    fleet("meter", "set", "LS-100", "2", "--calibrated", "2010-01-01");

    assertThat(List.of(status(before), status(after))).containsOnly("UNKNOWN");
  }

  @Test
  void aUseLimitsTheChangeFromABaselineAndRequiresTests() throws IOException {
    assertThat(
            fleet(
                    "use",
                    "set",
                    "constant",
                    "--policy",
                    "tg18-primary",
                    "--max-change",
                    "white=10,black=5")
                .out())
        .contains("white within 10%, black within 5%");
    fleet(
        "import",
        PASSING,
        "--display",
        "constant",
        "--use",
        "constant",
        "--at",
        yesterday,
        "--ambient",
        0.02);
    assertThat(fleet("baseline", "constant").out()).contains("is its baseline");
    // The same readings would keep their first date.
    Path again =
        Files.writeString(data.resolve("again.csv"), Files.readString(PASSING).strip() + "1\n");
    fleet("import", again, "--display", "constant", "--at", "now", "--ambient", 0.1);
    assertThat(fleet("state", "constant").out())
        .startsWith("FAILED")
        .contains("Its black changed by +12.8%");

    fleet("use", "set", "constant", "--max-change", "none", "--uniformity-days", 365);
    assertThat(fleet("state", "constant").out()).startsWith("OVERDUE").contains("uniformity test");
    assertThat(
            Cli.run("fleet", "use", "set", "constant", "--max-change", "gray=1", "--data", data)
                .err())
        .contains("not a limit such as");
  }

  @Test
  void aCorrectionHoldsOnlyAfterTheMatrixThatItWasDerivedWith() throws IOException {
    String meter =
        "?input.meter.name=bench&input.meter.correction.gain=1&input.meter.correction.exponent=1&input.meter.correction.follows=";
    String sheet = "# Meter: K-10\n# Corrected by: wled.ccmx\n" + Files.readString(PASSING);

    assertThat(send("POST", "/check" + meter + "wled.ccmx", sheet).statusCode()).isEqualTo(200);
    assertThat(send("POST", "/check" + meter + "oled.ccmx", sheet).body())
        .contains("derived with oled.ccmx, and does not hold with wled.ccmx");
  }

  private static String display() {
    String id = UUID.randomUUID().toString();
    call(
        "POST",
        "/displays",
        "{'id': '"
            + id
            + "', 'name': 'n', 'workstationId': 'one', 'model': 'M1', 'serialNumber': 'S1'}");
    return id;
  }

  private static String passed() throws IOException {
    String id = display();
    upload(id, PASSING, "");
    return id;
  }

  private static void upload(String id, Path file, String query) throws IOException {
    call("POST", "/displays/" + id + "/runs" + query, Files.readString(file));
  }

  private static String status(String id) throws IOException {
    return new ObjectMapper()
        .readTree(call("GET", "/displays/" + id + "/state", "").body())
        .get("status")
        .asText();
  }

  private static Cli.Result fleet(Object... words) {
    Cli.Result result =
        Cli.run(
            Stream.of(Stream.of("fleet"), Arrays.stream(words), Stream.of("--data", data))
                .flatMap(part -> part)
                .toArray());
    assertThat(result.status()).as(result.err()).isLessThan(2);
    return result;
  }

  private static HttpResponse<String> call(
      String verb, String path, String body, String... headers) {
    HttpResponse<String> reply = send(verb, path, body, headers);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return reply;
  }

  private static HttpResponse<String> send(
      String verb, String path, String body, String... headers) {
    HttpRequest.Builder request =
        product
            .request(Role.ROLE_PHYSICIST, "/api/v1" + path)
            .method(verb, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
    return Product.send(headers.length == 0 ? request : request.headers(headers));
  }
}
