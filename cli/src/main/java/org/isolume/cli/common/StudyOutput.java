package org.isolume.cli.common;

import com.google.protobuf.Message;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.v1.OutputFile;
import org.isolume.v1.ReportFormat;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints a study's report as text, and writes it to the files that {@code --report} names. */
public final class StudyOutput {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write a report with plots, as .pdf or .html. May be given twice.")
  private List<Path> reports = new ArrayList<>();

  @Mixin private Output output = new Output();

  /** What to ask the service for. */
  public List<ReportFormat> formats() {
    return Stream.concat(
            Stream.of(ReportFormat.REPORT_FORMAT_TEXT),
            reports.stream().map(UserFiles::reportFormat))
        .distinct()
        .toList();
  }

  /** Takes the reply without its reports, and those reports in the order of {@link #formats}. */
  public void finish(Message.Builder reply, List<OutputFile> files) {
    finish(reply, files, files.get(0).getContent().toStringUtf8());
  }

  /** The same, with other text for the terminal. */
  public void finish(Message.Builder reply, List<OutputFile> files, String text) {
    for (Path report : reports) {
      UserFiles.write(
          report,
          files.get(formats().indexOf(UserFiles.reportFormat(report))).getContent().toByteArray());
    }
    output.print(reply, () -> text);
  }

  /** Prints a note on standard error. */
  public void remark(String text) {
    output.err().print(Output.printable(text));
  }
}
