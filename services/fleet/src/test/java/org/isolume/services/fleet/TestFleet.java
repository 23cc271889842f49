package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.internal.PublicAddress;
import org.isolume.rpc.Callers;
import org.isolume.services.common.FleetStubs;
import org.isolume.services.fleet.alerts.MailSettings;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.Room;
import org.isolume.v1.RunDetail;
import org.isolume.v1.StateReason;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;
import org.jspecify.annotations.Nullable;

/** A fleet replica with the real Compliance and Profile services, on a clock that tests move. */
final class TestFleet implements AutoCloseable {
  final DatabaseSettings settings;
  final MovingClock clock;
  final FleetApplication central;
  final FleetStubs client;
  private final InProcessServices local =
      new InProcessServices(new CachedCompliance(), new ProfileService());

  /** Stands still until it is moved. */
  static final class MovingClock extends Clock {
    private final AtomicLong millis =
        new AtomicLong(Instant.parse("2025-01-06T08:00:00Z").toEpochMilli());

    void advance(Duration time) {
      millis.addAndGet(time.toMillis());
    }

    @Override
    public Instant instant() {
      return Instant.ofEpochMilli(millis.get());
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  TestFleet(DatabaseSettings settings) {
    this(settings, null, new MovingClock());
  }

  TestFleet(DatabaseSettings settings, @Nullable MailSettings mail, MovingClock clock) {
    this.settings = settings;
    this.clock = clock;
    central =
        FleetApplication.open(
            new FleetSettings(
                settings,
                mail,
                clock,
                FleetSettings.STUDY_DAYS,
                mail == null
                    ? PublicAddress.UNKNOWN
                    : new PublicAddress("https://qa.example.org", "")),
            local.channel(),
            local.channel());
    for (ServerServiceDefinition service : central.services()) {
      local.add(ServerInterceptors.intercept(service, Callers.receiving()));
    }
    Channel channel = ClientInterceptors.intercept(local.channel(), Callers.sending());
    client = () -> channel;
  }

  /** A display that follows the GSDF from 1 cd/m² as seen, in 20 lux with Rd = 0.005. */
  static MeasurementSet.Builder gsdf(double white) {
    return grays(level -> GsdfRange.between(1, white).luminanceAt(level) - 0.1);
  }

  static MeasurementSet.Builder gamma() {
    return grays(level -> 0.9 + 400 * Math.pow(level, 2.2));
  }

  static DriveLevel gray(double level) {
    return DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level).build();
  }

  static List<StateReason.Code> codes(DisplayState state) {
    return state.getReasonsList().stream().map(StateReason::getCode).toList();
  }

  static void assertRefused(Status.Code code, String words, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            StatusRuntimeException.class, e -> assertThat(e.getStatus().getCode()).isEqualTo(code))
        .hasMessageContaining(words);
  }

  Timestamp daysAgo(double days) {
    return Times.stamp(clock.millis() - Math.round(days * Times.DAY));
  }

  String room(String siteId, String name) {
    return client
        .inventory()
        .saveRoom(Room.newBuilder().setSiteId(siteId).setName(name).build())
        .getId();
  }

  String workstation(String name) {
    return client
        .inventory()
        .saveWorkstation(FleetWorkstation.newBuilder().setName(name).build())
        .getId();
  }

  FleetDisplay display(String name) {
    return save(FleetDisplay.newBuilder().setName(name));
  }

  FleetDisplay save(FleetDisplay.Builder display) {
    return client.inventory().saveDisplay(display.build());
  }

  RunDetail run(String displayId, double daysAgo, MeasurementSet.Builder readings) {
    return client
        .history()
        .recordRun(
            RecordRunRequest.newBuilder()
                .setDisplayId(displayId)
                .setInput(ReadingsInput.newBuilder().setMeasurements(readings))
                .setMeasuredAt(daysAgo(daysAgo))
                .build());
  }

  BuildCalibrationResponse calibration() {
    return ProfileGrpc.newBlockingStub(local.channel())
        .buildCalibration(
            BuildCalibrationRequest.newBuilder()
                .setInput(ReadingsInput.newBuilder().setMeasurements(gamma()))
                .setTableOnly(true)
                .build())
        .toBuilder()
        .clearFiles()
        .build();
  }

  DisplayState state(String displayId) {
    return client
        .fleet()
        .getDisplayState(GetDisplayStateRequest.newBuilder().setDisplayId(displayId).build());
  }

  DisplayState state(String displayId, double daysAgo) {
    return client
        .fleet()
        .getDisplayState(
            GetDisplayStateRequest.newBuilder()
                .setDisplayId(displayId)
                .setAt(daysAgo(daysAgo))
                .build());
  }

  VerifyHistoryResponse verify(String anchor) {
    return client
        .history()
        .verifyHistory(VerifyHistoryRequest.newBuilder().setAnchor(anchor).build());
  }

  @Override
  public void close() {
    central.close();
    local.close();
  }

  static MeasurementSet.Builder grays(UnaryOperator<Double> luminance) {
    MeasurementSet.Builder set =
        MeasurementSet.newBuilder()
            .setAmbient(Ambient.newBuilder().setIlluminanceLux(20).setReflectionCoefficient(0.005));
    for (int level = 0; level <= 255; level += 15) {
      set.addReadingsBuilder()
          .setDrive(gray(level / 255.0))
          .setLuminance(luminance.apply(level / 255.0));
    }
    return set;
  }
}
