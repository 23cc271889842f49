package org.isolume.services.fleet.evidence;

import com.google.common.collect.Sets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LightRange;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding;

/**
 * What Compliance makes of one test's readings, under one policy and in one light.
 *
 * @param result without the readings, the notes and the steps
 * @param inDoubt something in the readings was not understood, and could have been a failure
 * @param settled a limit that it meets was met, whatever its other limits show
 */
public record JudgedTest(CheckResponse result, boolean inDoubt, boolean settled) {
  /** The limits without which a test has no verdict. */
  static final Set<Metric> RESPONSE =
      Sets.immutableEnumSet(
          Metric.CONTRAST_ERROR,
          Metric.JND_STEP_ERROR,
          Metric.COLOR_STEP_ERROR,
          Metric.MEAN_COLOR_ERROR,
          Metric.MAX_COLOR_ERROR,
          Metric.STAIN_COLOR_ERROR,
          Metric.SRGB_COVERAGE);

  static JudgedTest of(CheckResponse result) {
    MeasurementSet readings = result.getMeasurements();
    List<TestResult> binding = binding(result);
    boolean partial =
        binding.stream()
                .anyMatch(
                    test ->
                        test.getStatus() == TestStatus.NOT_MEASURED
                            && RESPONSE.contains(test.getLimit().getMetric()))
            || binding.stream().noneMatch(test -> test.getStatus() == TestStatus.PASSED);
    boolean inDoubt =
        readings.getUnsettledCount() > 0
            || (result.getVerdict() == Verdict.INCOMPLETE && !partial)
            || result.getVisualFindingsList().stream()
                .anyMatch(finding -> finding.getOutcome() == VisualFinding.Outcome.UNCLEAR);
    // Compliance weighs repeats and other meanings of a file only where it would otherwise pass.
    boolean weighed =
        result.getVerdict() == Verdict.PASS
            || (!readings.getUnlabelledRepeats() && readings.getAlternativesCount() == 0);
    CheckResponse.Builder slim =
        CheckResponse.newBuilder()
            .setVerdict(result.getVerdict())
            .setSummary(result.getSummary())
            .setMarginal(result.getMarginal())
            .addAllTests(binding)
            .addAllAdvice(NextSteps.of(result))
            .addAllVisualFindings(result.getVisualFindingsList())
            .setPolicy(Policy.newBuilder().setId(result.getPolicy().getId()));
    if (result.hasRoomLight()) {
      slim.setRoomLight(result.getRoomLight());
    }
    return new JudgedTest(slim.build(), inDoubt, !inDoubt && weighed);
  }

  /** Readings that Compliance refuses as they now stand. */
  static JudgedTest refused(String why) {
    return new JudgedTest(
        CheckResponse.newBuilder().setVerdict(Verdict.INCOMPLETE).setSummary(why).build(),
        true,
        false);
  }

  /** Why a pass is narrow. Empty if it is not. */
  public static List<String> cautions(CheckResponse result, UsePolicy policy) {
    List<String> cautions =
        binding(result).stream().flatMap(test -> caution(test, policy).stream()).toList();
    return result.getMarginal() && cautions.isEmpty()
        ? List.of("The meter's uncertainty could have turned the verdict.")
        : cautions;
  }

  /** Why a limit that is met is met narrowly, if it is. */
  public static Optional<String> caution(TestResult test, UsePolicy policy) {
    if (test.getMarginal()) {
      return Optional.of(figure(test) + ", which is within the meter's uncertainty.");
    }
    // A gamut can only lose what its limit leaves of 100%.
    double limit = Math.abs(test.getLimit().getValue());
    double scale = test.getLimit().getMetric() == Metric.SRGB_COVERAGE ? 100 - limit : limit;
    return test.hasMargin() && test.getMargin() < scale * policy.getMarginalPercent() / 100
        ? Optional.of(figure(test) + ".")
        : Optional.empty();
  }

  /** Such as "Luminance ratio is 255 against a limit of 250". */
  public static String figure(TestResult test) {
    return test.getName()
        + (test.hasValue() ? " is " + Text.number(test.getValue()) : " has no bound")
        + " against a limit of "
        + Text.number(test.getLimit().getValue());
  }

  /** Whether every limit that it measured holds in this reflected light, in cd/m². */
  boolean holdsIn(double reflected) {
    LightRange range = result.getRoomLight();
    return result.getVerdict() == Verdict.PASS
        && result.hasRoomLight()
        && reflected >= range.getMinReflectedLuminance()
        && (!range.hasMaxReflectedLuminance() || reflected <= range.getMaxReflectedLuminance());
  }

  private static List<TestResult> binding(CheckResponse result) {
    return result.getTestsList().stream().filter(test -> !test.getLimit().getAdvisory()).toList();
  }
}
