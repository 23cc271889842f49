package org.isolume.integration.k8s;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.isolume.cli.Cli;
import org.isolume.cli.common.Connection;
import org.isolume.daemon.config.ConfigFile;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.service.Daemon;
import org.isolume.rpc.Channels;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Eventually;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListDisplaysRequest;
import org.isolume.v1.TasksGrpc;

/** A hospital's day, through nothing but the gateway's Service. */
final class Hospital implements AutoCloseable {
  private final Path folder;
  private final Path authority;
  private final String token;
  private final ServicePort grpc;
  private final ServicePort https;
  private final ServicePort dicom;
  private final ManagedChannel channel;
  private final Connection daemonsOwnServices = Connection.inProcess();
  private int days;

  Hospital(List<Pod> gateways, Path folder, String token) throws IOException {
    this.folder = folder;
    this.token = token;
    authority = Manifests.secrets(folder).resolve("ca.crt");
    grpc = new ServicePort(gateways, 50051);
    https = new ServicePort(gateways, 8443);
    dicom = new ServicePort(gateways, 11112);
    channel = Channels.open("127.0.0.1:" + grpc.port(), authority, token);
  }

  /**
   * Enrols a daemon, calibrates its display, stores a presentation state and renders it.
   *
   * @param trouble happens once the calibration has been ordered
   * @return the request ID of the rendering
   */
  String work(Callable<?> trouble) throws Exception {
    String name = "READ" + ++days;
    Path day = Files.createDirectory(folder.resolve(name));
    String code =
        AccessGrpc.newBlockingStub(channel)
            .createEnrolment(CreateEnrolmentRequest.getDefaultInstance())
            .getCode();
    Cli.Result enrolled =
        Cli.run(
            "daemon",
            "--data",
            day,
            "--set",
            "name=" + name,
            "enrol",
            "--server",
            "127.0.0.1:" + grpc.port(),
            "--ca",
            authority,
            "--code",
            code);
    assertThat(enrolled.status()).as(enrolled.err()).isZero();
    ConfigFile config = new ConfigFile();
    Map.of(
            "data",
            day.toString(),
            "name",
            name,
            "emulate",
            "gamma2.2",
            "emulate-reading-seconds",
            "0",
            "warning-seconds",
            "0.05")
        .forEach(config::set);
    try (Daemon daemon = Daemon.start(Settings.of(config), daemonsOwnServices.channel())) {
      Eventually.holds(() -> assertThat(displays(name)).hasSize(1));
      FleetDisplay display = displays(name).get(0).getState().getDisplay();
      InventoryGrpc.newBlockingStub(channel)
          .saveWorkstation(
              FleetWorkstation.newBuilder()
                  .setId(display.getWorkstationId())
                  .setName(name)
                  .addAeTitles(name)
                  .build());
      TasksGrpc.newBlockingStub(channel)
          .createTask(
              CreateTaskRequest.newBuilder()
                  .setDisplayId(display.getId())
                  .setKind(FleetTask.Kind.CALIBRATE)
                  .setSettings(CalibrationSettings.newBuilder().setGrid(5))
                  .build());
      trouble.call();
      Eventually.holds(
          () ->
              assertThat(displays(name))
                  .anyMatch(
                      each -> each.getState().getMayRead() && each.getState().hasCalibration()));
      Eventually.holds(() -> assertThat(daemon.status().getSpooledEvents()).isZero());
      judgeAndBuild();
      return storeAndRender(day, name, display.getId());
    }
  }

  /** Empty while the connection to a replica that has just gone is being replaced. */
  private List<DisplayOverview> displays(String workstation) {
    try {
      return FleetGrpc.newBlockingStub(channel)
          .listDisplays(ListDisplaysRequest.getDefaultInstance())
          .getDisplaysList()
          .stream()
          .filter(each -> each.getWorkstation().getName().equals(workstation))
          .toList();
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.UNAVAILABLE);
      return List.of();
    }
  }

  private void judgeAndBuild() {
    for (List<Object> command :
        List.of(
            List.<Object>of("check"),
            List.<Object>of("profile", "--table-only", "--out", folder.resolve("profile")))) {
      Cli.Result result =
          Cli.run(
              Stream.concat(
                      command.stream(),
                      Stream.of(
                          Needs.checkout().resolve("examples/readings.csv"),
                          "--server",
                          "127.0.0.1:" + grpc.port(),
                          "--ca",
                          authority,
                          "--token",
                          token))
                  .toArray());
      assertThat(result.status()).as(result.err()).isZero();
    }
  }

  private String storeAndRender(Path day, String name, String display) throws Exception {
    Path image = day.resolve("image.dcm");
    Path state = day.resolve("state.dcm");
    assertThat(Cli.run("pattern", "TG18-MP", "--size", "256x256", "--out", image).status())
        .isZero();
    // A presentation state's time has no fraction of a second.
    Thread.sleep(1000 - System.currentTimeMillis() % 1000);
    assertThat(Programs.run(Needs.program("dcmpsmk"), image, state).status()).isZero();
    Programs.Result stored = Dcmtk.store(dicom.port(), "-aet", name, "--required", image, state);
    assertThat(stored.status()).as(stored.err()).isZero();
    Eventually.holds(
        () ->
            assertThat(
                    get(
                        "/api/v1/presentation-states/" + uid(state, "SOPInstanceUID"),
                        "application/json",
                        name,
                        day.resolve("record.json")))
                .content()
                .contains("VIEWING_VERDICT_COMPLIANT", display));
    String path =
        "/dicom-web/studies/"
            + uid(state, "StudyInstanceUID")
            + "/series/"
            + uid(state, "SeriesInstanceUID")
            + "/instances/"
            + uid(state, "SOPInstanceUID")
            + "/rendered?display="
            + display;
    String request = "render-" + name;
    // The PACS gets both from the queue a moment after they are acknowledged.
    Eventually.holds(
        () ->
            assertThat(get(path, "image/png", request, day.resolve("central.png")))
                .content(StandardCharsets.ISO_8859_1)
                .startsWith("\u0089PNG"));
    assertThat(
            Cli.run("render", image, "--state", state, "--out", day.resolve("p-values.png"))
                .status())
        .isZero();
    List<String> table =
        Files.readAllLines(
            get(
                "/api/v1/displays/" + display + "/calibration/lut.csv",
                "*/*",
                name,
                day.resolve("lut.csv")));
    Raster values = ImageIO.read(day.resolve("p-values.png").toFile()).getRaster();
    Raster drives = ImageIO.read(day.resolve("central.png").toFile()).getRaster();
    for (int i = 0; i < 256; i++) {
      assertThat(drives.getSample(i, i, drives.getNumBands() / 2))
          .isCloseTo(
              Integer.parseInt(table.get(1 + values.getSample(i, i, 0)).split(",")[2]), within(1));
    }
    return request;
  }

  private Path get(String path, String type, String request, Path file) {
    Programs.Result result =
        Programs.run(
            Needs.program("curl"),
            "-sS",
            "--noproxy",
            "*",
            "--cacert",
            authority,
            "-H",
            "Authorization: Bearer " + token,
            "-H",
            "Accept: " + type,
            "-H",
            "X-Request-Id: " + request,
            "-o",
            file,
            "https://127.0.0.1:" + https.port() + path);
    assertThat(result.status()).as(result.err()).isZero();
    return file;
  }

  /** The top-level attribute. */
  private static String uid(Path file, String keyword) {
    return Programs.run(Needs.program("dcmdump"), file)
        .out()
        .lines()
        .filter(line -> line.startsWith("(") && line.endsWith(" " + keyword))
        .findFirst()
        .orElseThrow()
        .split("[\\[\\]]")[1];
  }

  @Override
  public void close() throws IOException {
    channel.shutdownNow();
    daemonsOwnServices.close();
    for (ServicePort port : List.of(grpc, https, dicom)) {
      port.close();
    }
  }
}
