package org.isolume.services.profile;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.services.common.Calls;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.ProfileGrpc;

/** Builds calibrations from readings. */
public final class ProfileService extends ProfileGrpc.ProfileImplBase {
  private static final int FORMAT_VERSION = 1;

  @Override
  public void buildCalibration(
      BuildCalibrationRequest request, StreamObserver<BuildCalibrationResponse> observer) {
    Calls.unary(observer, () -> build(request));
  }

  private static BuildCalibrationResponse build(BuildCalibrationRequest request)
      throws InvalidProtocolBufferException {
    CalibrationSettings settings = withDefaults(request.getSettings());
    Measurements measurements = MeasurementMessages.read(request.getInput());
    LuminanceGoal goal =
        new LuminanceGoal(
            settings.hasMaxLuminance() ? settings.getMaxLuminance() : null,
            settings.hasLuminanceRatio() ? settings.getLuminanceRatio() : null);
    GsdfCalibration calibration =
        GsdfCalibration.build(measurements, goal, settings.getBits(), settings.getPlainRounding());
    BuildCalibrationResponse.Builder reply =
        BuildCalibrationResponse.newBuilder()
            .setFormatVersion(FORMAT_VERSION)
            .setSoftwareVersion(Software.version())
            .setSettings(settings)
            .setMeasurements(MeasurementMessages.toMessage(measurements, request.getInput()))
            .addAllNotes(
                Conditions.notes(measurements, request.getInput().getMeasurements().getMeter()));
    describe(calibration, reply);
    VideoLut toLoad = calibration.table();
    if (!measurements.measuredThrough().isEmpty()) {
      toLoad = toLoad.followedBy(new VideoLut(measurements.measuredThrough()));
      reply.addNotes(
          "lut.csv goes in front of the video LUT that the readings were taken through; calibration.cal includes that LUT and replaces it.");
    }
    BuildCalibrationResponse record = reply.build();
    return reply
        .addFiles(
            OutputFiles.text("lut.csv", "text/csv", calibration.table().toCsv(settings.getBits())))
        .addFiles(OutputFiles.text("calibration.cal", "text/plain", toLoad.toCal()))
        .addFiles(
            OutputFiles.text(
                "calibration.json",
                "application/json",
                JsonFormat.printer().omittingInsignificantWhitespace().print(record)))
        .addAllFiles(
            OutputFiles.reports(
                "calibration",
                request.getReportFormatsList(),
                () -> CalibrationReport.of(record, calibration, measurements)))
        .build();
  }

  private static CalibrationSettings withDefaults(CalibrationSettings asked) {
    if (asked.getTarget() == CalibrationTarget.UNRECOGNIZED) {
      throw new BadInputException("This version does not know that target.");
    }
    return asked.toBuilder()
        .setTarget(CalibrationTarget.CALIBRATION_TARGET_GSDF)
        .setBits(asked.hasBits() ? asked.getBits() : 8)
        .build();
  }

  private static void describe(
      GsdfCalibration calibration, BuildCalibrationResponse.Builder reply) {
    double[] seen =
        calibration.expected().stream().mapToDouble(SeenReading::seenLuminance).toArray();
    reply
        .setMinLuminance(seen[0])
        .setMaxLuminance(seen[255])
        .setLuminanceRatio(seen[255] / seen[0])
        .setSubPixel(calibration.subPixel())
        .setDistinctLevels((int) Arrays.stream(seen).distinct().count())
        .addAllNotes(calibration.notes());
    GrayResponse.LEVEL_COUNTS.forEach(
        count ->
            reply.addExpectedErrors(
                MeasurementMessages.toMessage(calibration.expectedResponse(count))));
    GrayTracking tracking = GrayTracking.of(calibration.expected());
    if (tracking != null) {
      reply.setExpectedGrayTracking(tracking.fromWhite());
    }
    calibration
        .table()
        .entries()
        .forEach(drive -> reply.addTable(MeasurementMessages.toMessage(drive)));
  }
}
