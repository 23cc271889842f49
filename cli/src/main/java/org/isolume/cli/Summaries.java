package org.isolume.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.TextReport;
import org.isolume.services.common.ResponseTable;
import org.isolume.services.compliance.check.LightTables;
import org.isolume.services.compliance.check.TestTable;
import org.isolume.services.profile.QualityTable;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.OutputFile;

/** The services' replies as text for a terminal. */
public final class Summaries {
  private Summaries() {}

  public static String of(CheckResponse reply) {
    LuminanceResponse response = reply.getLuminanceResponse();
    return TestTable.verdict(reply)
        + "  "
        + reply.getSummary()
        + "\n\n"
        + table(TestTable.of(reply.getTestsList()))
        + "\nL′min "
        + Text.number(response.getMinLuminance())
        + " cd/m², L′max "
        + Text.number(response.getMaxLuminance())
        + " cd/m², ratio "
        + Text.number(response.getLuminanceRatio())
        + ", gray tracking "
        + (reply.hasGrayTracking()
            ? Text.format("%.4f", reply.getGrayTracking().getMaxDistanceFromWhite())
            : "not measured")
        + "\n"
        + table(ResponseTable.of(response.getErrorsList()))
        + "\n"
        + TextReport.render(LightTables.of(reply))
        + notes(reply.getNotesList());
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
