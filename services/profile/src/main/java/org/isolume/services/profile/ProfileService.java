package org.isolume.services.profile;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.grpc.stub.StreamObserver;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.profile.Link;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.targets.EightBitLink;
import org.isolume.core.targets.Target;
import org.isolume.services.common.Calls;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ProfileKind;
import org.isolume.v1.RebuildCalibrationRequest;
import org.jspecify.annotations.Nullable;

/** The Profile gRPC service, which builds calibrations from readings. */
public final class ProfileService extends ProfileGrpc.ProfileImplBase {
  private static final int FORMAT_VERSION = 1;

  @Override
  public void buildCalibration(
      BuildCalibrationRequest request, StreamObserver<BuildCalibrationResponse> observer) {
    Calls.unary(observer, () -> build(request));
  }

  @Override
  public void rebuildCalibration(
      RebuildCalibrationRequest request, StreamObserver<BuildCalibrationResponse> observer) {
    Calls.unary(observer, () -> build(Relighting.request(request)));
  }

  private static BuildCalibrationResponse build(BuildCalibrationRequest request)
      throws InvalidProtocolBufferException {
    CalibrationSettings settings = ProfileSettings.withDefaults(request.getSettings());
    Measurements measurements =
        request.getMoreInputsList().stream()
            .map(MeasurementMessages::read)
            .reduce(MeasurementMessages.read(request.getInput()), Rounds::join);
    Set<String> notes =
        new LinkedHashSet<>(
            Conditions.notes(measurements, request.getInput().getMeasurements().getMeter()));
    DisplayEstimate estimate = DisplayEstimate.of(measurements, settings);
    Fit fit = ProfileSettings.isPlainGsdf(settings) ? null : Fit.inColor(estimate, settings);
    GsdfCalibration calibration =
        fit != null && (settings.hasWhitePoint() || ProfileSettings.target(settings) == Target.SRGB)
            ? fit.table(settings.getBits())
            : estimate.table(settings);
    notes.addAll(estimate.clipping().notes());
    notes.addAll(calibration.notes());
    boolean bare = measurements.measuredThrough().isEmpty();
    VideoLut measuredThrough =
        bare ? VideoLut.IDENTITY : new VideoLut(measurements.measuredThrough());
    VideoLut toLoad = bare ? calibration.table() : calibration.table().followedBy(measuredThrough);
    if (!bare) {
      notes.add(
          "lut.csv and the profiles go in front of the video LUT that the readings were taken through; calibration.cal includes that LUT and replaces it.");
    }
    BuildCalibrationResponse.Builder reply =
        BuildCalibrationResponse.newBuilder()
            .setFormatVersion(FORMAT_VERSION)
            .setSoftwareVersion(Software.version())
            .setSettings(settings)
            .setMeasurements(MeasurementMessages.toMessage(measurements, request.getInput()));
    describe(calibration, reply);
    DisplayModel model = estimate.model();
    notes.addAll(fit != null ? fit.notes() : model != null ? model.notes() : List.of());
    int grid = ProfileSettings.linkGrid(settings);
    UnaryOperator<Link> tabulating =
        link ->
            settings.getLinkForBits() && model != null
                ? EightBitLink.of(link, calibration.table(), model, grid)
                : link.tabulated(grid);
    Function<Fit, ProfileSet> writing =
        fitted -> ProfileSet.of(fitted, settings, measuredThrough, toLoad, tabulating);
    ProfileSet profiles =
        request.getTableOnly()
            ? null
            : fit != null ? writing.apply(fit) : gsdfProfiles(estimate, settings, writing, notes);
    if (ProfileSettings.target(settings) != Target.SRGB) {
      reply.setPrediction(
          Predictions.of(
              estimate.uncertain(),
              settings,
              calibration.table().entries(),
              profiles == null ? null : profiles.link()));
    }
    if (profiles != null) {
      reply.setQuality(profiles.quality()).getSettingsBuilder().setProfileKind(profiles.kind());
      notes.addAll(advice(settings));
    }
    BuildCalibrationResponse record = reply.addAllNotes(notes).build();
    return reply
        .addFiles(
            OutputFiles.text("lut.csv", "text/csv", calibration.table().toCsv(settings.getBits())))
        .addFiles(OutputFiles.text("calibration.cal", "text/plain", toLoad.toCal()))
        .addAllFiles(profiles == null ? List.of() : profiles.files())
        .addFiles(
            OutputFiles.text(
                "calibration.json",
                "application/json",
                JsonFormat.printer().omittingInsignificantWhitespace().print(record)))
        .addAllFiles(
            OutputFiles.reports(
                "calibration",
                request.getReportFormatsList(),
                () ->
                    CalibrationReport.of(
                        record,
                        calibration,
                        measurements,
                        profiles == null ? List.of() : profiles.plots().get())))
        .build();
  }

  /** The best profiles that the readings allow. A good table is never refused for want of them. */
  private static @Nullable ProfileSet gsdfProfiles(
      DisplayEstimate estimate,
      CalibrationSettings settings,
      Function<Fit, ProfileSet> writing,
      Set<String> notes) {
    if (settings.getProfileKind() != ProfileKind.PROFILE_KIND_MONOCHROME) {
      try {
        Fit fit = Fit.inColor(estimate, settings);
        ProfileSet profiles = writing.apply(fit);
        notes.addAll(fit.notes());
        return profiles;
      } catch (BadInputException | IllegalArgumentException | ArithmeticException e) {
        if (settings.getProfileKind() != ProfileKind.PROFILE_KIND_UNSPECIFIED) {
          throw e;
        }
        notes.add(
            "display.icc and target.icc are monochrome, since the readings do not describe the display's colours. "
                + e.getMessage());
      }
    }
    try {
      return writing.apply(Fit.onGray(estimate, settings));
    } catch (BadInputException e) {
      notes.add("No profiles were written. " + e.getMessage());
      return null;
    }
  }

  private static List<String> advice(CalibrationSettings settings) {
    return switch (ProfileSettings.target(settings)) {
      case GSDF ->
          List.of("Use lut.csv or link.icc, not both. The GSDF makes no claim about colour steps.");
      case CSDF ->
          List.of(
              "The CSDF is in link.icc, link.cube and the pair of profiles. lut.csv and calibration.cal hold only its grays: do not load them as well.",
              settings.getLinkForBits()
                  ? "link.icc and link.cube are made for output that is rounded to 8 bits. For deeper output, build them with more bits."
                  : "link.icc and link.cube are not rounded to a bit depth. For output that is rounded to 8 bits, give --bits 8.",
              "The ICC gives notice that the CSDF may be covered by a patent of Barco N.V. (White Paper 44, section 10).");
      case SRGB ->
          List.of(
              "sRGB is in link.icc, link.cube and the pair of profiles, clipped to the display's gamut. lut.csv and calibration.cal hold only its grays: do not load them as well. It is not for reading grayscale images.");
    };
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
        .setDistinctLevels((int) Arrays.stream(seen).distinct().count());
    if (ProfileSettings.target(reply.getSettings()) != Target.SRGB) {
      GrayResponse.LEVEL_COUNTS.forEach(
          count ->
              reply.addExpectedErrors(
                  MeasurementMessages.toMessage(calibration.expectedResponse(count))));
    }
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
