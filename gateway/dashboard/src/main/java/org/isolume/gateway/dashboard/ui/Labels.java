package org.isolume.gateway.dashboard.ui;

import com.google.common.base.CaseFormat;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Limit;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.Verdict;

/** The text for enums and messages on pages and in reports. */
public final class Labels {
  /** Stands where there is no value. */
  public static final String NONE = "–";

  public static final Badge VOID = new Badge(StatusStyle.PLAIN, "Void");

  private Labels() {}

  /** A constant in an address or a form: ROLE_VIEWER is "viewer". */
  public static String key(Enum<?> constant) {
    String prefix =
        CaseFormat.UPPER_CAMEL.to(
            CaseFormat.UPPER_UNDERSCORE, constant.getDeclaringClass().getSimpleName());
    return constant
        .name()
        .replaceFirst("^" + prefix + "_", "")
        .replace('_', '-')
        .toLowerCase(Locale.ROOT);
  }

  /** A constant for people: DAILY_CHECK is "Daily check". */
  public static String of(Enum<?> constant) {
    String key = key(constant);
    return switch (key) {
      case "gsdf", "csdf", "lut" -> key.toUpperCase(Locale.ROOT);
      case "srgb" -> "sRGB";
      case "video-lut" -> "Video LUT";
      case "color" -> "Colour";
      case "unspecified" -> constant instanceof CalibrationTarget ? "GSDF" : NONE;
      default -> capitalize(key.replace('-', ' '));
    };
  }

  /** A name such as sRGB keeps its small letter. */
  public static String capitalize(String text) {
    return text.isEmpty() || text.matches("(?s)\\p{Ll}\\p{Lu}.*")
        ? text
        : text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  /** Those that are not empty, with dots between them. */
  public static String joined(String... parts) {
    return Arrays.stream(parts).filter(part -> !part.isBlank()).collect(Collectors.joining(" · "));
  }

  public static String count(long count, String noun) {
    return Text.format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  public static String figure(boolean measured, double value) {
    return measured ? Text.number(value) : NONE;
  }

  public static String percent(boolean measured, double value) {
    return measured ? Text.format("%.1f%%", value) : NONE;
  }

  public static String model(FleetDisplay display) {
    return joined(
        (display.getManufacturer() + " " + display.getModel()).strip(),
        display.getEmulated() ? "emulated" : "");
  }

  public static String place(FleetWorkstation workstation) {
    return joined(workstation.getSiteName(), workstation.getRoomName());
  }

  public static String meter(MeterIdentity meter) {
    return joined(meter.getModel(), meter.getSerialNumber(), meter.getEmulated() ? "emulated" : "");
  }

  public static String reasons(DisplayState state) {
    return state.getReasonsList().stream().map(ReasonCauses::text).collect(Collectors.joining(" "));
  }

  /** Whether the day of its next test says anything. A failed display needs its repair first. */
  public static boolean awaitsNextTest(DisplayState state) {
    return state.getStatus() != DisplayState.Status.FAILED;
  }

  public static String limit(Limit limit) {
    String sign =
        switch (limit.getComparison()) {
          case AT_LEAST -> "at least ";
          case AT_MOST -> "at most ";
          case ABOVE -> "above ";
          default -> "below ";
        };
    return sign + Text.number(limit.getValue()) + (limit.getAdvisory() ? " (advised)" : "");
  }

  public static Badge badge(DisplayState.Status status) {
    StatusStyle style =
        switch (status) {
          case COMPLIANT -> StatusStyle.COMPLIANT;
          case MARGINAL -> StatusStyle.MARGINAL;
          case FAILED -> StatusStyle.FAILED;
          case OVERDUE -> StatusStyle.OVERDUE;
          default -> StatusStyle.UNKNOWN;
        };
    return new Badge(style, of(status));
  }

  public static Badge badge(Verdict verdict, boolean marginal) {
    StatusStyle style =
        switch (verdict) {
          case PASS -> marginal ? StatusStyle.MARGINAL : StatusStyle.COMPLIANT;
          case FAIL -> StatusStyle.FAILED;
          default -> StatusStyle.UNKNOWN;
        };
    return new Badge(style, of(verdict) + (marginal ? " (marginal)" : ""));
  }

  public static Badge badge(FleetRun run) {
    if (!run.getVoidReason().isEmpty()) {
      return VOID;
    }
    return switch (run.getStatus()) {
      case RUNNING -> new Badge(StatusStyle.PLAIN, "Running");
      case ABORTED ->
          run.getVerdict() == Verdict.FAIL
              ? new Badge(StatusStyle.FAILED, "Fail (aborted)")
              : new Badge(StatusStyle.UNKNOWN, "Aborted");
      default -> badge(run.getVerdict(), run.getCautionsCount() > 0);
    };
  }

  public static Badge passed(boolean passed) {
    return badge(passed ? Verdict.PASS : Verdict.FAIL, false);
  }
}
