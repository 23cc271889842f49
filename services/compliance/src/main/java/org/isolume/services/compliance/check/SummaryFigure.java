package org.isolume.services.compliance.check;

import java.util.List;
import java.util.OptionalDouble;
import org.isolume.core.Text;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UniformityResult;

/** The figures by which several displays are compared in one table. */
public enum SummaryFigure {
  MAX_LUMINANCE("L′max (cd/m²)", 1),
  MIN_LUMINANCE("L′min (cd/m²)", 2),
  LUMINANCE_RATIO("Ratio", 0),
  AMBIENT_RATIO("Ambient ratio", 2),
  CONTRAST_ERROR("Contrast error (%)", 2),
  LUMINANCE_UNIFORMITY("Uniformity (%)", 1),
  LUMINANCE_MATCHING("Matching (%)", 1);

  private final String header;
  private final int decimals;

  SummaryFigure(String header, int decimals) {
    this.header = header;
    this.decimals = decimals;
  }

  public String header() {
    return header;
  }

  public int decimals() {
    return decimals;
  }

  /** The value that was judged or, where the policy has no such limit, the one that was found. */
  public OptionalDouble value(CheckResponse reply) {
    OptionalDouble judged =
        tests(reply).stream().filter(TestResult::hasValue).mapToDouble(TestResult::getValue).max();
    if (judged.isPresent()) {
      return judged;
    }
    LuminanceResponse found = reply.getLuminanceResponse();
    boolean ends = reply.hasLuminanceResponse();
    return switch (this) {
      case MAX_LUMINANCE -> optional(ends, found.getMaxLuminance());
      case MIN_LUMINANCE -> optional(ends, found.getMinLuminance());
      case LUMINANCE_RATIO -> optional(ends, found.getLuminanceRatio());
      case AMBIENT_RATIO -> optional(found.hasAmbientRatio(), found.getAmbientRatio());
      case CONTRAST_ERROR ->
          optional(found.hasMaxContrastErrorPercent(), found.getMaxContrastErrorPercent());
      case LUMINANCE_UNIFORMITY ->
          reply.getUniformityList().stream()
              .mapToDouble(UniformityResult::getMaxDeviationPercent)
              .max();
      case LUMINANCE_MATCHING -> OptionalDouble.empty();
    };
  }

  /** The value as text, in the tone of its worst test. */
  public Cell cell(CheckResponse reply) {
    List<TestStatus> results = tests(reply).stream().map(TestResult::getStatus).toList();
    boolean failed = results.contains(TestStatus.FAILED);
    OptionalDouble value = value(reply);
    String absent = failed ? "unbounded" : "-";
    return new Cell(
        value.isPresent() ? Text.format("%." + decimals + "f", value.getAsDouble()) : absent,
        failed
            ? Tone.BAD
            : results.contains(TestStatus.ADVICE_NOT_MET) ? Tone.CAUTION : Tone.PLAIN);
  }

  private List<TestResult> tests(CheckResponse reply) {
    Metric metric = Metric.valueOf(name());
    return reply.getTestsList().stream()
        .filter(test -> test.getLimit().getMetric() == metric)
        .toList();
  }

  /** A figure that a reply may lack. */
  public static OptionalDouble optional(boolean present, double value) {
    return present ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
