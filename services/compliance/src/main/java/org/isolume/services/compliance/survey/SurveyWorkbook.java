package org.isolume.services.compliance.survey;

import static org.isolume.services.compliance.check.SummaryFigure.optional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dhatim.fastexcel.Workbook;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.services.common.Conditions;
import org.isolume.services.compliance.check.CheckNotes;
import org.isolume.services.compliance.check.DisplayFacts;
import org.isolume.services.compliance.check.DisplaysSummary;
import org.isolume.services.compliance.check.SummaryFigure;
import org.isolume.services.compliance.check.TestTable;
import org.isolume.v1.CellUse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.GrayStep;
import org.isolume.v1.OutputFile;
import org.isolume.v1.TestResult;
import org.isolume.v1.UniformityResult;
import org.isolume.v1.VisualFinding;

/** A survey's results as tables to sort and filter. Figures are numbers, unrounded. */
record SurveyWorkbook(Workbook book, List<CheckResponse> displays) {
  static OutputFile write(DisplaysSummary summary) {
    return SheetWriter.workbook(
        "survey.xlsx",
        book -> {
          SurveyWorkbook sheets = new SurveyWorkbook(book, summary.displays());
          sheets.summary();
          sheets.tests();
          sheets.steps();
          sheets.uniformity();
          sheets.cells();
          sheets.notes(summary);
        });
  }

  private void summary() {
    List<String> header = new ArrayList<>(List.of("Display", "Verdict"));
    Arrays.stream(SummaryFigure.values()).map(SummaryFigure::header).forEach(header::add);
    header.addAll(
        List.of("Total JNDs", "Mean JNDs per level", "Visual", "Policy", "Date", "Tester"));
    header.addAll(
        List.of("Site", "Room", "Workstation", "Model", "Serial number", "Meter", "File"));
    header.addAll(List.of("Not measured", "Reason"));
    SheetWriter out = new SheetWriter(book, "Summary", header);
    out.sheet().width(1, 16);
    out.sheet().width(header.size() - 2, 60);
    out.sheet().width(header.size() - 1, 120);
    List.of("Policy", "Date", "Tester", "Site", "Room", "Model", "Meter", "File")
        .forEach(name -> out.sheet().width(header.indexOf(name), 18));
    for (CheckResponse display : displays) {
      out.text(display.getName())
          .text(new Cell(TestTable.verdict(display), TestTable.tone(display)));
      for (SummaryFigure figure : SummaryFigure.values()) {
        out.number(figure.value(display), figure.decimals(), figure.cell(display).tone());
      }
      boolean ends = display.hasLuminanceResponse();
      DisplayDetails details = display.getMeasurements().getDetails();
      out.number(optional(ends, display.getLuminanceResponse().getTotalJnds()), 1, Tone.PLAIN)
          .number(
              optional(ends, display.getLuminanceResponse().getMeanJndsPerLevel()), 3, Tone.PLAIN)
          .text(DisplaysSummary.visual(display))
          .text(display.getPolicy().getId())
          .text(details.getDate())
          .text(details.getTester())
          .text(details.getSite())
          .text(details.getRoom())
          .text(details.getWorkstation())
          .text(details.getModel())
          .text(details.getSerialNumber())
          .text(DisplayFacts.meter(display.getMeasurements()))
          .text(display.getMeasurements().getSource())
          .text(String.join(", ", DisplaysSummary.unmeasured(display)))
          .text(display.getSummary())
          .endRow();
    }
    out.sheet().setAutoFilter(0, 0, header.size() - 1);
  }

  private void tests() {
    SheetWriter out =
        new SheetWriter(book, "Tests", List.of("Display", "Test", "Value", "Limit", "Result"));
    out.sheet().width(1, 36);
    out.sheet().width(3, 16);
    out.sheet().width(4, 18);
    for (CheckResponse display : displays) {
      for (TestResult test : display.getTestsList()) {
        Block.Row row = TestTable.of(List.of(test)).rows().get(0);
        out.text(display.getName())
            .text(test.getName())
            .number(optional(test.hasValue(), test.getValue()), 3, Tone.PLAIN)
            .text(TestTable.limit(test.getLimit()))
            .text(new Cell(row.cells().get(row.cells().size() - 1), row.tone()))
            .endRow();
      }
      for (VisualFinding finding : display.getVisualFindingsList()) {
        out.text(display.getName())
            .text(finding.getAnswer().getLabel())
            .text(finding.getAnswer().getValue())
            .text("")
            .text(DisplayFacts.outcome(finding.getOutcome()))
            .endRow();
      }
    }
    out.sheet().setAutoFilter(0, 0, 4);
  }

  private void steps() {
    List<String> header = new ArrayList<>(List.of("Display", "From level", "To level"));
    header.addAll(
        List.of("Upper L′ (cd/m²)", "JNDs per level", "JND error (%)", "Contrast error (%)"));
    SheetWriter out = new SheetWriter(book, "Steps", header);
    for (CheckResponse display : displays) {
      for (GrayStep step : display.getLuminanceResponse().getStepsList()) {
        out.text(display.getName())
            .number(step.getFromLevel(), 0)
            .number(step.getToLevel(), 0)
            .number(step.getToLuminance(), 3)
            .number(step.getJndsPerLevel(), 2)
            .number(step.getJndStepErrorPercent(), 2)
            .number(step.getContrastErrorPercent(), 2)
            .endRow();
      }
    }
  }

  private void uniformity() {
    List<String> header = new ArrayList<>(List.of("Display", "Gray", "Spots"));
    header.addAll(List.of("Highest to lowest (%)", "From the median (%)", "Colour (Δu′v′)"));
    SheetWriter out = new SheetWriter(book, "Uniformity", header);
    for (CheckResponse display : displays) {
      for (UniformityResult gray : display.getUniformityList()) {
        out.text(display.getName())
            .number(gray.getLevel(), 0)
            .number(gray.getPoints(), 0)
            .number(gray.getMaxDeviationPercent(), 1)
            .number(gray.getDeviationFromMedianPercent(), 1)
            .number(optional(gray.hasMaxColorDistance(), gray.getMaxColorDistance()), 4, Tone.PLAIN)
            .endRow();
      }
    }
  }

  private void cells() {
    SheetWriter out =
        new SheetWriter(book, "Cells", List.of("Display", "File", "Cells", "Were", "As"));
    out.sheet().width(1, 24);
    out.sheet().width(2, 24);
    out.sheet().width(4, 60);
    for (CheckResponse display : displays) {
      for (CellUse use : display.getMeasurements().getCellsList()) {
        out.text(display.getName())
            .text(display.getMeasurements().getSource())
            .text(use.getCells())
            .text(use.getKind().name().toLowerCase(Locale.ROOT))
            .text(use.getMeaning())
            .endRow();
      }
    }
  }

  private void notes(DisplaysSummary summary) {
    SheetWriter out = new SheetWriter(book, "Notes", List.of("About", "Note"));
    out.sheet().width(1, 160);
    summary.limits().forEach(text -> out.text("Limits").text(text).endRow());
    Conditions.provenance().forEach(fact -> out.text(fact.name()).text(fact.value()).endRow());
    for (CheckResponse display : displays) {
      CheckNotes.of(display)
          .warnings()
          .forEach(note -> out.text(display.getName()).text(note).endRow());
    }
  }
}
