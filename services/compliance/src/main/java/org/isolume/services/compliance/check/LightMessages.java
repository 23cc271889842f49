package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import org.isolume.core.Text;
import org.isolume.core.roomlight.LightRules;
import org.isolume.core.roomlight.LightSpan;
import org.isolume.v1.LightRange;
import org.isolume.v1.LightRule;
import org.jspecify.annotations.Nullable;

/** Converts ranges and rules of room light to protobuf messages. */
public final class LightMessages {
  /** The contrast error, in percent, that TG18 allows a primary display. */
  public static final double PRIMARY_LIMIT = 10;

  private static final double JUST_BEYOND = 1e-6;

  private LightMessages() {}

  /**
   * @param failing names the test that fails in a light
   */
  public static LightRange range(
      LightSpan span, @Nullable Double reflection, DoubleFunction<String> failing) {
    LightRange.Builder range = LightRange.newBuilder().setMinReflectedLuminance(span.min());
    if (span.min() > 0) {
      range.setMinSetBy(failing.apply(Math.max(0, span.min() * (1 - JUST_BEYOND) - JUST_BEYOND)));
    }
    if (Double.isFinite(span.max())) {
      range
          .setMaxReflectedLuminance(span.max())
          .setMaxSetBy(failing.apply(span.max() * (1 + JUST_BEYOND) + JUST_BEYOND));
    }
    if (reflection != null) {
      range.setMinLux(span.min() / reflection);
      if (range.hasMaxReflectedLuminance()) {
        range.setMaxLux(span.max() / reflection);
      }
    }
    return range.build();
  }

  /**
   * @param ratio the floor on the luminance ratio; none unless it is above 1
   */
  public static List<LightRule> rules(
      LightRules rules, @Nullable LightSpan contrast, double limitPercent, double ratio) {
    List<LightRule.Builder> all = new ArrayList<>();
    if (contrast != null && Double.isFinite(contrast.max())) {
      all.add(
          rule(
              "contrast",
              "These readings, within " + Text.number(limitPercent) + "%",
              contrast.max() / rules.reflection()));
    }
    if (rules.equationsApply()) {
      all.add(
          rule("equation-3", "Greene's equation 3 (primary displays)", rules.primaryEquation()));
      all.add(
          rule(
              "equation-4", "Greene's equation 4 (secondary displays)", rules.secondaryEquation()));
    }
    all.add(rule("quarter-black", "TG18's 0.25 Lmin/Rd", rules.quarterOfBlack()));
    if (ratio > 1) {
      all.add(
          rule(
              "luminance-ratio",
              "A luminance ratio of " + Text.number(ratio),
              rules.ratioFloor(ratio)));
    }
    String otherClass = limitPercent <= PRIMARY_LIMIT ? "equation-4" : "equation-3";
    all.stream()
        .filter(rule -> !rule.getId().equals(otherClass))
        .min(Comparator.comparingDouble(LightRule.Builder::getMaxLux))
        .ifPresent(rule -> rule.setBinds(true));
    return all.stream().map(LightRule.Builder::build).toList();
  }

  private static LightRule.Builder rule(String id, String name, double maxLux) {
    return LightRule.newBuilder().setId(id).setName(name).setMaxLux(maxLux);
  }
}
