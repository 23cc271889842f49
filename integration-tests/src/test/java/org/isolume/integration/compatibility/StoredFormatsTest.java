package org.isolume.integration.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.integration.compatibility.StoredSample.succeed;

import com.google.protobuf.util.JsonFormat;
import io.grpc.Channel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Postgres;
import org.isolume.testing.Released;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.GetRunRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.Verdict;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What any release stored opens whole today. */
class StoredFormatsTest {
  @TempDir Path folder;

  @BeforeAll
  static void recordThisReleaseWhenAsked(@TempDir Path scratch) throws IOException {
    Path sample = Released.file("stored-" + Released.version() + ".zip");
    if (Released.RECORDING && !Files.exists(sample)) {
      StoredSample.record(sample, scratch);
    }
  }

  static List<Path> samples() throws IOException {
    try (Stream<Path> files = Files.list(Released.file(""))) {
      return files.filter(file -> file.toString().endsWith(".zip")).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aUsersSpoolAndCalibrationBecomeTheComputers(Path sample) throws IOException {
    StoredSample.unpack(sample, folder);
    String computer = "computer-folder=" + folder.resolve("etc");
    try (Product product = Product.start(folder.resolve("data"));
        Connection services = Connection.inProcess()) {
      succeed(
          "daemon",
          "enrol",
          "--computer",
          "--set",
          computer,
          "--set",
          "name=READ4",
          "--server",
          product.grpc(),
          "--code",
          product.enrolmentCode());
      // The owner signs in and out while nothing can be sent.
      StoredSample.daemon(folder, services, computer, "ca=missing.pem").close();
      try (Daemon next = StoredSample.daemon(folder.resolve("next user"), services, computer)) {
        assertThat(next.status().getDisplays(0).getLut().getDetail())
            .isEqualTo("The calibration is loaded.");
        Eventually.holds(() -> assertThat(next.status().getSpooledEvents()).isZero());
      }
      assertThat(folder.resolve("next user/daemon/spool/refused")).doesNotExist();
      DisplayState arrived =
          FleetGrpc.newBlockingStub(product.inside())
              .listDisplays(ListDisplaysRequest.newBuilder().setQuery("READ4").build())
              .getDisplays(0)
              .getState();
      assertThat(arrived.hasCalibration()).isTrue();
      assertThat(arrived.getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(arrived.getLastRun().getLiveReadings()).isGreaterThan(30);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void theEmbeddedDatabaseAndTheSpool(Path sample) throws IOException {
    StoredSample.unpack(sample, folder);
    try (Product product = Product.start(folder.resolve("data"));
        Connection services = Connection.inProcess()) {
      holdsEverything(product);
      try (Daemon daemon = StoredSample.daemon(folder, services)) {
        assertThat(daemon.status().getSpooledEvents())
            .isGreaterThanOrEqualTo(
                Long.parseLong(Files.readString(folder.resolve("spooled.txt"))));
        Eventually.holds(
            () ->
                assertThat(succeed("daemon", "status", "--data", folder.resolve("daemon")))
                    .contains("The calibration is loaded."));
        succeed(
            "daemon",
            "enrol",
            "--data",
            folder.resolve("daemon"),
            "--set",
            "name=READ4",
            "--server",
            product.grpc(),
            "--code",
            product.enrolmentCode());
        Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());
      }
      assertThat(folder.resolve("daemon/spool/refused")).doesNotExist();
      DisplayState arrived =
          FleetGrpc.newBlockingStub(product.inside())
              .listDisplays(ListDisplaysRequest.newBuilder().setQuery("READ4").build())
              .getDisplays(0)
              .getState();
      assertThat(arrived.hasCalibration()).isTrue();
      assertThat(arrived.getLastRun().getVerdict()).isEqualTo(Verdict.PASS);
      assertThat(arrived.getLastRun().getLiveReadings()).isGreaterThan(30);
    }
  }

  @Test
  void aFleetWhosePolicyHasBeenRevisedSinceStillTakesRuns() throws IOException {
    StoredSample.unpack(Released.file("stored-0.1.0.zip"), folder);
    DisplayState then = DisplayState.parseFrom(Files.readAllBytes(folder.resolve("state.binpb")));
    try (Product product = Product.start(folder.resolve("data"))) {
      HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(product.inside());
      CheckResponse stored =
          history
              .getRun(GetRunRequest.newBuilder().setRunId(then.getLastRun().getId()).build())
              .getResult();
      assertThat(
              ComplianceGrpc.newBlockingStub(product.inside())
                  .listPolicies(ListPoliciesRequest.getDefaultInstance())
                  .getPoliciesList())
          .anyMatch(
              newest ->
                  newest.getId().equals(stored.getPolicy().getId())
                      && newest.getVersion() > stored.getPolicy().getVersion());

      CheckResponse today =
          history
              .recordRun(
                  RecordRunRequest.newBuilder()
                      .setDisplayId(then.getDisplay().getId())
                      .setInput(
                          ReadingsInput.newBuilder()
                              .setMeasurements(
                                  stored.getMeasurements().toBuilder().setSource("today")))
                      .build())
              .getResult();

      assertThat(today.getMeasurements().getSource()).isEqualTo("today");
      assertThat(today.getPolicy()).isEqualTo(stored.getPolicy());
      assertThat(today.getVerdict()).isEqualTo(stored.getVerdict());
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aPostgresqlDatabase(Path sample) throws IOException {
    StoredSample.unpack(sample, folder);
    String database = Postgres.shared().newDatabase();
    Postgres.shared()
        .client("psql", database, folder.resolve("postgres.sql"), "--set=ON_ERROR_STOP=1");
    try (Product product =
        Product.start(
            folder.resolve("empty"), "--database", database + "?password=" + Postgres.PASSWORD)) {
      holdsEverything(product);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aBackup(Path sample) throws IOException {
    StoredSample.unpack(sample, folder);
    succeed("fleet", "restore", folder.resolve("backup.zip"), "--data", folder.resolve("restored"));
    try (Product product = Product.start(folder.resolve("restored"))) {
      holdsEverything(product);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aCalibrationFolderAndAMeterRecord(Path sample) throws IOException {
    StoredSample.unpack(sample, folder);
    Path calibration = folder.resolve("calibration");
    BuildCalibrationResponse.Builder strictly = BuildCalibrationResponse.newBuilder();
    JsonFormat.parser().merge(Files.readString(calibration.resolve("calibration.json")), strictly);
    assertThat(CalibrationFolder.read(calibration).toBuilder().clearFiles().build())
        .isEqualTo(strictly.build());
    assertThat(
            new VideoLut(strictly.getTableList().stream().map(MeasurementMessages::drive).toList())
                .toCsv(8))
        .isEqualTo(Files.readString(calibration.resolve("lut.csv")));
    assertThat(succeed("simulate", calibration)).contains("Bit depth", "Room light (lux)");
    succeed("rebuild", calibration, "--lux", 40, "--out", folder.resolve("rebuilt"));
    assertThat(
            succeed(
                StoredSample.withMeters(
                    folder,
                    "check",
                    Needs.checkout().resolve("examples/readings.csv"),
                    "--meter-name",
                    "bench",
                    "--json")))
        .contains("intervalLow");
  }

  private void holdsEverything(Product product) throws IOException {
    Channel withOldToken = product.channel(Files.readString(folder.resolve("api-token.txt")));
    DisplayState then = DisplayState.parseFrom(Files.readAllBytes(folder.resolve("state.binpb")));
    String display = then.getDisplay().getId();
    DisplayState now =
        FleetGrpc.newBlockingStub(withOldToken)
            .getDisplayState(
                GetDisplayStateRequest.newBuilder()
                    .setDisplayId(display)
                    .setAt(then.getAt())
                    .build());
    assertThat(
            List.of(
                now.getDisplay().getName(),
                now.getStatus(),
                now.getLastRun(),
                now.getCalibration()))
        .isEqualTo(
            List.of(
                StoredSample.DISPLAY, then.getStatus(), then.getLastRun(), then.getCalibration()));
    HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(withOldToken);
    VerifyHistoryResponse chain =
        history.verifyHistory(
            VerifyHistoryRequest.newBuilder()
                .setAnchor(Files.readString(folder.resolve("anchor.txt")))
                .build());
    assertThat(chain.getIntact()).as("%s", chain).isTrue();
    assertThat(
            history
                .getRun(GetRunRequest.newBuilder().setRunId(then.getLastRun().getId()).build())
                .getResult()
                .getMeasurements()
                .getReadingsCount())
        .isEqualTo(18);
    assertThat(
            history
                .getCalibrationFile(
                    GetCalibrationFileRequest.newBuilder()
                        .setDisplayId(display)
                        .setName("lut.csv")
                        .build())
                .getFile()
                .getContent()
                .toStringUtf8())
        .isEqualTo(Files.readString(folder.resolve("calibration/lut.csv")));
    assertThat(
            PresentationStateServiceGrpc.newBlockingStub(withOldToken)
                .getPresentationState(
                    GetPresentationStateRequest.newBuilder()
                        .setSopInstanceUid(StoredSample.STATE_UID)
                        .build())
                .getDisplays(0)
                .getDisplayId())
        .isEqualTo(display);
    assertThat(
            AccessGrpc.newBlockingStub(product.inside())
                .signIn(
                    SignInRequest.newBuilder()
                        .setName("admin")
                        .setPassword(Product.PASSWORD)
                        .build())
                .getSession())
        .isNotEmpty();
  }
}
