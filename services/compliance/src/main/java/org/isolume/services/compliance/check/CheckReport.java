package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.Uniformity;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.rpc.internal.FormWords;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.ResponseTable;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.TestResult;
import org.jspecify.annotations.Nullable;

/** One display's report: in full, with what is signed first, or as one page of a survey. */
public final class CheckReport {
  private final CheckedDisplay display;
  private final CheckResponse reply;
  private final CheckNotes notes;
  private final ColorAccuracyBlocks color;
  private final List<Block> blocks = new ArrayList<>();

  private CheckReport(CheckedDisplay display) {
    this.display = display;
    reply = display.reply();
    notes = CheckNotes.of(reply);
    color = new ColorAccuracyBlocks(reply);
    blocks.add(DisplayFacts.identity(reply.getMeasurements()));
    blocks.add(
        new Block.Banner(TestTable.tone(reply), TestTable.verdict(reply), reply.getSummary()));
    MeasurementSet set = reply.getMeasurements();
    addNotes(
        Stream.concat(
                Stream.of(FormWords.leftOut(set)).filter(note -> !note.isEmpty()),
                SheetBlocks.withoutCells(notes.warnings(), set).stream())
            .distinct()
            .toList());
  }

  /** The full report, under this name or, if it is empty, the file's. */
  static Report of(CheckedDisplay display, String name) {
    CheckResponse reply = display.reply();
    CheckReport report = new CheckReport(display);
    report.addFindings();
    report.addForm();
    report.blocks.add(new Block.Paragraph(Citations.of(reply.getPolicy())));
    report.addNotes(reply.getPolicy().getNotesList());
    report.addNotes(UnjudgedTests.note(reply.getPolicy(), reply.getVisualFindingsList()));
    report.blocks.add(Block.Signature.REVIEWER);
    report.addEvidence();
    report.blocks.add(new Block.Facts(Conditions.provenance()));
    report.blocks.addAll(SheetBlocks.appendix(reply.getMeasurements()));
    return new Report(
        display.uniformity() == null || reply.hasLuminanceResponse()
            ? "Display QA report"
            : "Uniformity report",
        (name.isEmpty() ? display.measurements().source() : name)
            + " · "
            + reply.getPolicy().getTitle(),
        report.blocks);
  }

  /** The full report as a part of one that cites the policy and is signed. */
  static Block.Page part(CheckedDisplay display) {
    CheckReport report = new CheckReport(display);
    report.addFindings();
    report.addEvidence();
    return report.asPage();
  }

  /** The display on one page, without its list of readings. */
  public static Block.Page page(CheckedDisplay display) {
    CheckReport report = new CheckReport(display);
    report.addBrief();
    return report.asPage();
  }

  private Block.Page asPage() {
    return new Block.Page(reply.getName(), reply.getPolicy().getTitle(), blocks);
  }

  private void addFindings() {
    blocks.add(TestTable.of(reply.getTestsList()));
    addAdvice();
    blocks.addAll(DisplayFacts.visualTests(reply));
    blocks.addAll(SheetBlocks.changes(reply));
  }

  private void addAdvice() {
    if (reply.getAdviceCount() > 0) {
      blocks.add(new Block.Heading("What to do"));
      addNotes(reply.getAdviceList().stream().map(NextSteps::text).toList());
    }
  }

  private void addForm() {
    String form = FormWords.origin(reply.getMeasurements());
    if (!form.isEmpty()) {
      blocks.add(new Block.Paragraph(form + " The appendix says which cells were read as what."));
    }
  }

  private void addFigures() {
    if (reply.hasLuminanceResponse()) {
      List<Block> errors =
          gsdfGrays() == null
              ? List.of()
              : List.of(ResponseTable.of(reply.getLuminanceResponse().getErrorsList()));
      blocks.add(new Block.Heading("Measured values"));
      addColumns(List.of(new Block.Facts(DisplayFacts.figures(reply))), errors);
    }
  }

  private void addEvidence() {
    addFigures();
    GrayAssessment gray = gsdfGrays();
    addPlots(color.plots());
    if (gray == null) {
      blocks.addAll(uniformity());
      List<Fact> light = LightTables.ranges(reply);
      if (!light.isEmpty()) {
        blocks.addAll(List.of(new Block.Heading("Room light"), new Block.Facts(light)));
      }
    } else {
      ResponseBlocks response = new ResponseBlocks(reply, gray);
      List<Plot> plots = new ArrayList<>(response.plots());
      ColorSweeps sweeps = display.sweeps();
      if (sweeps != null) {
        plots.add(sweeps.plot("Colour sweeps, as measured"));
      }
      blocks.add(new Block.Heading("Plots"));
      addPlots(plots);
      List<Block> beside = new ArrayList<>(uniformity());
      List<Fact> light = LightTables.ranges(reply);
      if (!light.isEmpty()) {
        beside.addAll(List.of(new Block.Heading("Room light"), new Block.Facts(light)));
      }
      if (beside.isEmpty()) {
        blocks.addAll(response.steps());
      } else {
        addColumns(response.steps(), beside);
      }
      blocks.add(new Block.Heading("Readings"));
      blocks.add(response.readings(display.measurements().missingRoomLight().y()));
    }
    blocks.addAll(color.allPatches());
    if (!SheetBlocks.withoutCells(notes.method(), reply.getMeasurements()).isEmpty()) {
      blocks.add(new Block.Heading("Conditions"));
    }
    addMethod();
    blocks.addAll(DisplayFacts.others(reply));
  }

  private void addBrief() {
    Block.Grid tests = Block.Grid.of(TestTable.of(reply.getTestsList()));
    int half = (tests.rows().size() + 1) / 2;
    // With intervals the table is too wide to stand in two columns.
    if (half < 4 || reply.getTestsList().stream().anyMatch(TestResult::hasIntervalLow)) {
      blocks.add(tests);
    } else {
      addColumns(
          List.of(new Block.Grid(tests.header(), tests.rows().subList(0, half))),
          List.of(new Block.Grid(tests.header(), tests.rows().subList(half, tests.rows().size()))));
    }
    addAdvice();
    blocks.addAll(SheetBlocks.changes(reply));
    List<Block> left = new ArrayList<>();
    GrayAssessment gray = gsdfGrays();
    addPlots(color.plots());
    blocks.addAll(color.worstPatches());
    if (gray != null) {
      ResponseBlocks response = new ResponseBlocks(reply, gray);
      List<Plot> plots = response.plots();
      boolean byJndsAlone =
          FailingSteps.strictestMissed(reply.getTestsList(), Metric.CONTRAST_ERROR) == null
              && FailingSteps.strictestMissed(reply.getTestsList(), Metric.JND_STEP_ERROR) != null;
      addPlots(plots.size() < 3 ? plots : List.of(plots.get(0), plots.get(byJndsAlone ? 2 : 1)));
      left.addAll(response.steps());
    }
    List<Block> right = new ArrayList<>();
    if (reply.hasLuminanceResponse()) {
      (left.isEmpty() ? left : right)
          .addAll(
              List.of(
                  new Block.Heading("Measured values"),
                  new Block.Facts(DisplayFacts.figures(reply))));
    }
    right.addAll(uniformity());
    left.addAll(DisplayFacts.visualTests(reply));
    right.addAll(DisplayFacts.others(reply));
    addColumns(left, right);
    addMethod();
  }

  private void addMethod() {
    addNotes(SheetBlocks.withoutCells(notes.method(), reply.getMeasurements()));
  }

  private @Nullable GrayAssessment gsdfGrays() {
    return ColorAccuracyTests.replaceGsdfIn(reply.getPolicy()) ? null : display.gray();
  }

  private List<Block> uniformity() {
    Uniformity uniformity = display.uniformity();
    return uniformity == null
        ? List.of()
        : List.of(
            new Block.Heading("Uniformity"), UniformityTable.of(uniformity, reply.getTestsList()));
  }

  private void addPlots(List<Plot> plots) {
    for (int i = 0; i < plots.size(); i += 2) {
      addColumns(
          List.of(plots.get(i)), i + 1 < plots.size() ? List.of(plots.get(i + 1)) : List.of());
    }
  }

  private void addColumns(List<Block> left, List<Block> right) {
    blocks.add(new Block.Columns(left.isEmpty() ? List.of(right, left) : List.of(left, right)));
  }

  private void addNotes(List<String> items) {
    if (!items.isEmpty()) {
      blocks.add(new Block.Notes(items));
    }
  }
}
