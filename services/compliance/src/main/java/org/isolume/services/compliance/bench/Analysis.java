package org.isolume.services.compliance.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.PrimaryStability;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.JndIntervals;
import org.isolume.core.qa.JndRange;
import org.isolume.core.report.Block;
import org.isolume.core.report.Report;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.AnalyzeRequest;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.CieXy;
import org.isolume.v1.PrimaryStabilityResult;
import org.isolume.v1.ReadingsInput;
import org.jspecify.annotations.Nullable;

/** The analysis of a display's ramps: primary stability, JND counts, FIT and LUM. */
final class Analysis {
  private static final int MAX_OTHERS = 32;

  private final AnalyzeResponse.Builder reply = AnalyzeResponse.newBuilder();
  private final List<String> notes = new ArrayList<>();
  private final List<Block> grayBlocks = new ArrayList<>();

  private Analysis() {}

  static AnalyzeResponse of(AnalyzeRequest request) {
    if (request.getOthersCount() > MAX_OTHERS) {
      throw new BadInputException("At most " + MAX_OTHERS + " other displays can be compared.");
    }
    return new Analysis().run(request);
  }

  private AnalyzeResponse run(AnalyzeRequest request) {
    ReadingsInput input =
        request.hasInput() || !request.hasCalibration()
            ? request.getInput()
            : ReadingsInput.newBuilder()
                .setMeasurements(request.getCalibration().getMeasurements())
                .build();
    Measurements measurements = MeasurementMessages.read(input);
    notes.addAll(Conditions.notes(measurements, input.getMeasurements().getMeter()));
    PrimaryStability stability = PrimaryStability.measured(measurements, notes);
    String source = measurements.source();
    if (request.hasCalibration()) {
      if (stability != null) {
        reply.addOthers(toMessage(source + ", uncalibrated", stability));
      }
      source += ", calibrated";
      stability = calibrated(measurements, CalibrationInUse.of(request.getCalibration()));
    } else if (stability == null || Ramp.toward(Rgb.WHITE, measurements).steps().size() > 5) {
      grays(Ramp.gray(measurements).requireRising());
    }
    if (stability == null) {
      notes.add(
          "Primary stability needs red, green and blue ramps from black to full, each read in colour at nine levels or more.");
    } else {
      reply.setPrimaryStability(toMessage(source, stability));
    }
    for (ReadingsInput other : request.getOthersList()) {
      Measurements readings = MeasurementMessages.read(other);
      PrimaryStability found = PrimaryStability.measured(readings, notes);
      if (found == null) {
        throw new BadInputException(
            readings.source()
                + ": it has no red, green and blue ramps in colour, so it has no place on the ABC-AUC plane.");
      }
      reply.addOthers(toMessage(readings.source(), found));
    }
    reply.addAllNotes(notes.stream().distinct().toList());
    String subtitle = source;
    return reply
        .addAllReports(
            OutputFiles.reports(
                "analysis",
                request.getReportFormatsList(),
                () ->
                    new Report(
                        "Display analysis",
                        subtitle,
                        Stream.of(
                                StabilityReport.of(reply.build()),
                                grayBlocks,
                                List.<Block>of(new Block.Notes(reply.getNotesList())))
                            .flatMap(List::stream)
                            .toList())))
        .build();
  }

  private @Nullable PrimaryStability calibrated(
      Measurements measurements, CalibrationInUse calibration) {
    Display model = CalibrationInUse.model(measurements, notes);
    Display display = pixel -> model.show(calibration.loaded().apply(pixel));
    boolean inColor = model instanceof DisplayModel;
    notes.add(
        "The calibrated display is a model fitted to the readings. To measure it instead, analyze readings taken through the calibration.");
    grays(
        new Ramp(
            measurements.source(),
            IntStream.range(0, 256)
                .mapToObj(
                    level -> {
                      Rgb pixel = Rgb.gray(level / 255.0);
                      Xyz light = display.show(pixel);
                      return new SeenReading(pixel, light.y(), inColor ? light : null, level + 1);
                    })
                .toList()));
    return inColor ? PrimaryStability.of(display, notes) : null;
  }

  private void grays(Ramp grays) {
    double[] everyLevel = grays.luminances();
    if (everyLevel.length < 256) {
      notes.add(
          "Realized JNDs are counted on 256 levels interpolated between the "
              + everyLevel.length
              + " that were measured, which hides any level that the display repeats.");
      everyLevel =
          IntStream.range(0, 256)
              .mapToDouble(level -> level / 255.0)
              .map(ToneCurve.through(grays.levels(), everyLevel)::at)
              .toArray();
    }
    JndRange range = JndRange.of(everyLevel);
    JndIntervals intervals = new JndIntervals(grays.levels(), grays.luminances());
    reply
        .setConformance(FitAndLums.toMessage(intervals))
        .getJndsBuilder()
        .setTheoretical(range.theoretical())
        .setRealized(range.realized());
    List<Block.Fact> facts = new ArrayList<>(FitAndLums.facts(reply.getConformance()));
    facts.add(
        new Block.Fact(
            "JNDs", range.realized() + " realized, of " + range.theoretical() + " in theory"));
    GrayTracking tracking = GrayTracking.of(grays.steps());
    if (tracking != null) {
      reply.setGrayTracking(MeasurementMessages.toMessage(tracking));
      facts.add(
          new Block.Fact(
              "Gray tracking (Δu′v′)",
              Text.format(
                  "%.4f from its own white, %.4f from D65",
                  tracking.fromWhite(), tracking.fromD65())));
    }
    grayBlocks.addAll(
        List.of(new Block.Heading("Grays"), new Block.Facts(facts), intervals.plot(255)));
  }

  private static PrimaryStabilityResult toMessage(String source, PrimaryStability stability) {
    PrimaryStabilityResult.Builder result =
        PrimaryStabilityResult.newBuilder()
            .setSource(source)
            .setAuc(stability.auc())
            .setAbc(stability.abc())
            .addAllRed(stability.curve(0))
            .addAllGreen(stability.curve(1))
            .addAllBlue(stability.curve(2));
    for (int level : PrimaryStability.GAMUT_LEVELS) {
      List<CieXy> corners =
          stability.gamut(level).stream().map(MeasurementMessages::toMessage).toList();
      result
          .addGamutsBuilder()
          .setLevel(level)
          .setRed(corners.get(0))
          .setGreen(corners.get(1))
          .setBlue(corners.get(2))
          .setAreaShare(stability.areaShare(level));
    }
    return result.build();
  }
}
