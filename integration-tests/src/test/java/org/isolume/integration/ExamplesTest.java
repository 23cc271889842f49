package org.isolume.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  private static final Path EXAMPLES = Needs.checkout().resolve("examples");

  @TempDir static Path folder;
  private static Product product;
  private static String tested;
  private static String untested;

  @BeforeAll
  static void serveATestedAndAnUntestedDisplay() throws IOException {
    product = Product.start(folder.resolve("data"));
    InventoryGrpc.InventoryBlockingStub inventory = InventoryGrpc.newBlockingStub(product.inside());
    tested = inventory.saveDisplay(FleetDisplay.newBuilder().setName("tested").build()).getId();
    untested = inventory.saveDisplay(FleetDisplay.newBuilder().setName("untested").build()).getId();
    Path readings = EXAMPLES.resolve("readings.csv");
    Cli.run("profile", readings, "--table-only", "--out", folder.resolve("calibration"));
    HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(product.inside());
    history.recordCalibration(
        RecordCalibrationRequest.newBuilder()
            .setDisplayId(tested)
            .setCalibration(CalibrationFolder.read(folder.resolve("calibration")))
            .build());
    RecordRunRequest.Builder run = RecordRunRequest.newBuilder().setDisplayId(tested);
    run.getInputBuilder()
        .getFileBuilder()
        .setContent(ByteString.copyFrom(Files.readAllBytes(readings)));
    history.recordRun(run.build());
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void theJavaClient() throws IOException {
    behavesAsAPacsShould(
        folder.resolve("java.csv"),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-XX:TieredStopAtLevel=1",
        "-cp",
        System.getProperty("java.class.path"),
        EXAMPLES.resolve("pacs-client/src/main/java/org/isolume/examples/PacsClient.java"),
        product.grpc());
  }

  @Test
  void theCurlClient() throws IOException {
    Needs.program("curl");
    Needs.program("jq");
    behavesAsAPacsShould(
        folder.resolve("curl.csv"), EXAMPLES.resolve("pacs-client.sh"), product.http(""));
  }

  private static void behavesAsAPacsShould(Path lut, Object... client) throws IOException {
    Function<String, Programs.Result> ask =
        display -> {
          ProcessBuilder builder =
              new ProcessBuilder(
                  Stream.concat(Stream.of(client), Stream.of(display, lut))
                      .map(String::valueOf)
                      .toList());
          builder.environment().put("ISOLUME_TOKEN", product.token(Role.ROLE_VIEWER));
          return Programs.run(builder);
        };
    Programs.Result first = ask.apply(tested);
    assertThat(first.out()).as(first.err()).startsWith("May read").contains("LUT fetched");
    assertThat(ask.apply(tested))
        .matches(again -> again.status() == 0 && again.out().contains("LUT unchanged"));
    assertThat(lut).hasContent(Files.readString(folder.resolve("calibration/lut.csv")));
    assertThat(ask.apply(untested))
        .matches(refused -> refused.status() == 1 && refused.out().startsWith("Do not read"));
  }
}
