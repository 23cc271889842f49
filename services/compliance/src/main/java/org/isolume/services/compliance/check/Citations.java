package org.isolume.services.compliance.check;

import java.util.ArrayList;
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
        + (trust.isEmpty()
            ? "All are marked as checked against the text."
            : String.join(" ", trust));
  }

  /** A note on the limits that were not checked, and one on Isolume's own, where there are any. */
  static List<String> trustNote(Policy policy) {
    long own = count(policy, Trust.ISOLUME_OWN);
    long unchecked = policy.getLimitsCount() - count(policy, Trust.CHECKED) - own;
    String ofAll = " of this policy's " + policy.getLimitsCount() + " limits ";
    List<String> notes = new ArrayList<>();
    if (unchecked > 0) {
      notes.add(
          unchecked
              + ofAll
              + "were not checked against the standard's text ("
              + count(policy, Trust.SECOND_HAND)
              + " second-hand, "
              + count(policy, Trust.RECALLED)
              + " recalled), so this is no statement of conformance to it.");
    }
    if (own > 0) {
      notes.add(own + ofAll + "are Isolume's own: no standard sets them.");
    }
    return notes;
  }

  private static long count(Policy policy, Trust trust) {
    return policy.getLimitsList().stream().map(Limit::getTrust).filter(trust::equals).count();
  }
}
