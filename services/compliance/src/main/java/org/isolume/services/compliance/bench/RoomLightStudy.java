package org.isolume.services.compliance.bench;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.report.Block;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.core.roomlight.DeviationMap;
import org.isolume.core.roomlight.LightRules;
import org.isolume.core.roomlight.LightSpan;
import org.isolume.core.roomlight.RelitGrays;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.compliance.check.LightMessages;
import org.isolume.services.compliance.check.LightTables;
import org.isolume.v1.LevelsLightRange;
import org.isolume.v1.PerfectDisplay;
import org.isolume.v1.StudyRoomLightRequest;
import org.isolume.v1.StudyRoomLightResponse;
import org.jspecify.annotations.Nullable;

/**
 * A study of the room light that one display tolerates: its ranges, the rules of thumb and a map.
 */
final class RoomLightStudy {
  private RoomLightStudy() {}

  static StudyRoomLightResponse of(StudyRoomLightRequest request) {
    double limit = BenchService.limitPercent(request.hasLimitPercent(), request.getLimitPercent());
    double ratio =
        request.hasMinLuminanceRatio()
            ? request.getMinLuminanceRatio()
            : limit <= LightMessages.PRIMARY_LIMIT ? 250 : 100;
    if (!(ratio > 1 && ratio <= 1e6)) {
      throw new BadInputException(
          "The luminance ratio must be above 1 and at most 1000000, not "
              + Text.number(ratio)
              + ".");
    }
    Measurements measurements =
        request.hasPerfect()
            ? perfect(request.getPerfect())
            : MeasurementMessages.read(request.getInput());
    RoomLight light = inLux(measurements.roomLight());
    double reflection = Objects.requireNonNull(light.reflectionCoefficient());
    GrayAssessment gray = GrayAssessment.of(measurements);
    RelitGrays grays = new RelitGrays(gray, light.reflectedLuminance());
    StudyRoomLightResponse.Builder reply =
        StudyRoomLightResponse.newBuilder()
            .addAllNotes(
                Conditions.notes(measurements, request.getInput().getMeasurements().getMeter()))
            .addAllNotes(gray.notes());
    LightSpan tg18 = null;
    for (int levels : grays.levelCounts()) {
      LightSpan span =
          grays.where(each -> 100 * grays.response(levels, each).maxContrastError() <= limit);
      LevelsLightRange.Builder range = reply.addRangesBuilder().setLevels(levels);
      if (span != null) {
        range.setRange(LightMessages.range(span, reflection, each -> "contrast error"));
      }
      tg18 = levels == 18 ? span : tg18;
    }
    LightRules rules =
        new LightRules(
            grays.black(), grays.white(), reflection, light.reflectedLuminance() / reflection);
    reply.addAllRules(LightMessages.rules(rules, tg18, limit, ratio));
    reply.addNotes(
        rules.equationsApply()
            ? "Greene's equations take the present light to be the one that the display was calibrated in."
            : "Greene's equations are left out: they were fitted for Rd from 0.0017 to 0.02, and up to 300 lux.");
    DeviationMap map = new DeviationMap(grays.black(), grays.white(), reflection);
    for (int lux = 0; lux <= DeviationMap.MAX_CALIBRATION_LUX; lux += DeviationMap.STEP_LUX) {
      DoubleUnaryOperator deviation = map.from(lux);
      for (int change = -Math.min(lux, DeviationMap.MAX_CHANGE_LUX);
          change <= DeviationMap.MAX_CHANGE_LUX;
          change += DeviationMap.STEP_LUX) {
        reply
            .addMapBuilder()
            .setCalibrationLux(lux)
            .setChangeLux(change)
            .setContrastErrorPercent(100 * deviation.applyAsDouble(change));
      }
    }
    reply.addNotes(
        "The map is for a display with this black and white that is calibrated exactly, at 256 levels.");
    return reply
        .addAllReports(
            OutputFiles.reports(
                "room-light",
                request.getReportFormatsList(),
                () ->
                    new Report(
                        "Room light",
                        measurements.source(),
                        List.of(
                            new Block.Table(
                                List.of(
                                    "Levels",
                                    "The contrast error is within " + Text.number(limit) + "% in"),
                                reply.getRangesList().stream()
                                    .map(
                                        range ->
                                            Block.Row.of(
                                                String.valueOf(range.getLevels()),
                                                LightTables.words(range.getRange())))
                                    .toList()),
                            LightTables.rules(reply.getRulesList()),
                            curve(grays, rules, limit),
                            map.plot(limit / 100),
                            new Block.Notes(reply.getNotesList())))))
        .build();
  }

  private static Plot curve(RelitGrays grays, LightRules rules, double limit) {
    double most =
        Math.min(
            2 * rules.calibrationLux() + 100,
            (Gsdf.MAX_LUMINANCE - 1 - grays.white()) / rules.reflection());
    return new Plot(
        "This display in other light",
        Plot.Axis.linear("Illuminance (lux)"),
        Plot.Axis.linear("Contrast error (%)"),
        List.of(Plot.Band.level("within " + Text.number(limit) + "%", 0, most, 0, limit)),
        grays.levelCounts().stream()
            .map(
                levels ->
                    new Plot.Series(
                        levels + " levels",
                        levels == 18 ? Plot.MEASURED : levels == 52 ? Plot.CYAN : Plot.MAGENTA,
                        Plot.Style.LINE,
                        IntStream.rangeClosed(0, 130)
                            .mapToDouble(i -> most * i / 130)
                            .mapToObj(
                                lux ->
                                    new Plot.Point(
                                        lux,
                                        100
                                            * grays
                                                .response(levels, lux * rules.reflection())
                                                .maxContrastError()))
                            .toList()))
            .toList());
  }

  private static RoomLight inLux(@Nullable RoomLight light) {
    if (light == null || light.reflectionCoefficient() == null) {
      throw new BadInputException(
          "Give the room's light and the screen's reflection coefficient: --lux and --reflection.");
    }
    return light;
  }

  private static Measurements perfect(PerfectDisplay display) {
    double black = display.getMinLuminance();
    double white = display.getMaxLuminance();
    if (!(black >= 0 && white >= 2 * black + 1)) {
      throw new BadInputException(
          "A display from "
              + Text.number(black)
              + " to "
              + Text.number(white)
              + " cd/m² has no range of grays.");
    }
    RoomLight light = inLux(MeasurementMessages.roomLight(display.getAmbient(), null));
    double reflection = Objects.requireNonNull(light.reflectionCoefficient());
    double[] own =
        new DeviationMap(black, white, reflection)
            .ownLight(light.reflectedLuminance() / reflection);
    return Measurements.contact(
            "a perfect display from " + Text.number(black) + " to " + Text.number(white) + " cd/m²",
            IntStream.range(0, 256)
                .mapToObj(i -> new Reading(Rgb.gray(i / 255.0), own[i], null, i + 1))
                .toList())
        .withRoomLight(light);
  }
}
