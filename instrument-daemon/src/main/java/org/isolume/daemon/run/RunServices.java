package org.isolume.daemon.run;

import io.grpc.Channel;
import org.isolume.core.calibration.VideoLut;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.Ambient;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;

/** A run's calls to the compliance and profile services. */
record RunServices(Channel channel, CheckRequest template, MeterIdentity meter) {
  /**
   * Checks synthetic readings first, to detect a mistyped policy or an unreachable server before
   * measuring.
   */
  CheckResponse dryRun(CalibrationTarget target) {
    MeasurementSet.Builder readings = MeasurementSet.newBuilder().setSource("rehearsal");
    for (int step = 0; step < 18; step++) {
      double level = step / 17.0;
      readings
          .addReadingsBuilder()
          .setDrive(DriveLevel.newBuilder().setRed(level).setGreen(level).setBlue(level))
          .setLuminance(100 + 100 * level);
    }
    return check(target, readings, false);
  }

  CheckResponse check(
      CalibrationTarget target, MeasurementSet.Builder readings, boolean withReports) {
    CheckRequest.Builder request = template.toBuilder().setTarget(target).setInput(input(readings));
    return ComplianceGrpc.newBlockingStub(channel)
        .check((withReports ? request : request.clearReportFormats()).build());
  }

  /** Builds only the table, which is quick. */
  VideoLut table(CalibrationSettings settings, MeasurementSet.Builder readings) {
    return new VideoLut(
        build(request(settings, readings).setTableOnly(true)).getTableList().stream()
            .map(VideoLuts::rgb)
            .toList());
  }

  BuildCalibrationResponse calibration(
      CalibrationSettings settings, MeasurementSet.Builder readings) {
    return build(request(settings, readings).addAllReportFormats(template.getReportFormatsList()));
  }

  /** Adds the meter, the geometry and the room light to readings that go to no service. */
  MeasurementSet withConditions(MeasurementSet.Builder readings) {
    ReadingsInput conditions = template.getInput();
    if (!conditions.getAmbient().equals(Ambient.getDefaultInstance())) {
      readings.setAmbient(conditions.getAmbient());
    }
    return readings.setMeter(meter).setGeometry(conditions.getGeometry()).build();
  }

  private BuildCalibrationRequest.Builder request(
      CalibrationSettings settings, MeasurementSet.Builder readings) {
    return BuildCalibrationRequest.newBuilder().setInput(input(readings)).setSettings(settings);
  }

  private BuildCalibrationResponse build(BuildCalibrationRequest.Builder request) {
    return ProfileGrpc.newBlockingStub(channel).buildCalibration(request.build());
  }

  private ReadingsInput input(MeasurementSet.Builder readings) {
    return template.getInput().toBuilder().setMeasurements(readings.setMeter(meter)).build();
  }
}
