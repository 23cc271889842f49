package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Block.Tone;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.GrayTrackingResult;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.VisualFinding;

/** What a report says of a display, of the occasion and of the figures, as names and values. */
public final class DisplayFacts {
  static final String NOT_RECORDED = "not recorded";

  private DisplayFacts() {}

  /** The meter's model and serial number, or empty. */
  public static String meter(MeasurementSet set) {
    MeterIdentity meter = set.getMeter();
    return (meter.getModel() + " " + meter.getSerialNumber()).strip()
        + (meter.getEmulated() ? " (emulated)" : "");
  }

  /** Such as "passed" or "FAILED". */
  public static Cell outcome(VisualFinding.Outcome outcome) {
    return switch (outcome) {
      case PASSED -> new Cell("passed", Tone.GOOD);
      case FAILED -> new Cell("FAILED", Tone.BAD);
      case UNCLEAR -> new Cell("unclear", Tone.CAUTION);
      default -> new Cell("not done", Tone.CAUTION);
    };
  }

  /** The occasion beside the display. What an auditor asks for is named even when it is missing. */
  static Block identity(MeasurementSet set) {
    DisplayDetails details = set.getDetails();
    List<Fact> occasion = new ArrayList<>();
    String date = details.getDate().replace('T', ' ');
    always(occasion, "Date", details.getDateProblem().isEmpty() ? date : "not understood");
    ifAny(occasion, "Occasion", details.getOccasion());
    always(occasion, "Tester", details.getTester());
    always(occasion, "Site", details.getSite());
    ifAny(occasion, "Room", details.getRoom());
    always(occasion, "Meter", meter(set));
    ifAny(occasion, "Meter calibrated", details.getMeterCalibrationDate());
    List<Fact> display = new ArrayList<>();
    always(display, "Model", details.getModel());
    always(display, "Serial number", details.getSerialNumber());
    ifAny(display, "Workstation", details.getWorkstation());
    ifAny(display, "Use", details.getUse());
    always(display, "Readings", set.getSource());
    return new Block.Columns(
        List.of(List.of(new Block.Facts(occasion)), List.of(new Block.Facts(display))));
  }

  /** Empty without black and white. */
  public static List<Fact> figures(CheckResponse reply) {
    if (!reply.hasLuminanceResponse()) {
      return List.of();
    }
    LuminanceResponse response = reply.getLuminanceResponse();
    List<Fact> facts = new ArrayList<>();
    facts.add(
        new Fact(
            "L′min and L′max",
            Text.number(response.getMinLuminance())
                + " and "
                + Text.number(response.getMaxLuminance())
                + " cd/m²"));
    facts.add(new Fact("Luminance ratio", Text.number(response.getLuminanceRatio())));
    String noRatio = reply.getMeasurements().hasAmbient() ? "unbounded" : "not measured";
    facts.add(
        new Fact(
            "Ambient ratio",
            response.hasAmbientRatio() ? Text.number(response.getAmbientRatio()) : noRatio));
    // A daemon may hold a result of release 0.1.0, which has neither.
    if (response.getTotalJnds() > 0) {
      facts.add(new Fact("Total JNDs", Text.format("%.1f", response.getTotalJnds())));
      facts.add(
          new Fact("Mean JNDs per level", Text.format("%.3f", response.getMeanJndsPerLevel())));
    }
    if (reply.hasGrayTracking()) {
      GrayTrackingResult tracking = reply.getGrayTracking();
      facts.add(
          new Fact(
              "White",
              Text.format(
                  "x %.4f, y %.4f", tracking.getWhite().getX(), tracking.getWhite().getY())));
      facts.add(
          new Fact(
              "Gray tracking (Δu′v′)",
              Text.format(
                  "%.4f (%.4f from D65)",
                  tracking.getMaxDistanceFromWhite(), tracking.getMaxDistanceFromD65())));
    }
    ifAny(
        facts,
        "Paired with",
        reply.getMeasurements().getPartnersList().stream()
            .map(other -> other.getName() + " (" + Text.number(other.getMaxLuminance()) + " cd/m²)")
            .collect(Collectors.joining(", ")));
    return facts;
  }

  /** The visual tests under a heading, or nothing. */
  public static List<Block> visualTests(CheckResponse reply) {
    List<List<Cell>> rows = new ArrayList<>();
    for (VisualFinding finding : reply.getVisualFindingsList()) {
      LabelledValue answer = finding.getAnswer();
      rows.add(
          List.of(
              Cell.of(answer.getLabel()),
              Cell.of(answer.getValue()),
              outcome(finding.getOutcome())));
    }
    return rows.isEmpty()
        ? List.of()
        : List.of(
            new Block.Heading("Visual tests"),
            new Block.Grid(List.of("Test", "Answer", "Result"), rows));
  }

  /** The sheet's other labelled values under a heading, or nothing. */
  static List<Block> others(CheckResponse reply) {
    Set<LabelledValue> visual =
        reply.getVisualFindingsList().stream()
            .map(VisualFinding::getAnswer)
            .collect(Collectors.toSet());
    List<Fact> facts =
        reply.getMeasurements().getDetails().getOthersList().stream()
            .filter(each -> !visual.contains(each) && !isOwnVerdict(each))
            .map(each -> new Fact(each.getLabel(), rounded(each.getValue())))
            .toList();
    return facts.isEmpty()
        ? List.of()
        : List.of(new Block.Heading("Also recorded"), new Block.Facts(facts));
  }

  /** A sheet's own "Pass" for one of its rows would read as a verdict of this report. */
  private static boolean isOwnVerdict(LabelledValue value) {
    return new Phrase(value.getLabel()).isExactly(Term.RESULT);
  }

  /** A formula's result is saved with all its digits, which the sheet does not show. */
  private static String rounded(String value) {
    return value.matches("-?\\d{1,9}\\.\\d{9,}") ? Text.number(Double.parseDouble(value)) : value;
  }

  private static void always(List<Fact> facts, String name, String value) {
    facts.add(new Fact(name, value.isEmpty() ? NOT_RECORDED : value));
  }

  private static void ifAny(List<Fact> facts, String name, String value) {
    if (!value.isEmpty()) {
      facts.add(new Fact(name, value));
    }
  }
}
