package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.cli.Cli;
import org.isolume.core.Text;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.DisplayImportResult;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.VisualTestGuide;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** N-GET in both directions, against dcmjs-dimse. */
class DisplaySystemTest {
  private static final String RESULTS =
      "/dataSet/QAResultsSequence/0/DisplaySubsystemQAResultsSequence/0/ConfigurationQAResultsSequence/0/";

  @TempDir static Path data;
  private static Product product;
  private static HistoryGrpc.HistoryBlockingStub history;

  @BeforeAll
  static void start() throws IOException {
    product = Product.start(data);
    history = HistoryGrpc.newBlockingStub(product.inside());
    Ward ward = new Ward(product.inside());
    ward.workstation("READ1", "a", "b", "c");
    ward.workstation("EMPTY");
    ward.calibrate("a", 3);
    ward.pass("a", 2);
    ward.fail("b", 2);

    RecordRunRequest.Builder uniformity = RecordRunRequest.newBuilder().setDisplayId("a");
    for (int spot : List.of(9, 7, 5, 3, 1)) {
      uniformity
          .getInputBuilder()
          .getMeasurementsBuilder()
          .addUniformityBuilder()
          .setSpotValue(spot)
          .setLuminance(200 + spot)
          .setDrive(DriveLevel.newBuilder().setRed(0.8).setGreen(0.8).setBlue(0.8));
    }
    history.recordRun(uniformity.build());
    VisualTestGuide guide =
        history.listVisualTests(ListVisualTestsRequest.getDefaultInstance()).getTests(0);
    var answers = RecordVisualTestRequest.newBuilder().setDisplayId("a").setTest(guide.getId());
    guide.getQuestionsList().forEach(question -> answers.putAnswers(question.getId(), true));
    history.recordVisualTest(answers.build());
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void eachWorkstationAnswersWithItsTargetsAndResults() throws IOException {
    JsonNode answer = get("READ1");
    assertThat(answer.get("status").asInt()).isZero();
    assertThat(answer.at("/dataSet/NumberOfDisplaySubsystems").asInt()).isEqualTo(3);
    assertThat(answer.at("/dataSet/DisplaySubsystemSequence").findValuesAsText("SystemStatus"))
        .containsExactly("NORMAL", "FAILURE", "UNKNOWN");
    JsonNode targets = answer.at("/dataSet/TargetLuminanceCharacteristicsSequence");
    assertThat(targets.findValuesAsText("DisplayFunctionType")).containsExactly("GSDF", "GSDF");
    assertThat(targets.at("/0/TargetMaximumLuminance").asDouble()).isCloseTo(599.7, within(0.01));

    JsonNode ramp = answer.at(RESULTS + "LuminanceResultSequence/0/LuminanceResponseSequence");
    assertThat(ramp.findValuesAsText("DDLValue")).hasSize(18).startsWith("0", "15").endsWith("255");
    assertThat(ramp.at("/0/LuminanceValue").asDouble()).isCloseTo(0.6035 + 0.1, within(1e-6));
    JsonNode uniformity = answer.at(RESULTS + "LuminanceUniformityResultSequence/0");
    assertThat(uniformity.findValuesAsText("LuminanceValue"))
        .containsExactly("201", "203", "205", "207", "209");
    assertThat(uniformity.at("/MeasurementPatternCodeSequence/0/CodeValue").asText())
        .isEqualTo("109844");
    assertThat(answer.at(RESULTS + "VisualEvaluationResultSequence").findValuesAsText("TestResult"))
        .containsOnly("PASS");
    assertThat(
            answer
                .at(RESULTS + "DisplayCalibrationResultSequence/0/LuminanceCharacteristicsID")
                .asInt())
        .isOne();
  }

  @Test
  void aListOfAttributesNarrowsTheAnswerAndAnUnknownOneIsAWarning() throws IOException {
    JsonNode answer = get("read1-station", "StationName", "PatientName");
    assertThat(answer.get("status").asInt()).isEqualTo(0x0107);
    assertThat(answer.at("/dataSet/StationName").asText()).isEqualTo("READ1-STATION");
    assertThat(answer.at("/dataSet").has("QAResultsSequence")).isFalse();
  }

  @Test
  void aCallThatNamesNoWorkstationWithDisplaysGetsNoInstance(@TempDir Path folder)
      throws IOException {
    for (String called : List.of("ISOLUME", "EMPTY")) {
      assertThat(
              Cli.run("dicom", "import", called + "@127.0.0.1:" + Rig.port(product), "--data", data)
                  .err())
          .contains("status 0112");
    }
    assertThat(Dcmtk.echo(Rig.port(product), "-aec", "READ1").status()).isZero();
    assertThat(
            Dcmtk.store(Rig.port(product), "-aec", "READ1", Rig.write(folder, Rig.image()))
                .status())
        .isNotZero();
  }

  @Test
  void anotherVendorsDisplaysJoinTheFleetOnceAndKeepTheirFaults(@TempDir Path folder)
      throws IOException {
    int port = Listener.freePort();
    Path served = folder.resolve("served.json");
    String address = "VENDOR@127.0.0.1:" + port;
    Listener vendor = new Listener(node("serve", port, served), port, folder.resolve("log"));
    try (vendor) {
      Files.writeString(served, vendor("NORMAL", 15));
      DisplayImportResult first = imported(address);
      assertThat(first.getWarningsList()).isEmpty();
      assertThat(first.getWorkstation().getAeTitlesList()).containsExactly("VENDOR");
      assertThat(first.getDisplays(0).getStatus()).isEqualTo(DisplayState.Status.UNKNOWN);
      DisplayState left = first.getDisplays(1);
      assertThat(left.getMayRead()).isTrue();
      assertThat(left.getLastRun().getFinishedAt()).isEqualTo(Ward.stamp(1));
      assertThat(left.getLastRun().getMinLuminance()).isCloseTo(0.6035, within(1e-6));
      assertThat(left.hasLastUniformityRun()).isTrue();

      Files.writeString(served, vendor("FAILURE", 15));
      DisplayState faulty = imported(address).getDisplays(1);
      assertThat(faulty.getDisplay().getId()).isEqualTo(left.getDisplay().getId());
      assertThat(faulty.getStatus()).isEqualTo(DisplayState.Status.FAILED);
      assertThat(faulty.getReasons(0).getText()).contains("FAILURE. Backlight");

      Files.writeString(served, vendor("NORMAL", 14));
      DisplayImportResult odd = imported(address);
      assertThat(odd.getWarnings(0))
          .contains("Left: its luminance result is left out", "level 238");
      assertThat(odd.getDisplays(1).getMayRead()).isFalse();
      Files.writeString(
          served,
          vendor("NORMAL", 15)
              .replace("\"CurrentConfigurationID\": 2", "\"CurrentConfigurationID\": 3"));
      assertThat(imported(address).getDisplays(1).getReasons(0).getText())
          .contains("current configuration");
      Files.writeString(served, vendor("NORMAL", 15));
      assertThat(imported(address).getDisplays(1).getReasons(0).getText())
          .contains("fault was cleared");
      var runs = ListRunsRequest.newBuilder().setDisplayId(left.getDisplay().getId()).build();
      assertThat(history.listRuns(runs).getRunsList()).hasSize(2);

      String now = dateTime(Instant.now());
      Files.writeString(served, vendor("NORMAL", 15, now));
      assertThat(imported(address).getDisplays(1).getMayRead()).isTrue();

      // A failure of which only the day is known is not hidden behind that day's pass.
      String today = LocalDate.now(ZoneOffset.UTC).format(DateTimeFormatter.BASIC_ISO_DATE);
      Files.writeString(
          served,
          vendor("NORMAL", 15, today)
              .replaceFirst("(\"DDLValue\": 0, \"LuminanceValue\": )[\\d.]+", "$10.2"));
      assertThat(imported(address).getDisplays(1).getReasons(0).getText())
          .contains("It failed its test", "not certainly later");
      Files.writeString(served, vendor("NORMAL", 15, dateTime(Instant.now())));
      assertThat(imported(address).getDisplays(1).getMayRead()).isTrue();

      Files.writeString(served, vendor("NORMAL", 15).replace("D-2", "D-3"));
      assertThat(imported(address).getWarningsList())
          .singleElement()
          .asString()
          .contains("no longer lists it");
      assertThat(Cli.run("fleet", "state", "D-2", "--data", data).status()).isOne();
      Files.writeString(served, vendor("NORMAL", 15));

      Cli.run("fleet", "display", "D-2", "--fault", "Cracked", "--data", data);
      assertThat(imported(address).getDisplays(1).getReasons(0).getText()).contains("Cracked");
    }
  }

  @Test
  void readingsSurviveTheRoundTripWithRoomLightAddedOnce() throws IOException {
    DisplayImportResult copy = imported("READ1@127.0.0.1:" + Rig.port(product));
    var original =
        FleetGrpc.newBlockingStub(product.inside())
            .getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId("a").build())
            .getLastRun();
    assertThat(copy.getDisplays(0).getDisplay().getName()).isEqualTo("Écran a");
    var run = copy.getDisplays(0).getLastRun();
    assertThat(run.getContrastErrorPercent())
        .isCloseTo(original.getContrastErrorPercent(), within(1e-3));
    assertThat(run.getMinLuminance()).isCloseTo(original.getMinLuminance(), within(1e-6));
    assertThat(run.getAmbient().getReflectedLuminance()).isEqualTo(0.1);
    assertThat(copy.getWarningsList()).anyMatch(warning -> warning.contains("keeps the AE title"));
  }

  private static DisplayImportResult imported(String address) throws IOException {
    Cli.Result result = Cli.run("dicom", "import", address, "--data", data, "--json");
    assertThat(result.status()).as(result.err()).isLessThan(2);
    DisplayImportResult.Builder imported = DisplayImportResult.newBuilder();
    JsonFormat.parser().merge(result.out(), imported);
    return imported.build();
  }

  private static String dateTime(Instant time) {
    return DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSS", Locale.ROOT)
        .format(time.atOffset(ZoneOffset.ofHours(9)));
  }

  private static String vendor(String status, int step) throws IOException {
    return vendor(status, step, dateTime(Ward.daysAgo(1)));
  }

  private static String vendor(String status, int step, String when) throws IOException {
    List<String> luminances =
        Files.readAllLines(Needs.checkout().resolve("examples/readings.csv")).stream()
            .filter(line -> line.matches("\\d.*"))
            .map(line -> line.substring(line.indexOf(',') + 1))
            .toList();
    String ramp =
        IntStream.range(0, luminances.size())
            .mapToObj(
                i ->
                    Text.format(
                        "{\"DDLValue\": %d, \"LuminanceValue\": %s}", step * i, luminances.get(i)))
            .collect(Collectors.joining(","));

    return Files.readString(Rig.script("vendor.json"))
        .replace("\"RAMP\"", ramp)
        .replace("WHEN", when)
        .replace("STATUS", status);
  }

  private static JsonNode get(String called, String... keywords) throws IOException {
    List<Object> words = new ArrayList<>(List.of("get", Rig.port(product), called));
    words.addAll(List.of(keywords));
    Programs.Result result = Programs.run(node(words.toArray()));
    assertThat(result.out()).as(result.err()).startsWith("{");
    return new ObjectMapper().readTree(result.out());
  }

  private static ProcessBuilder node(Object... arguments) {
    return Rig.node("dcmjs-dimse", "display-system.js", arguments);
  }
}
