package org.isolume.cli.calibrate;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.JudgedTarget;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UserFiles;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume verify}. */
@Command(name = "verify", description = "Measure a display as it is and give a verdict.")
public final class VerifyCommand implements Callable<Integer> {
  @Mixin private MeterOptions meter = new MeterOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the report (default: a new one under isolume-runs).")
  private Path folder = RunFiles.newFolder();

  @Mixin private ExternalOptions external = new ExternalOptions();
  @Mixin private JudgedTarget target = new JudgedTarget();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    if (!meter.isExternal()) {
      external.requireNone();
    }
    UserFiles.requireFolder(folder);
    try (Connection connection = server.connect()) {
      CheckResponse reply =
          meter.isExternal()
              ? meter.verifyExternal(
                  external, target.toMessage(), connection.channel(), output.err())
              : meter.run(
                  8,
                  false,
                  connection.channel(),
                  output.err(),
                  run -> run.verify(target.toMessage()));
      List<OutputFile> files = RunFiles.of("report", reply);
      UserFiles.writeAll(folder, files);
      output.print(
          reply.toBuilder().clearReports(),
          () ->
              Summaries.of(reply)
                  + Summaries.written(folder, files)
                  + (meter.isExternal() ? "" : RunFiles.unreported(reply, "verify")));
      return ExitStatus.of(reply.getVerdict());
    }
  }
}
