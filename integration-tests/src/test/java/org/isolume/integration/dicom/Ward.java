package org.isolume.integration.dicom;

import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import io.grpc.Channel;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.isolume.testing.Needs;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;

/** Fills a fleet with workstations whose displays have a past. */
record Ward(Channel fleet) {
  static final double LUX = 20;
  static final double REFLECTION = 0.005;

  @SuppressWarnings("TimeInStaticInitializer") // Every past moment counts from the same one.
  private static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  static Instant daysAgo(int days) {
    return NOW.minus(Duration.ofDays(days));
  }

  static Timestamp stamp(int daysAgo) {
    return Timestamps.fromMillis(daysAgo(daysAgo).toEpochMilli());
  }

  /** Its AE title is its ID, and its station name is that with "-STATION". */
  void workstation(String id, String... displays) {
    var inventory = InventoryGrpc.newBlockingStub(fleet);
    inventory.saveWorkstation(
        FleetWorkstation.newBuilder()
            .setId(id)
            .setName("Room " + id)
            .addAeTitles(id)
            .setStationName(id + "-STATION")
            .build());
    for (String display : displays) {
      inventory.saveDisplay(
          FleetDisplay.newBuilder()
              .setId(display)
              .setName("Écran " + display)
              .setWorkstationId(id)
              .setManufacturer("Maker")
              .setModel("5MP")
              .setSerialNumber("SN-" + display)
              .build());
    }
  }

  void calibrate(String display, int daysAgo) {
    var built =
        ProfileGrpc.newBlockingStub(fleet)
            .buildCalibration(
                BuildCalibrationRequest.newBuilder().setInput(input(gammaRamp())).build());
    HistoryGrpc.newBlockingStub(fleet)
        .recordCalibration(
            RecordCalibrationRequest.newBuilder()
                .setDisplayId(display)
                .setCalibrationId("cal-" + display)
                .setCalibration(built)
                .setMadeAt(stamp(daysAgo))
                .build());
  }

  void pass(String display, int daysAgo) throws IOException {
    measure(display, daysAgo, Files.readString(Needs.checkout().resolve("examples/readings.csv")));
  }

  /** A pass with readings of its own, since a file that is imported again is no new test. */
  void passAgain(String display, int daysAgo) throws IOException {
    String readings = Files.readString(Needs.checkout().resolve("examples/readings.csv"));
    measure(display, daysAgo, readings.replace("255,599.9", "255," + (600 + daysAgo / 10.0)));
  }

  void fail(String display, int daysAgo) {
    measure(display, daysAgo, gammaRamp());
  }

  void measure(String display, int daysAgo, String csv) {
    HistoryGrpc.newBlockingStub(fleet)
        .recordRun(
            RecordRunRequest.newBuilder()
                .setDisplayId(display)
                .setInput(input(csv))
                .setMeasuredAt(stamp(daysAgo))
                .setMeter(MeterIdentity.newBuilder().setModel("LS-100").setSerialNumber("7"))
                .build());
  }

  private static ReadingsInput input(String csv) {
    return ReadingsInput.newBuilder()
        .setFile(
            ReadingsFile.newBuilder().setName("a.csv").setContent(ByteString.copyFromUtf8(csv)))
        .setAmbient(
            Ambient.newBuilder().setIlluminanceLux(LUX).setReflectionCoefficient(REFLECTION))
        .build();
  }

  private static String gammaRamp() {
    StringBuilder csv = new StringBuilder("Level,Luminance\n");
    for (int level = 0; level <= 255; level += 15) {
      csv.append(level + "," + (0.6 + 599 * Math.pow(level / 255.0, 2.2)) + "\n");
    }
    return csv.toString();
  }
}
