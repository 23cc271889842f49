package org.isolume.services.fleet.audit;

import com.google.protobuf.Timestamp;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Report;
import org.isolume.rpc.internal.ReasonCauses;
import org.isolume.v1.AuditReport;
import org.isolume.v1.AuditSignOff;
import org.isolume.v1.AuditedDisplay;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.AuditedMeter;
import org.isolume.v1.AuditedTests;
import org.isolume.v1.DisplayState;
import org.isolume.v1.DisplayState.Aspect;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.MeterCalibration;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.StateReason;
import org.isolume.v1.UnfitPeriod;

/** Lays an audit report out for people. */
final class AuditDocument {
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("uuuu-MM-dd", Locale.ENGLISH);
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ENGLISH);
  private static final List<Aspect> KINDS =
      List.of(Aspect.LUMINANCE_RESPONSE, Aspect.VISUAL_TEST, Aspect.UNIFORMITY, Aspect.ROOM_LIGHT);

  private static final int ABRIDGED_DISPLAYS = 30;

  private final GetAuditReportResponse reply;
  private final int limit;
  private final AuditReport audit;
  private final List<AuditedDisplay> displays;
  private final List<Block> blocks = new ArrayList<>();

  /** A page or a terminal gets only the first displays of each list, and a document gets all. */
  AuditDocument(GetAuditReportResponse reply, ReportFormat format) {
    this.reply = reply;
    limit =
        format == ReportFormat.REPORT_FORMAT_HTML_BODY || format == ReportFormat.REPORT_FORMAT_TEXT
            ? ABRIDGED_DISPLAYS
            : Integer.MAX_VALUE;
    audit = reply.getReport();
    displays = audit.getDisplaysList();
  }

  Report report() {
    summary();
    if (!displays.isEmpty()) {
      tests();
      unresolved();
      voided();
      meters();
    }
    proof();
    // These two run to hundreds of pages for a large fleet.
    if (!displays.isEmpty()) {
      eachDisplay();
      failures();
    }
    return new Report(
        "Audit report",
        (audit.getSiteId().isEmpty() ? "The whole fleet" : audit.getSiteName())
            + " · "
            + audit.getFirstDay()
            + " to "
            + audit.getLastDay(),
        blocks);
  }

  static String name(Aspect aspect) {
    return switch (aspect) {
      case LUMINANCE_RESPONSE -> "Luminance";
      case VISUAL_TEST -> "Visual";
      case UNIFORMITY -> "Uniformity";
      default -> "Room light";
    };
  }

  static String reasons(UnfitPeriod period) {
    return period.getReasonsList().stream()
        .map(StateReason::getText)
        .collect(Collectors.joining(" "));
  }

  static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private void summary() {
    long fit = displays.stream().filter(display -> display.getUnfitPeriodsCount() == 0).count();
    long unresolved = displays.stream().filter(display -> unresolved(display).isPresent()).count();
    int switchedOff = total(AuditedDisplay::getDaysSwitchedOff);
    blocks.add(
        displays.isEmpty()
            ? new Block.Banner(
                Tone.CAUTION, "No display was in use", "There is no record of any in this period.")
            : new Block.Banner(
                unresolved > 0 ? Tone.BAD : fit < displays.size() ? Tone.CAUTION : Tone.GOOD,
                Text.format(
                    "%,d of %,d displays were fit to read on %s",
                    fit, displays.size(), switchedOff == 0 ? "throughout" : "while switched on"),
                Text.format(
                        "Not fit on %,d of %,d display-days",
                        total(AuditedDisplay::getDaysNotFit), total(AuditedDisplay::getDaysInUse))
                    + (switchedOff == 0
                        ? ""
                        : Text.format(", %,d of them only by being switched off", switchedOff))
                    + Text.format(". Still not fit at the end: %,d. ", unresolved)
                    + (reply.getSignOffsList().stream().anyMatch(this::isOfThisContent)
                        ? "Signed off."
                        : "Not signed off.")));
    if (audit.hasCutShortAt()) {
      blocks.add(
          new Block.Paragraph(
              "The period is not over. This report ends on "
                  + minute(audit.getCutShortAt())
                  + "."));
    }
    long emulated = displays.stream().filter(AuditedDisplay::getEmulated).count();
    if (emulated > 0) {
      blocks.add(
          new Block.Paragraph(
              Text.format(
                  "EMULATED: the readings of %,d of these displays come from an emulator, not from light.",
                  emulated)));
    }
  }

  private List<Aspect> kinds() {
    return KINDS.stream()
        .filter(kind -> displays.stream().anyMatch(display -> tests(display, kind).isPresent()))
        .toList();
  }

  private void tests() {
    blocks.add(new Block.Heading("Tests due and done"));
    blocks.add(
        new Block.Grid(
            List.of(
                "Test", "Due", "Done", "Failed", "Displays with too few", "Display-days overdue"),
            kinds().stream().map(this::totals).toList()));
    blocks.add(
        new Block.Paragraph(
            "Due is the fewest tests that would have kept a display in date, given its last test before the period. A day counts as not fit if the display was failed, overdue or unknown for any part of it."));
  }

  private void unresolved() {
    List<List<Cell>> rows = new ArrayList<>();
    for (AuditedDisplay display :
        section("Still not fit at the end", each -> unresolved(each).isPresent())) {
      UnfitPeriod period = unresolved(display).orElseThrow();
      rows.add(
          List.of(
              Cell.of(display.getName()),
              Cell.of(display.getPlace()),
              Cell.of(format(period.getStartedAt(), DAY)),
              status(period.getStatus()),
              Cell.of(
                  period.getReasonsList().stream()
                      .map(ReasonCauses::text)
                      .collect(Collectors.joining(" ")))));
    }
    blocks.add(grid(List.of("Display", "Place", "Since", "State", "Why"), rows));
  }

  private static Optional<UnfitPeriod> unresolved(AuditedDisplay display) {
    return display.getUnfitPeriodsList().stream()
        .filter(period -> period.getOutcome() == UnfitPeriod.Outcome.UNRESOLVED)
        .findFirst();
  }

  private void eachDisplay() {
    List<Aspect> kinds = kinds();
    List<String> header = new ArrayList<>(List.of("Display", "Place", "Use"));
    kinds.forEach(kind -> header.add(name(kind) + " done / due"));
    header.addAll(List.of("Days not fit / in use", "At the end"));
    List<AuditedDisplay> shown = section("Each display", each -> true);
    blocks.add(new Block.Grid(header, shown.stream().map(display -> row(display, kinds)).toList()));
  }

  /** Begins a section, and returns the displays that it lists. Says so if those are not all. */
  private List<AuditedDisplay> section(String heading, Predicate<AuditedDisplay> concerned) {
    blocks.add(new Block.Heading(heading));
    List<AuditedDisplay> all = displays.stream().filter(concerned).toList();
    if (all.size() <= limit) {
      return all;
    }
    blocks.add(
        new Block.Paragraph(
            Text.format(
                "Of %,d displays, these %,d had the most days not fit. The PDF and the CSV file have them all.",
                all.size(), limit)));
    return all.stream()
        .sorted(Comparator.comparingInt(each -> each.getDaysSwitchedOff() - each.getDaysNotFit()))
        .limit(limit)
        .toList();
  }

  private List<Cell> totals(Aspect kind) {
    List<AuditedTests> all =
        displays.stream().flatMap(display -> tests(display, kind).stream()).toList();
    return List.of(
        Cell.of(name(kind)),
        count(all.stream().mapToInt(AuditedTests::getDue).sum(), Tone.PLAIN),
        count(all.stream().mapToInt(AuditedTests::getDone).sum(), Tone.PLAIN),
        count(all.stream().mapToInt(AuditedTests::getFailed).sum(), Tone.BAD),
        count(all.stream().filter(tests -> tests.getDone() < tests.getDue()).count(), Tone.CAUTION),
        count(all.stream().mapToInt(AuditedTests::getDaysOverdue).sum(), Tone.CAUTION));
  }

  private static List<Cell> row(AuditedDisplay display, List<Aspect> kinds) {
    List<Cell> cells =
        new ArrayList<>(
            List.of(
                Cell.of(display.getName()),
                Cell.of(display.getPlace()),
                Cell.of(display.getUse())));
    for (Aspect kind : kinds) {
      cells.add(
          tests(display, kind)
              .map(
                  tests ->
                      new Cell(
                          tests.getDone() + " / " + (tests.getDue() == 0 ? "–" : tests.getDue()),
                          tests.getDone() < tests.getDue() || tests.getDaysOverdue() > 0
                              ? Tone.CAUTION
                              : Tone.PLAIN))
              .orElse(Cell.of("–")));
    }
    cells.add(
        new Cell(
            display.getDaysNotFit() + " / " + display.getDaysInUse(),
            display.getUnfitPeriodsCount() > 0 ? Tone.CAUTION : Tone.PLAIN));
    cells.add(status(display.getLastStatus()));
    return cells;
  }

  private void failures() {
    List<List<Cell>> rows = new ArrayList<>();
    section("Times not fit to read on, and what was done", each -> each.getUnfitPeriodsCount() > 0)
        .forEach(
            display ->
                display
                    .getUnfitPeriodsList()
                    .forEach(period -> rows.addAll(steps(display, period))));
    blocks.add(grid(List.of("Display", "When", "State", "What happened"), rows));
  }

  /**
   * A row for its beginning, one for each thing that was done, and one for its end unless the last
   * thing ended it. Each names the display, since a page may begin with any.
   */
  private List<List<Cell>> steps(AuditedDisplay display, UnfitPeriod period) {
    List<List<Cell>> rows = new ArrayList<>();
    rows.add(
        step(display, minute(period.getStartedAt()), status(period.getStatus()), reasons(period)));
    if (period.getEarlierActions() > 0) {
      rows.add(
          step(
              display,
              "",
              Cell.of(""),
              period.getEarlierActions() + " earlier steps are in its history."));
    }
    List<AuditedEvent> actions = new ArrayList<>(period.getActionsList());
    String ending = actions.isEmpty() ? "No action is on record." : "";
    if (!actions.isEmpty()
        && actions.get(actions.size() - 1).getOccurredAt().equals(period.getEndedAt())) {
      ending = text(actions.remove(actions.size() - 1));
    }
    actions.forEach(action -> rows.add(step(display, when(action), Cell.of(""), text(action))));
    Cell outcome =
        switch (period.getOutcome()) {
          case FIT_AGAIN -> new Cell("fit again", Tone.GOOD);
          case LEFT -> Cell.of("retired or moved");
          default -> new Cell("unresolved", Tone.BAD);
        };
    rows.add(step(display, minute(period.getEndedAt()), outcome, ending));
    return rows;
  }

  private static String text(AuditedEvent action) {
    return action.getText() + " (" + action.getBy() + ")";
  }

  private static List<Cell> step(AuditedDisplay display, String when, Cell state, String text) {
    return List.of(Cell.of(display.getName()), Cell.of(when), state, Cell.of(text));
  }

  private void voided() {
    List<AuditedDisplay> shown = section("Voided records", each -> each.getVoidedCount() > 0);
    blocks.add(
        grid(
            List.of("Display", "When", "Record", "Voided by"),
            shown.stream()
                .flatMap(
                    display ->
                        display.getVoidedList().stream()
                            .map(
                                event ->
                                    Stream.of(
                                            display.getName(),
                                            when(event),
                                            event.getText(),
                                            event.getBy())
                                        .map(Cell::of)
                                        .toList()))
                .toList()));
  }

  private void meters() {
    blocks.add(new Block.Heading("Meters and their certificates"));
    blocks.add(
        grid(
            List.of("Meter", "Certificate", "Calibrated", "Due", "Tests", "Tests past due"),
            audit.getMetersList().stream().map(this::row).toList()));
  }

  private List<Cell> row(AuditedMeter used) {
    MeterCalibration calibration = used.getCalibration();
    return List.of(
        Cell.of(name(used.getMeter())),
        calibration.getCertificate().isEmpty()
            ? new Cell("None on record", Tone.CAUTION)
            : Cell.of(calibration.getCertificate()),
        Cell.of(format(calibration.getCalibratedAt(), DAY)),
        Cell.of(format(calibration.getDueAt(), DAY)),
        count(used.getTests(), Tone.PLAIN),
        used.hasCalibration() ? count(used.getTestsPastDue(), Tone.CAUTION) : Cell.of("–"));
  }

  static String name(MeterIdentity meter) {
    String name = (meter.getModel() + " " + meter.getSerialNumber()).strip();
    return (name.isEmpty() ? "Not named" : name) + (meter.getEmulated() ? " (emulated)" : "");
  }

  private void proof() {
    blocks.add(new Block.Heading("Proof and sign-off"));
    List<Fact> facts = new ArrayList<>();
    for (AuditSignOff signOff : reply.getSignOffsList()) {
      String signed = "By " + signOff.getSignedBy() + " on " + minute(signOff.getSignedAt()) + ". ";
      facts.add(
          isOfThisContent(signOff)
              ? new Fact("Signed off", signed + signOff.getComment())
              : new Fact(
                  "Another version was signed",
                  signed + "That sign-off does not cover this report, whose records differ."));
    }
    if (reply.getSignOffsList().stream().noneMatch(this::isOfThisContent)) {
      facts.add(new Fact("Signed off", "No"));
    }
    facts.add(new Fact("Content hash", reply.getContentHash()));
    facts.add(new Fact("The chain's anchor", reply.getAnchor()));
    facts.add(
        new Fact(
            "Made",
            minute(reply.getMadeAt())
                + ", with Isolume "
                + Software.version()
                + ". Times are in "
                + audit.getTimeZone()
                + "."));
    blocks.add(new Block.Facts(facts));
    blocks.add(
        new Block.Paragraph(
            "To prove later that no record behind this report has changed, give its anchor to 'isolume fleet verify --anchor'."));
  }

  private boolean isOfThisContent(AuditSignOff signOff) {
    return signOff.getContentHash().equals(reply.getContentHash());
  }

  private int total(ToIntFunction<AuditedDisplay> figure) {
    return displays.stream().mapToInt(figure).sum();
  }

  private static Optional<AuditedTests> tests(AuditedDisplay display, Aspect kind) {
    return display.getTestsList().stream().filter(tests -> tests.getAspect() == kind).findFirst();
  }

  private static Block grid(List<String> header, List<List<Cell>> rows) {
    return rows.isEmpty() ? new Block.Paragraph("None.") : new Block.Grid(header, rows);
  }

  private static Cell count(long count, Tone unlessZero) {
    return new Cell(Long.toString(count), count == 0 ? Tone.PLAIN : unlessZero);
  }

  private static Cell status(DisplayState.Status status) {
    return new Cell(
        words(status),
        switch (status) {
          case COMPLIANT -> Tone.GOOD;
          case FAILED -> Tone.BAD;
          default -> Tone.CAUTION;
        });
  }

  private String when(AuditedEvent event) {
    return event.getDay().isEmpty() ? minute(event.getOccurredAt()) : event.getDay();
  }

  private String minute(Timestamp time) {
    return format(time, MINUTE);
  }

  private String format(Timestamp time, DateTimeFormatter format) {
    return time.getSeconds() == 0
        ? "–"
        : format.format(
            Instant.ofEpochSecond(time.getSeconds()).atZone(ZoneId.of(audit.getTimeZone())));
  }
}
