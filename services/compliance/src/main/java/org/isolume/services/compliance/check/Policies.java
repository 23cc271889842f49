package org.isolume.services.compliance.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.ListPoliciesResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.Trust;

/**
 * The built-in policies, and the validation of users' own.
 *
 * <p>Fleets, daemons and results keep whole copies of a policy and send them back, so every version
 * that was ever released stays valid. An ID alone means the newest.
 */
public final class Policies {
  /** The newest version of each built-in policy. */
  public static final List<Policy> BUILT_IN = load("policies.json");

  static final List<Policy> SUPERSEDED = load("superseded-policies.json");

  private static final String DEFAULT = "tg18-primary";
  private static final int MAX_LIMITS = 100;

  private Policies() {}

  /**
   * The request's policy.
   *
   * @throws BadInputException if there is none of that ID, or it is not valid
   */
  public static Policy chosenBy(CheckRequest request) {
    if (request.hasPolicy()) {
      return validated(request.getPolicy());
    }
    boolean srgb = request.getTarget() == CalibrationTarget.CALIBRATION_TARGET_SRGB;
    String usual = srgb ? ColorAccuracyTests.POLICY : DEFAULT;
    return builtIn(request.getPolicyId().isEmpty() ? usual : request.getPolicyId());
  }

  static Policy builtIn(String id) {
    return BUILT_IN.stream()
        .filter(policy -> policy.getId().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "There is no policy " + Text.quote(id) + ". 'isolume policies' lists them."));
  }

  /** Adds White Paper 44's limit on the colour sweeps, unless the policy has one of its own. */
  static Policy withColorLimit(Policy policy, boolean binding) {
    if (policy.getLimitsList().stream()
        .anyMatch(
            limit ->
                limit.getMetric() == Metric.COLOR_STEP_ERROR
                    && !(binding && limit.getAdvisory()))) {
      return policy;
    }
    Policy.Builder extended =
        policy.toBuilder()
            .addLimits(
                Limit.newBuilder()
                    .setMetric(Metric.COLOR_STEP_ERROR)
                    .setComparison(Comparison.AT_MOST)
                    .setValue(100 * ColorSweeps.TOLERANCE)
                    .setAdvisory(!binding)
                    .setSource("ICC White Paper 44, 7.2")
                    .setTrust(Trust.CHECKED));
    return (binding ? extended.setId(policy.getId() + ".csdf") : extended).build();
  }

  private static Policy validated(Policy policy) {
    String name = "The policy " + Text.quote(policy.getId());
    if (!policy.getId().matches("[a-z0-9][a-z0-9.-]{0,63}") || policy.getVersion() < 1) {
      throw new BadInputException(
          name
              + " needs an id of lower-case letters, digits, dots and hyphens, and a version from 1.");
    }
    List<Policy> versions =
        Stream.concat(BUILT_IN.stream(), SUPERSEDED.stream())
            .filter(own -> own.getId().equals(policy.getId()))
            .toList();
    // A result's copy has the advisory colour limit if sweeps were measured.
    if (!versions.isEmpty()
        && versions.stream()
            .noneMatch(own -> own.equals(policy) || withColorLimit(own, false).equals(policy))) {
      throw new BadInputException(
          name + " differs from the built-in one of that name. Give it an id of its own.");
    }
    if (policy.getLimitsCount() > MAX_LIMITS
        || policy.getLimitsList().stream().allMatch(Limit::getAdvisory)) {
      throw new BadInputException(
          name + " needs a limit that is not advisory, and may have " + MAX_LIMITS + " at most.");
    }
    for (int i = 0; i < policy.getLimitsCount(); i++) {
      Limit limit = policy.getLimits(i);
      if (limit.getMetric() == Metric.METRIC_UNSPECIFIED
          || limit.getMetric() == Metric.UNRECOGNIZED
          || limit.getComparison() == Comparison.COMPARISON_UNSPECIFIED
          || limit.getComparison() == Comparison.UNRECOGNIZED
          || limit.getTrust() == Trust.TRUST_UNSPECIFIED
          || limit.getTrust() == Trust.UNRECOGNIZED
          || !limit.hasValue()
          || !Double.isFinite(limit.getValue())
          || limit.getSource().isBlank()) {
        throw new BadInputException(
            name
                + ", limit "
                + (i + 1)
                + ": a metric, a comparison, a value, a source and a trust mark are all needed.");
      }
      if (limit.getUniformityFormula() == Limit.UniformityFormula.UNRECOGNIZED
          || (limit.getUniformityFormulaValue() != 0
              && limit.getMetric() != Metric.LUMINANCE_UNIFORMITY)) {
        throw new BadInputException(
            name
                + ", limit "
                + (i + 1)
                + ": a uniformityFormula is EXTREMES or FROM_MEDIAN, and is for LUMINANCE_UNIFORMITY only.");
      }
    }
    return policy;
  }

  private static List<Policy> load(String resource) {
    try (InputStream in = Objects.requireNonNull(Policies.class.getResourceAsStream(resource))) {
      ListPoliciesResponse.Builder list = ListPoliciesResponse.newBuilder();
      JsonFormat.parser().merge(new String(in.readAllBytes(), UTF_8), list);
      return list.build().getPoliciesList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
