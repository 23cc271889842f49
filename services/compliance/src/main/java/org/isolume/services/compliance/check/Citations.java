package org.isolume.services.compliance.check;

import java.util.List;
import java.util.stream.Collectors;
import org.isolume.v1.Limit;
import org.isolume.v1.Policy;
import org.isolume.v1.Trust;

/** What a report says of its policy. Who quoted each limit is left to {@code isolume policies}. */
final class Citations {
  private Citations() {}

  /** The policy, the standards that it cites, and how far its limits were checked. */
  static String of(Policy policy) {
    String standards =
        policy.getLimitsList().stream()
            .map(limit -> limit.getSource().replaceFirst(", as quoted .*", ""))
            .distinct()
            .collect(Collectors.joining("; "));
    List<String> trust = trustNote(policy);
    return "The limits of "
        + policy.getId()
        + " (version "
        + policy.getVersion()
        + ") are from "
        + standards
        + ". "
        + (trust.isEmpty() ? "All are marked as checked against the text." : trust.get(0));
  }

  /** One note, or none if every limit was checked. */
  static List<String> trustNote(Policy policy) {
    long checked = count(policy, Trust.CHECKED);
    return checked == policy.getLimitsCount()
        ? List.of()
        : List.of(
            (policy.getLimitsCount() - checked)
                + " of this policy's "
                + policy.getLimitsCount()
                + " limits were not checked against the standard's text ("
                + count(policy, Trust.SECOND_HAND)
                + " second-hand, "
                + count(policy, Trust.RECALLED)
                + " recalled), so this is no statement of conformance to it.");
  }

  private static long count(Policy policy, Trust trust) {
    return policy.getLimitsList().stream().map(Limit::getTrust).filter(trust::equals).count();
  }
}
