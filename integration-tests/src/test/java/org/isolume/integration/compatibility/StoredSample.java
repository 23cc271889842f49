package org.isolume.integration.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Needs;
import org.isolume.testing.Postgres;
import org.isolume.testing.Programs;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.Role;
import org.isolume.v1.VerifyHistoryRequest;

/** A zip file of everything that one release stores, with what that release read from it. */
final class StoredSample {
  static final String DISPLAY = "Salle 3 écran gauche";
  static final String STATE_UID = "2.25.1";

  private StoredSample() {}

  /** Writes a sample in today's formats. */
  static void record(Path zip, Path scratch) throws IOException {
    Path readings = Needs.checkout().resolve("examples/readings.csv");
    succeed(
        "profile",
        readings,
        "--lux",
        15,
        "--reflection",
        0.005,
        "--grid",
        2,
        "--out",
        scratch.resolve("calibration"));
    succeed(withMeters(scratch, "meter", "set", "bench", "--meter-uncertainty", 5));
    Path data = scratch.resolve("data");
    try (Product product = Product.start(data)) {
      Files.writeString(scratch.resolve("api-token.txt"), product.token(Role.ROLE_ADMINISTRATOR));
      String workstation =
          InventoryGrpc.newBlockingStub(product.inside())
              .saveWorkstation(
                  FleetWorkstation.newBuilder().setName("READ3").addAeTitles("READ3").build())
              .getId();
      String display =
          InventoryGrpc.newBlockingStub(product.inside())
              .saveDisplay(
                  FleetDisplay.newBuilder().setName(DISPLAY).setWorkstationId(workstation).build())
              .getId();
      HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(product.inside());
      history.recordCalibration(
          RecordCalibrationRequest.newBuilder()
              .setDisplayId(display)
              .setCalibration(CalibrationFolder.read(scratch.resolve("calibration")))
              .build());
      RecordRunRequest.Builder run = RecordRunRequest.newBuilder().setDisplayId(display);
      run.getInputBuilder()
          .getFileBuilder()
          .setName("readings.csv")
          .setContent(ByteString.copyFrom(Files.readAllBytes(readings)));
      history.recordRun(run.build());
      DisplayState state =
          FleetGrpc.newBlockingStub(product.inside())
              .getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId(display).build());
      PresentationStateServiceGrpc.newBlockingStub(product.inside())
          .recordPresentationState(
              RecordPresentationStateRequest.newBuilder()
                  .setHeader(
                      PresentationStateHeader.newBuilder()
                          .setSopInstanceUid(STATE_UID)
                          .setCallingAeTitle("READ3")
                          .setCreateTime(state.getAt())
                          .setReceiveTime(state.getAt()))
                  .build());
      Files.write(scratch.resolve("state.binpb"), state.toByteArray());
      Files.writeString(
          scratch.resolve("anchor.txt"),
          history.verifyHistory(VerifyHistoryRequest.getDefaultInstance()).getAnchor());
      succeed(
          "fleet",
          "backup",
          scratch.resolve("backup.zip"),
          "--server",
          product.grpc(),
          "--token",
          product.token(Role.ROLE_ADMINISTRATOR));
    }
    String database = Postgres.shared().newDatabase();
    succeed(
        "fleet",
        "restore",
        scratch.resolve("backup.zip"),
        "--database",
        database + "?password=" + Postgres.PASSWORD);
    Files.writeString(
        scratch.resolve("postgres.sql"),
        Postgres.shared()
            .client("pg_dump", database, null)
            .replaceAll("(?m)^\\\\(un)?restrict.*\n", ""));
    try (Connection services = Connection.inProcess();
        Daemon daemon = daemon(scratch, services)) {
      succeed("daemon", "calibrate", "--now", "--grid", 2, "--data", scratch.resolve("daemon"));
      Files.writeString(
          scratch.resolve("spooled.txt"), String.valueOf(daemon.status().getSpooledEvents()));
    }
    try (FileSystem sample = FileSystems.newFileSystem(zip, Map.of("create", true))) {
      copy(scratch, sample.getPath("/"));
    }
  }

  static void unpack(Path zip, Path folder) throws IOException {
    try (FileSystem sample = FileSystems.newFileSystem(zip)) {
      copy(sample.getPath("/"), folder);
    }
  }

  static Daemon daemon(Path folder, Connection services, String... more) {
    ConfigFile config = new ConfigFile();
    Map.of(
            "data",
            folder.resolve("daemon").toString(),
            "name",
            "READ4",
            "emulate",
            "gamma2.2",
            "emulate-reading-seconds",
            "0")
        .forEach(config::set);
    for (String setting : more) {
      config.set(setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }
    return Daemon.start(Settings.of(config), services.channel());
  }

  static ProcessBuilder withMeters(Path folder, Object... words) {
    ProcessBuilder command = Cli.process(words);
    command.environment().put("ISOLUME_METERS", folder.resolve("meters").toString());
    return command;
  }

  static String succeed(ProcessBuilder command) {
    Programs.Result result = Programs.run(command);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  static String succeed(Object... words) {
    Cli.Result result = Cli.run(words);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(from.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.write(copy, Files.readAllBytes(file));
      }
    }
  }
}
