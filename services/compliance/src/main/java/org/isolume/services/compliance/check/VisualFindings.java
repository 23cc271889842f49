package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FormRole;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.SheetGrid;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding;
import org.isolume.v1.VisualFinding.Outcome;

/**
 * Judges the answers to visual tests among a sheet's labelled values. One that failed fails the
 * display, and one that is not understood withholds a PASS.
 */
final class VisualFindings {
  private static final int MAX_DOUBTS = 50;

  private VisualFindings() {}

  static void judge(CheckResponse.Builder reply) {
    reply.addAllVisualFindings(in(reply.getMeasurements()));
    String failed = named(reply.getVisualFindingsList(), Outcome.FAILED);
    String unclear = named(reply.getVisualFindingsList(), Outcome.UNCLEAR);
    if (!failed.isEmpty()) {
      reply
          .setSummary("Failed by eye: " + failed + ". The readings: " + reply.getSummary())
          .setVerdict(Verdict.FAIL)
          .setMarginal(false);
    }
    if (!unclear.isEmpty()) {
      Reservations.withhold(
          "Is this a visual test that was passed: "
              + unclear
              + "? Write pass or fail under a label with 'visual' in it, or answer in the form, with 'isolume open' or 'isolume form'.",
          reply);
    }
  }

  private static List<VisualFinding> in(MeasurementSet set) {
    Set<LabelledValue> listed = Checklists.itemsIn(set);
    List<VisualFinding> findings = new ArrayList<>();
    for (LabelledValue value : set.getDetails().getOthersList()) {
      Outcome outcome =
          switch (value.getMeaning()) {
            case NOTE -> null;
            case PASSED_TEST -> Outcome.PASSED;
            case FAILED_TEST -> Outcome.FAILED;
            case VISUAL_TEST -> VisualAnswers.outcomeOfTest(value.getLabel(), value.getValue());
            default ->
                VisualAnswers.outcome(value.getLabel(), value.getValue(), listed.contains(value));
          };
      if (outcome != null) {
        findings.add(VisualFinding.newBuilder().setAnswer(value).setOutcome(outcome).build());
      }
    }
    return findings;
  }

  /**
   * The same answer with a doubt for each value that may be a visual test and was not understood.
   */
  static ReadFormResponse withDoubts(ReadFormResponse reply) {
    ReadFormResponse.Builder asked = reply.toBuilder();
    List<String> sheets = reply.getSheetsList().stream().map(SheetGrid::getName).toList();
    reply.getDisplaysList().stream()
        .flatMap(display -> in(display.getMeasurements()).stream())
        .filter(finding -> finding.getOutcome() == Outcome.UNCLEAR)
        .distinct()
        .limit(MAX_DOUBTS)
        .forEach(
            finding -> {
              String cell = finding.getAnswer().getCell();
              int mark = cell.lastIndexOf('!');
              int sheet =
                  mark < 0
                      ? IntStream.range(0, sheets.size())
                          .filter(i -> reply.getSheets(i).getRows() > 0)
                          .findFirst()
                          .orElse(0)
                      : sheets.indexOf(cell.substring(0, mark));
              asked
                  .addDoubtsBuilder()
                  .setQuestion(
                      "Is this a visual test that was passed: "
                          + named(List.of(finding), Outcome.UNCLEAR)
                          + "?")
                  .addLikelyRoles(FormRole.FORM_ROLE_VISUAL_TEST)
                  .addLikelyRoles(FormRole.FORM_ROLE_NOTE)
                  .getCellsBuilder()
                  .setSheet(sheet)
                  .setRanges(cell.substring(mark + 1));
            });
    return asked.build();
  }

  private static String named(List<VisualFinding> findings, Outcome outcome) {
    return findings.stream()
        .filter(finding -> finding.getOutcome() == outcome)
        .map(VisualFinding::getAnswer)
        .map(
            answer ->
                Text.quote(answer.getLabel())
                    + " is "
                    + Text.quote(answer.getValue())
                    + (answer.getCell().isEmpty() ? "" : " (" + answer.getCell() + ")"))
        .collect(Collectors.joining(", "));
  }
}
