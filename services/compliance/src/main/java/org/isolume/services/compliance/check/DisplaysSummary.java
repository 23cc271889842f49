package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Block.Tone;
import org.isolume.rpc.internal.FormWords;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.common.Conditions;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.Policy;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding;
import org.isolume.v1.VisualFinding.Outcome;

/** The results of several displays at a glance, for a report, a workbook and the terminal. */
public record DisplaysSummary(List<CheckResponse> displays) {
  static final List<Verdict> WORST_FIRST = List.of(Verdict.FAIL, Verdict.INCOMPLETE, Verdict.PASS);

  private static final int MAX_NAMED = 12;
  private static final int MAX_WARNINGS = 20;

  /** The worst display's. */
  public Verdict verdict() {
    return WORST_FIRST.stream().filter(verdict -> count(verdict) > 0).findFirst().orElseThrow();
  }

  /** Such as "3 displays: 1 FAIL, 2 PASS." */
  public String counts() {
    return displays.size()
        + (displays.size() == 1 ? " display: " : " displays: ")
        + WORST_FIRST.stream()
            .filter(verdict -> count(verdict) > 0)
            .map(verdict -> count(verdict) + " " + verdict)
            .collect(Collectors.joining(", "))
        + ".";
  }

  /** The site and the days, or else the files. */
  public String subject() {
    List<String> parts = new ArrayList<>();
    List<String> sites = distinct(DisplayDetails::getSite);
    parts.add(listed(sites.isEmpty() ? values(DisplaysSummary::file) : sites));
    if (!days().equals(DisplayFacts.NOT_RECORDED)) {
      parts.add(days());
    }
    return String.join(" · ", parts);
  }

  /** The pages that are signed. */
  public List<Block> report() {
    List<Block> blocks = new ArrayList<>(List.of(occasion()));
    blocks.addAll(findings());
    // As one column, so that the signature never stands on a page by itself.
    List<Block> closing = new ArrayList<>(List.of(new Block.Heading("Limits")));
    limits().forEach(text -> closing.add(new Block.Paragraph(text)));
    closing.add(new Block.Facts(Conditions.provenance()));
    closing.add(Block.Signature.REVIEWER);
    blocks.add(new Block.Columns(List.of(closing)));
    return blocks;
  }

  /** The verdict, what to do, the figures, the warnings, what was not measured and the forms. */
  public List<Block> findings() {
    boolean marginal =
        verdict() == Verdict.PASS && displays.stream().anyMatch(CheckResponse::getMarginal);
    CheckResponse all =
        CheckResponse.newBuilder().setVerdict(verdict()).setMarginal(marginal).build();
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Banner(TestTable.tone(all), TestTable.verdict(all), counts()));
    section(blocks, "What to do", attention());
    blocks.add(new Block.Heading("Results"));
    blocks.add(figures());
    section(blocks, "Warnings", warnings());
    section(blocks, "Not measured", unmeasured());
    forms().forEach(line -> blocks.add(new Block.Paragraph(line)));
    return blocks;
  }

  /** For each policy, what it cites, how far it was checked, and its notes. */
  public List<String> limits() {
    return policies().stream()
        .map(
            policy ->
                Stream.of(
                        List.of(Citations.of(policy)),
                        policy.getNotesList(),
                        UnjudgedTests.noteForAll(policy, displays))
                    .flatMap(List::stream)
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** The binding tests that were not measured, and the visual tests if none was done. */
  public static List<String> unmeasured(CheckResponse display) {
    Stream<String> tests =
        display.getTestsList().stream()
            .filter(test -> test.getStatus() == TestStatus.NOT_MEASURED)
            .filter(test -> !test.getLimit().getAdvisory())
            .map((TestResult test) -> Judgement.names(List.of(test)));
    boolean noVisual = visual(display).text().equals("-");
    return Stream.concat(tests, noVisual ? Stream.of("visual tests") : Stream.empty())
        .distinct()
        .toList();
  }

  /** The worst of a display's visual tests, or a dash. */
  public static Cell visual(CheckResponse display) {
    List<Outcome> outcomes =
        display.getVisualFindingsList().stream().map(VisualFinding::getOutcome).toList();
    return Stream.of(Outcome.FAILED, Outcome.UNCLEAR, Outcome.PASSED)
        .filter(outcomes::contains)
        .findFirst()
        .map(worst -> worst == Outcome.PASSED ? Cell.of("passed") : DisplayFacts.outcome(worst))
        .orElse(Cell.of("-"));
  }

  /** A line for each set of displays that lack the same tests. */
  private List<String> unmeasured() {
    Map<List<String>, List<String>> tests = new LinkedHashMap<>();
    grouped(DisplaysSummary::unmeasured)
        .forEach((test, names) -> tests.computeIfAbsent(names, key -> new ArrayList<>()).add(test));
    return tests.entrySet().stream()
        .map(each -> names(each.getKey()) + ": " + String.join(", ", each.getValue()) + ".")
        .toList();
  }

  private List<String> attention() {
    return WORST_FIRST.stream()
        .flatMap(verdict -> displays.stream().filter(each -> each.getVerdict() == verdict))
        .filter(each -> TestTable.tone(each) != Tone.GOOD)
        .map(
            each ->
                each.getName()
                    + ", "
                    + TestTable.verdict(each)
                    + ": "
                    + advice(each)
                    + reason(each))
        .toList();
  }

  private static String advice(CheckResponse display) {
    return display.getAdviceCount() == 0 ? "" : NextSteps.text(display) + " ";
  }

  /** A line for each form, which names its displays if there are several. */
  private List<String> forms() {
    return grouped(each -> nonEmpty(FormWords.origin(each.getMeasurements()))).entrySet().stream()
        .map(
            form ->
                form.getValue().size() == displays.size()
                    ? form.getKey()
                    : names(form.getValue()) + ": " + form.getKey())
        .toList();
  }

  private static List<String> nonEmpty(String text) {
    return text.isEmpty() ? List.of() : List.of(text);
  }

  /** What was not measured has a section of its own. */
  private static String reason(CheckResponse display) {
    String missing = new Judgement(display.getPolicy(), display.getTestsList()).unmeasuredWords();
    return display.getVerdict() == Verdict.INCOMPLETE || missing.isEmpty()
        ? display.getSummary()
        : display.getSummary().replace(missing, "");
  }

  /**
   * Every reading that was left out and every bad date, and then the other warnings, those of most
   * displays first.
   */
  private List<String> warnings() {
    List<String> lines = new ArrayList<>();
    grouped(each -> nonEmpty(FormWords.leftOut(each.getMeasurements())))
        .forEach((text, names) -> lines.add(names(names) + ": " + text));
    List<Map.Entry<String, List<String>>> others = new ArrayList<>();
    List<String> dates = distinct(DisplayDetails::getDateProblem);
    for (Map.Entry<String, List<String>> warning :
        grouped(
                each ->
                    SheetBlocks.withoutCells(
                        CheckNotes.of(each).warnings(), each.getMeasurements()))
            .entrySet()) {
      if (dates.stream().anyMatch(warning.getKey()::contains)) {
        lines.add(names(warning.getValue()) + ": " + warning.getKey());
      } else {
        others.add(warning);
      }
    }
    others.sort((one, other) -> other.getValue().size() - one.getValue().size());
    others.stream()
        .limit(MAX_WARNINGS)
        .forEach(warning -> lines.add(names(warning.getValue()) + ": " + warning.getKey()));
    if (others.size() > MAX_WARNINGS) {
      lines.add("The displays' own pages have " + (others.size() - MAX_WARNINGS) + " more.");
    }
    return lines;
  }

  private Block figures() {
    boolean mixed = policies().size() > 1;
    boolean serials = !distinct(DisplayDetails::getSerialNumber).isEmpty();
    List<String> header = new ArrayList<>(List.of("Display"));
    header.addAll(serials ? List.of("Serial number") : List.of());
    header.addAll(mixed ? List.of("Policy") : List.of());
    Arrays.stream(SummaryFigure.values()).map(SummaryFigure::header).forEach(header::add);
    header.addAll(List.of("Visual", "Verdict"));
    List<List<Cell>> rows = new ArrayList<>();
    for (CheckResponse display : displays) {
      List<Cell> row = new ArrayList<>(List.of(Cell.of(display.getName())));
      if (serials) {
        row.add(Cell.of(display.getMeasurements().getDetails().getSerialNumber()));
      }
      if (mixed) {
        row.add(Cell.of(display.getPolicy().getId()));
      }
      Arrays.stream(SummaryFigure.values()).forEach(figure -> row.add(figure.cell(display)));
      row.add(visual(display));
      row.add(new Cell(TestTable.verdict(display), TestTable.tone(display)));
      rows.add(row);
    }
    return new Block.Grid(header, rows);
  }

  /** In a file of several, a display's source ends in its name. */
  private static String file(CheckResponse display) {
    return display.getMeasurements().getSource().replace(", " + display.getName(), "");
  }

  private String days() {
    List<String> days =
        distinct(each -> each.getDate().replaceFirst("T.*", "")).stream().sorted().toList();
    return days.size() < 2 ? listed(days) : days.get(0) + " to " + days.get(days.size() - 1);
  }

  private Block occasion() {
    List<Fact> when =
        List.of(
            new Fact("Date", days()),
            new Fact("Tester", listed(distinct(DisplayDetails::getTester))),
            new Fact("Site", listed(distinct(DisplayDetails::getSite))));
    List<Fact> how =
        List.of(
            new Fact("Policy", listed(policies().stream().map(Policy::getTitle).toList())),
            new Fact("Meter", listed(values(each -> DisplayFacts.meter(each.getMeasurements())))),
            new Fact("Readings", listed(values(DisplaysSummary::file))));
    return new Block.Columns(
        List.of(List.of(new Block.Facts(when)), List.of(new Block.Facts(how))));
  }

  private static void section(List<Block> blocks, String heading, List<String> items) {
    if (!items.isEmpty()) {
      blocks.add(new Block.Heading(heading));
      blocks.add(new Block.Notes(items));
    }
  }

  /** The names of the displays that each text applies to. */
  private Map<String, List<String>> grouped(Function<CheckResponse, List<String>> texts) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    for (CheckResponse display : displays) {
      texts.apply(display).stream()
          .distinct()
          .forEach(
              text -> names.computeIfAbsent(text, key -> new ArrayList<>()).add(display.getName()));
    }
    return names;
  }

  private String names(List<String> names) {
    return names.size() == displays.size() && names.size() > 1 ? "All displays" : listed(names);
  }

  private static String listed(List<String> items) {
    String separator = items.stream().anyMatch(item -> item.contains(",")) ? "; " : ", ";
    return items.isEmpty()
        ? DisplayFacts.NOT_RECORDED
        : items.stream().limit(MAX_NAMED).collect(Collectors.joining(separator))
            + (items.size() > MAX_NAMED ? " and " + (items.size() - MAX_NAMED) + " more" : "");
  }

  private List<String> distinct(Function<DisplayDetails, String> detail) {
    return values(each -> detail.apply(each.getMeasurements().getDetails()));
  }

  private List<String> values(Function<CheckResponse, String> value) {
    return displays.stream().map(value).filter(text -> !text.isEmpty()).distinct().toList();
  }

  private List<Policy> policies() {
    Map<String, Policy> byId = new LinkedHashMap<>();
    displays.forEach(each -> byId.putIfAbsent(each.getPolicy().getId(), each.getPolicy()));
    return List.copyOf(byId.values());
  }

  private long count(Verdict verdict) {
    return displays.stream().filter(each -> each.getVerdict() == verdict).count();
  }
}
