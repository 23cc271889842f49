package org.isolume.services.common;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isolume.v1.Limit;
import org.isolume.v1.Policy;

/**
 * The uses that a new fleet starts with, each with its policy and the words by which a sheet may
 * state it. They stand in the order in which they count if a sheet states several.
 */
public enum Uses {
  MAMMOGRAPHY(
      "tg270-mammography", "mamm?o|mamma|breast|tomosynth|\\bmg\\b|\\bdbt\\b|マンモ|乳腺|유방|маммо"),
  PATHOLOGY("isolume-pathology", "(histo)?path?olog|病理"),
  DIAGNOSTIC("tg18-primary", "diagnos|primar|befund|reporting"),
  MODALITY("tg270-modality", "modalit|acquisition"),
  REVIEW("tg18-secondary", "review|secondar"),
  OFFICE("tg270-ehr", "office|\\behr\\b");

  private final String policyId;
  private final Pattern words;

  Uses(String policyId, String words) {
    this.policyId = policyId;
    // A word may end a compound, as in "Screeningmammographie", but not follow a negation.
    this.words =
        Pattern.compile("(?<!\\b(?:non|not|no|not for|except|ohne|keine|sans) ?)(?:" + words + ")");
  }

  /** The use that some words state, such as "Diagnostic (mammography)". */
  public static Optional<Uses> statedIn(String text) {
    String plain =
        Normalizer.normalize(
            Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFKD)
                .replaceAll("[\\u0300-\\u036f]", "")
                .replaceAll("[\\s_-]+", " "),
            Normalizer.Form.NFC);
    return Arrays.stream(values()).filter(use -> use.words.matcher(plain).find()).findFirst();
  }

  /** Whether the first policy has a binding limit that does not follow from those of the second. */
  public static boolean asksMore(Policy policy, Policy than) {
    return policy.getLimitsList().stream()
        .filter(limit -> !limit.getAdvisory())
        .anyMatch(limit -> than.getLimitsList().stream().noneMatch(other -> implies(other, limit)));
  }

  /** Its name in a fleet. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String policyId() {
    return policyId;
  }

  private static boolean implies(Limit one, Limit other) {
    if (one.getAdvisory()
        || one.getMetric() != other.getMetric()
        || one.getUniformityFormula() != other.getUniformityFormula()
        || Limits.isFloor(one) != Limits.isFloor(other)) {
      return false;
    }
    return one.getValue() == other.getValue()
        ? one.getComparison() == other.getComparison()
        : Limits.isFloor(one) == (one.getValue() > other.getValue());
  }
}
