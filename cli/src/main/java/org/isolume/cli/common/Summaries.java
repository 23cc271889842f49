package org.isolume.cli.common;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.TextReport;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.services.common.CellNotes;
import org.isolume.services.common.ResponseTable;
import org.isolume.services.compliance.check.CheckNotes;
import org.isolume.services.compliance.check.ColorAccuracyBlocks;
import org.isolume.services.compliance.check.DisplayFacts;
import org.isolume.services.compliance.check.LightTables;
import org.isolume.services.compliance.check.SheetBlocks;
import org.isolume.services.compliance.check.TestTable;
import org.isolume.services.profile.PredictionTable;
import org.isolume.services.profile.QualityTable;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.OutputFile;

/** The services' replies as text for a terminal. */
public final class Summaries {
  private Summaries() {}

  /** One display's result, without the addresses of the cells that were read. */
  public static String of(CheckResponse reply) {
    return of(reply, false);
  }

  /**
   * One display: the verdict with each cause and its next step, the summary, the warnings, the
   * tests, the figures and then the routine notes.
   */
  public static String of(CheckResponse reply, boolean withCells) {
    CheckNotes notes = CheckNotes.of(reply);
    List<String> hidden = withCells ? List.of() : CellNotes.all(reply.getMeasurements());
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Notes(without(hidden, notes.warnings())));
    blocks.add(TestTable.of(reply.getTestsList()));
    blocks.addAll(DisplayFacts.visualTests(reply));
    blocks.addAll(SheetBlocks.changes(reply));
    blocks.add(new Block.Facts(DisplayFacts.figures(reply)));
    if (reply.getLuminanceResponse().getErrorsCount() > 0) {
      blocks.add(ResponseTable.of(reply.getLuminanceResponse().getErrorsList()));
    }
    blocks.addAll(new ColorAccuracyBlocks(reply).forTerminal());
    blocks.add(new Block.Facts(LightTables.ranges(reply)));
    List<String> routine = new ArrayList<>(without(hidden, notes.method()));
    routine.addAll(notes.policy());
    if (!hidden.isEmpty()) {
      routine.add(
          "'isolume check --verbose' lists the cells that were read, and any that were not.");
    }
    blocks.add(new Block.Notes(routine));
    String opening =
        Stream.concat(
                reply.getAdviceList().stream().map(NextSteps::text), Stream.of(reply.getSummary()))
            .collect(Collectors.joining("\n"));
    return TestTable.verdict(reply) + "  " + opening + "\n\n" + TextReport.render(blocks);
  }

  private static List<String> without(List<String> hidden, List<String> notes) {
    return notes.stream().filter(note -> !hidden.contains(note)).toList();
  }

  public static String of(BuildCalibrationResponse reply) {
    CalibrationSettings asked = reply.getSettings();
    return QualityTable.targetName(asked)
        + " table of "
        + asked.getBits()
        + " bits, "
        + (reply.getSubPixel() ? "sub-pixel steps, " : "plain grays, ")
        + reply.getDistinctLevels()
        + " distinct levels. Expected from the fit:\n\n"
        + "L′max "
        + Text.number(reply.getMaxLuminance())
        + " cd/m²"
        + asked(asked.hasMaxLuminance(), asked.getMaxLuminance())
        + ", L′min "
        + Text.number(reply.getMinLuminance())
        + " cd/m², ratio "
        + Text.number(reply.getLuminanceRatio())
        + asked(asked.hasLuminanceRatio(), asked.getLuminanceRatio())
        + (reply.hasExpectedGrayTracking()
            ? Text.format(", gray tracking %.4f\n", reply.getExpectedGrayTracking())
            : "\n")
        + (reply.hasPrediction()
            ? "\n"
                + PredictionTable.TITLE
                + ":\n"
                + table(PredictionTable.of(reply))
                + PredictionTable.basis(reply.getPrediction())
                + "\n\n"
                + PredictionTable.BEST_CASE
                + ":\n"
            : "")
        + (reply.getExpectedErrorsCount() > 0
            ? table(ResponseTable.of(reply.getExpectedErrorsList()))
            : "")
        + (reply.hasQuality() ? "\n" + table(QualityTable.of(reply.getQuality())) : "")
        + notes(reply.getNotesList());
  }

  public static String written(Path folder, List<OutputFile> files) {
    return "\nWritten to "
        + folder
        + ": "
        + files.stream().map(OutputFile::getName).collect(Collectors.joining(", "))
        + "\n";
  }

  public static String table(Block.Table table) {
    return TextReport.table(table);
  }

  private static String asked(boolean given, double value) {
    return given ? " (asked " + Text.number(value) + ")" : "";
  }

  private static String notes(List<String> notes) {
    return "\n" + notes.stream().map(note -> "- " + note + "\n").collect(Collectors.joining());
  }
}
