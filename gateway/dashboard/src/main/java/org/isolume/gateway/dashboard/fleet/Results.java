package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.Timestamp;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Chart;
import org.isolume.gateway.dashboard.ui.Component.Columns;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UniformityResult;
import org.isolume.v1.Verdict;

/** The components of a verdict. Their figures are the result's own, never recomputed. */
public record Results(Services services) {
  public static Table tests(List<TestResult> tests) {
    return Table.of(
        List.of("Test", "Value", "Limit", "Result"),
        tests,
        test ->
            List.of(
                new Label(Labels.capitalize(test.getName())),
                new Label(
                    value(test),
                    test.hasIntervalLow() && test.hasIntervalHigh()
                        ? Text.format(
                            "95%%: %s to %s",
                            Text.number(test.getIntervalLow()), Text.number(test.getIntervalHigh()))
                        : ""),
                new Label(Labels.limit(test.getLimit())),
                outcome(test)),
        "The policy sets no limit on this.");
  }

  /** In full where rounding would make it look equal to its limit. */
  static String value(TestResult test) {
    if (!test.hasValue()) {
      return test.getStatus() == TestStatus.NOT_MEASURED ? Labels.NONE : "unbounded";
    }
    // What is left of zero after the arithmetic would be written with sixteen noughts.
    String rounded = Text.number(Math.abs(test.getValue()) < 1e-9 ? 0 : test.getValue());
    return test.getMargin() != 0 && rounded.equals(Text.number(test.getLimit().getValue()))
        ? String.valueOf(test.getValue())
        : rounded;
  }

  private static Badge outcome(TestResult test) {
    return switch (test.getStatus()) {
      case PASSED -> Labels.badge(Verdict.PASS, test.getMarginal());
      case FAILED -> Labels.badge(Verdict.FAIL, test.getMarginal());
      case ADVICE_NOT_MET -> new Badge(StatusStyle.MARGINAL, "Advice not met");
      default -> new Badge(StatusStyle.UNKNOWN, "Not measured");
    };
  }

  /** The request that gives this result again. */
  public static CheckRequest.Builder recheck(CheckResponse result, CalibrationTarget target) {
    return CheckRequest.newBuilder()
        .setInput(input(result))
        .setPolicy(result.getPolicy())
        .setTarget(
            target == CalibrationTarget.CALIBRATION_TARGET_CSDF
                ? target
                : CalibrationTarget.CALIBRATION_TARGET_GSDF);
  }

  public static ReadingsInput input(CheckResponse result) {
    return ReadingsInput.newBuilder().setMeasurements(result.getMeasurements()).build();
  }

  /** The first plots of the result's report. The rest of a page does not depend on them. */
  Component plots(CheckResponse result, CalibrationTarget target, int most) {
    try {
      return new Columns(
          services
              .compliance()
              .check(
                  recheck(result, target).addReportFormats(ReportFormat.REPORT_FORMAT_SVG).build())
              .getReportsList()
              .stream()
              .limit(most)
              .map(file -> new Chart(file.getContent().toStringUtf8()))
              .toList());
    } catch (StatusRuntimeException e) {
      return Banner.notice("The plots could not be drawn. " + HttpProblem.of(e).getMessage());
    }
  }

  /** Everything but the verdict itself. */
  public List<Component> details(CheckResponse result, CalibrationTarget target) {
    List<Component> components = new ArrayList<>();
    components.add(FigureTiles.of(result));
    components.add(new Card(result.getPolicy().getTitle(), tests(result.getTestsList())));
    components.add(plots(result, target, Integer.MAX_VALUE));
    if (result.getUniformityCount() > 0) {
      components.add(new Card("Uniformity", uniformity(result.getUniformityList())));
    }
    components.add(new Card("Conditions", conditions(result), new Notes(result.getNotesList())));
    return components;
  }

  private static Table uniformity(List<UniformityResult> levels) {
    return Table.of(
        List.of("Gray level", "Spots", "Highest to lowest", "From the median", "Colour (Δu′v′)"),
        levels,
        level ->
            List.of(
                new Label(Text.number(level.getLevel())),
                new Label(String.valueOf(level.getPoints())),
                new Label(Labels.percent(true, level.getMaxDeviationPercent())),
                new Label(Labels.percent(true, level.getDeviationFromMedianPercent())),
                new Label(Labels.figure(level.hasMaxColorDistance(), level.getMaxColorDistance()))),
        "");
  }

  private static Facts conditions(CheckResponse result) {
    MeasurementSet readings = result.getMeasurements();
    Ambient light = readings.getAmbient();
    MeterIdentity meter = readings.getMeter();
    return new Facts(
        new Fact(
            "Readings",
            Labels.joined(
                Labels.count(readings.getReadingsCount(), "reading"), readings.getSource())),
        new Fact("Meter", Labels.joined(Labels.meter(meter), Labels.key(readings.getGeometry()))),
        new Fact("Meter corrections", String.join(" ", meter.getCorrectionsList())),
        new Fact(
            "Room light",
            Labels.joined(
                lux(light).map(lux -> Text.number(lux) + " lux").orElse(""),
                light.hasReflectedLuminance()
                    ? Text.number(light.getReflectedLuminance()) + " cd/m² reflected"
                    : "")),
        new Fact("Judged by", "Isolume " + result.getSoftwareVersion()));
  }

  public static Optional<Double> lux(Ambient light) {
    if (light.hasIlluminanceLux()) {
      return Optional.of(light.getIlluminanceLux());
    }
    return light.getReflectionCoefficient() > 0
        ? Optional.of(light.getReflectedLuminance() / light.getReflectionCoefficient())
        : Optional.empty();
  }

  private static String coordinate(PatchReading reading, double value) {
    return reading.hasChromaticity() ? Text.format("%.4f", value) : Labels.NONE;
  }

  static Table readings(List<PatchReading> readings) {
    return Table.of(
        List.of("Drive (R, G, B of 255)", "Luminance as read (cd/m²)", "x", "y"),
        readings,
        reading ->
            List.of(
                new Label(
                    Text.format(
                        "%s, %s, %s",
                        Text.number(255 * reading.getDrive().getRed()),
                        Text.number(255 * reading.getDrive().getGreen()),
                        Text.number(255 * reading.getDrive().getBlue()))),
                new Label(Text.number(reading.getLuminance())),
                new Label(coordinate(reading, reading.getChromaticity().getX())),
                new Label(coordinate(reading, reading.getChromaticity().getY()))),
        "No readings yet.");
  }

  /** When a run ended, or began if it has not. */
  public static Timestamp timeOf(FleetRun run) {
    return run.hasFinishedAt() ? run.getFinishedAt() : run.getStartedAt();
  }
}
