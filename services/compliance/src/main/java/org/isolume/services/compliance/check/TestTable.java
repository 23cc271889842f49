package org.isolume.services.compliance.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Row;
import org.isolume.core.report.Block.Tone;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;

/** Limits and results in words, for the report and the terminal alike. */
public final class TestTable {
  private TestTable() {}

  public static Block.Table of(List<TestResult> tests) {
    boolean intervals = tests.stream().anyMatch(TestResult::hasIntervalLow);
    return new Block.Table(
        intervals
            ? List.of("Test", "Value", "95% interval", "Limit", "Margin", "Result")
            : List.of("Test", "Value", "Limit", "Margin", "Result"),
        tests.stream().map(test -> intervals ? withInterval(row(test), test) : row(test)).toList());
  }

  /** The colour of a verdict. */
  public static Tone tone(CheckResponse reply) {
    return switch (reply.getVerdict()) {
      case PASS -> reply.getMarginal() ? Tone.CAUTION : Tone.GOOD;
      case FAIL -> Tone.BAD;
      default -> Tone.CAUTION;
    };
  }

  /** Returns the verdict as text, such as "PASS" or "FAIL (marginal)". */
  public static String verdict(CheckResponse reply) {
    return reply.getVerdict() + (reply.getMarginal() ? " (marginal)" : "");
  }

  /** The verdict of each display in a file. */
  public static Block.Table verdicts(List<CheckResponse> displays) {
    return new Block.Table(
        List.of("Display", "Verdict"),
        displays.stream()
            .map(each -> new Row(tone(each), List.of(each.getName(), verdict(each))))
            .toList());
  }

  /** Where each limit comes from, and how far it can be trusted. */
  public static Block.Table sources(List<Limit> limits) {
    return new Block.Table(
        List.of("Test", "Limit", "Trust", "Source"),
        limits.stream()
            .map(
                limit ->
                    Row.of(name(limit.getMetric()), limit(limit), trust(limit), limit.getSource()))
            .toList());
  }

  static String name(Metric metric) {
    return switch (metric) {
      case MIN_LUMINANCE -> "L′min (cd/m²)";
      case MAX_LUMINANCE -> "L′max (cd/m²)";
      case LUMINANCE_RATIO -> "luminance ratio";
      case AMBIENT_RATIO -> "ambient ratio";
      case CONTRAST_ERROR -> "contrast error (%, 18 levels)";
      case JND_STEP_ERROR -> "JND step error (%, 18 levels)";
      case GRAY_TRACKING -> "gray tracking (Δu′v′)";
      case WHITE_POINT -> "white point (Δu′v′ from D65)";
      case ILLUMINANCE -> "illuminance (lux)";
      case LUMINANCE_UNIFORMITY -> "luminance uniformity (%)";
      case COLOR_UNIFORMITY -> "colour uniformity (Δu′v′)";
      case LUMINANCE_MATCHING -> "luminance between displays (%)";
      case COLOR_MATCHING -> "colour between displays (Δu′v′)";
      case COLOR_STEP_ERROR -> "colour step error (%, 18 levels)";
      case MEAN_COLOR_ERROR -> "mean colour error (ΔE00)";
      case MAX_COLOR_ERROR -> "worst colour error (ΔE00)";
      case STAIN_COLOR_ERROR -> "worst stain error (ΔE00)";
      case SRGB_COVERAGE -> "sRGB gamut covered (%)";
      case METRIC_UNSPECIFIED, UNRECOGNIZED -> "unknown";
    };
  }

  private static Row row(TestResult test) {
    boolean measured = test.getStatus() != TestStatus.NOT_MEASURED;
    String value = test.hasValue() ? value(test) : measured ? "unbounded" : "-";
    String margin =
        test.hasMargin() ? (test.getMargin() > 0 ? "+" : "") + Text.number(test.getMargin()) : "-";
    Row result =
        switch (test.getStatus()) {
          case PASSED -> new Row(Tone.GOOD, List.of("passed"));
          case FAILED -> new Row(Tone.BAD, List.of("FAILED"));
          case ADVICE_NOT_MET -> new Row(Tone.CAUTION, List.of("advice not met"));
          default -> new Row(Tone.CAUTION, List.of("not measured"));
        };
    return new Row(
        result.tone(),
        List.of(test.getName(), value, limit(test.getLimit()), margin, result.cells().get(0)));
  }

  private static Row withInterval(Row row, TestResult test) {
    List<String> cells = new ArrayList<>(row.cells());
    String high =
        test.hasIntervalHigh() ? " to " + Text.number(test.getIntervalHigh()) : " or more";
    cells.add(2, test.hasIntervalLow() ? Text.number(test.getIntervalLow()) + high : "-");
    if (!test.getMarginal()) {
      return new Row(row.tone(), cells);
    }
    cells.add(cells.remove(cells.size() - 1) + ", marginal");
    return new Row(row.tone() == Tone.GOOD ? Tone.CAUTION : row.tone(), cells);
  }

  /**
   * Formats a test's value, with more than four digits where it would otherwise look equal to its
   * limit.
   */
  private static String value(TestResult test) {
    // No meter resolves the sixth decimal of a colour distance or a ratio.
    String rounded =
        Text.number(
            Math.abs(test.getValue()) < 0.01
                ? Math.rint(1e5 * test.getValue()) / 1e5
                : test.getValue());
    return test.getMargin() != 0 && rounded.equals(Text.number(test.getLimit().getValue()))
        ? new BigDecimal(test.getValue(), new MathContext(8)).stripTrailingZeros().toPlainString()
        : rounded;
  }

  /** Such as "≤ 10" or "≥ 350 advised". */
  public static String limit(Limit limit) {
    String sign =
        switch (limit.getComparison()) {
          case AT_LEAST -> "≥ ";
          case AT_MOST -> "≤ ";
          case ABOVE -> "> ";
          case BELOW -> "< ";
          case COMPARISON_UNSPECIFIED, UNRECOGNIZED -> "? ";
        };
    return sign + Text.number(limit.getValue()) + (limit.getAdvisory() ? " advised" : "");
  }

  private static String trust(Limit limit) {
    return switch (limit.getTrust()) {
      case CHECKED -> "checked against the text";
      case ISOLUME_OWN -> "Isolume's own";
      case SECOND_HAND -> "second-hand";
      default -> "recalled, not verified";
    };
  }
}
