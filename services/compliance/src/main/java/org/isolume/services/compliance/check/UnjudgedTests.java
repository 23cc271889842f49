package org.isolume.services.compliance.check;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.Policy;
import org.isolume.v1.VisualFinding;
import org.jspecify.annotations.Nullable;

/**
 * What a policy's standard asks for and its limits do not cover. A policy belongs to the standard
 * that its ID begins with, so the list also holds for the earlier versions that a fleet keeps. Like
 * the limits, it is second-hand or recalled.
 */
public final class UnjudgedTests {
  /**
   * @param label matches the label of a sheet's visual test that stands for this one
   * @param metric the limit that judges it, in a policy that has one
   */
  private record Requirement(String name, @Nullable Pattern label, @Nullable Metric metric) {
    boolean isCovered(Policy policy, List<VisualFinding> findings) {
      return policy.getLimitsList().stream().anyMatch(limit -> limit.getMetric() == metric)
          || findings.stream().anyMatch(this::isAnsweredBy);
    }

    private boolean isAnsweredBy(VisualFinding finding) {
      return label != null
          && (finding.getOutcome() == VisualFinding.Outcome.PASSED
              || finding.getOutcome() == VisualFinding.Outcome.FAILED)
          && label.matcher(finding.getAnswer().getLabel()).find();
    }
  }

  private record Standard(String idPrefix, String name, List<Requirement> requirements) {}

  private static final Requirement OVERALL =
      byEye("overall image quality", "overall quality|\\b(oiq|[sp]qc|tg.?18.?qc)\\b");
  private static final Requirement RESOLUTION = byEye("resolution", "resolution|\\bcx\\b");
  private static final Requirement NOISE = byEye("noise", "noise|\\bafc\\b");
  private static final Requirement PIXEL_FAULTS =
      byEye("pixel faults", "pixel (fault|defect)|(dead|stuck|bad|faulty) pixel|pixelfehler");
  private static final Requirement ILLUMINANCE =
      new Requirement("the room's illuminance", null, Metric.ILLUMINANCE);
  private static final Requirement WHITE_POINT =
      new Requirement("white point", null, Metric.WHITE_POINT);
  private static final Requirement DRIFT = other("change of L′max from its baseline");

  private static final List<Standard> STANDARDS =
      List.of(
          new Standard(
              "tg18-",
              "AAPM TG18",
              List.of(
                  OVERALL,
                  RESOLUTION,
                  NOISE,
                  byEye("specular reflection", "specular|free of reflections"),
                  byEye("diffuse reflection by eye", "diffuse|tg.?18.?ad\\b"),
                  byEye("geometric distortion", "distortion|geometr"),
                  byEye("veiling glare", "veiling"),
                  other("viewing angle"),
                  DRIFT)),
          new Standard(
              "tg270-",
              "AAPM TG270",
              List.of(
                  OVERALL,
                  RESOLUTION,
                  NOISE,
                  byEye("uniformity by eye", "evenness|visual.*uniform"),
                  byEye("temporal response", "temporal"),
                  new Requirement("luminance response", null, Metric.CONTRAST_ERROR),
                  WHITE_POINT,
                  new Requirement("gray tracking", null, Metric.GRAY_TRACKING),
                  ILLUMINANCE)),
          new Standard(
              "acr-",
              "the ACR-AAPM-SIIM standard",
              List.of(
                  OVERALL,
                  new Requirement("luminance uniformity", null, Metric.LUMINANCE_UNIFORMITY),
                  WHITE_POINT,
                  ILLUMINANCE,
                  other("pixel pitch"),
                  other("bit depth"))),
          new Standard(
              "din6868-157-",
              "DIN 6868-157",
              List.of(
                  OVERALL,
                  PIXEL_FAULTS,
                  ILLUMINANCE,
                  other("matrix size"),
                  other("black level against the room's light"),
                  other("constancy against the acceptance test"))),
          new Standard(
              "jesra-",
              "JESRA X-0093",
              List.of(OVERALL, byEye("artefacts", "art[ei]fact"), other("matrix size"), DRIFT)),
          new Standard(
              "ranzcr-mammography",
              "RANZCR",
              List.of(other("matrix size"), other("pixel pitch"), other("bit depth"))),
          new Standard("ranzcr-", "RANZCR", List.of(other("matrix size"), other("bit depth"))));

  private UnjudgedTests() {}

  /** Their names, less those that a sheet's visual tests answer. */
  public static List<String> of(Policy policy, List<VisualFinding> findings) {
    return standardOf(policy).stream()
        .flatMap(standard -> standard.requirements().stream())
        .filter(requirement -> !requirement.isCovered(policy, findings))
        .map(Requirement::name)
        .toList();
  }

  /** A sentence that lists them, or none. */
  public static List<String> note(Policy policy, List<VisualFinding> findings) {
    return sentence(policy, of(policy, findings));
  }

  /** The same for those that any of the displays under this policy lacks. */
  static List<String> noteForAll(Policy policy, List<CheckResponse> displays) {
    return sentence(
        policy,
        displays.stream()
            .filter(each -> each.getPolicy().equals(policy))
            .flatMap(each -> of(policy, each.getVisualFindingsList()).stream())
            .distinct()
            .toList());
  }

  private static List<String> sentence(Policy policy, List<String> names) {
    return standardOf(policy).filter(standard -> !names.isEmpty()).stream()
        .map(
            standard ->
                "Not measured, though "
                    + standard.name()
                    + " also asks for them: "
                    + String.join(", ", names)
                    + ".")
        .toList();
  }

  static void describe(CheckResponse.Builder reply) {
    reply
        .addAllUnjudgedTests(of(reply.getPolicy(), reply.getVisualFindingsList()))
        .addAllNotes(note(reply.getPolicy(), reply.getVisualFindingsList()));
  }

  private static Optional<Standard> standardOf(Policy policy) {
    return STANDARDS.stream()
        .filter(each -> policy.getId().startsWith(each.idPrefix()))
        .findFirst();
  }

  private static Requirement byEye(String name, String label) {
    return new Requirement(name, Pattern.compile(label, Pattern.CASE_INSENSITIVE), null);
  }

  private static Requirement other(String name) {
    return new Requirement(name, null, null);
  }
}
