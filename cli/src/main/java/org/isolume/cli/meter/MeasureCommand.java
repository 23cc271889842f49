package org.isolume.cli.meter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.InstrumentOptions;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;
import org.isolume.services.common.MeterSheet;
import org.isolume.v1.MeasurementSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume meter measure}. */
@Command(
    name = "measure",
    description = "Read the 18 TG18 grays into a file, with no stored correction.")
final class MeasureCommand implements Callable<Integer> {
  @Mixin private InstrumentOptions instrument = new InstrumentOptions();

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "How often to go through them (default 3).")
  private int repeats = 3;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The CSV file to write.")
  private Path file = Path.of("");

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    if (repeats < 1 || repeats > 100) {
      throw new BadInputException("--repeats is from 1 to 100, not " + repeats + ".");
    }
    UserFiles.requireFolder(file.toAbsolutePath().resolveSibling("."));
    List<Rgb> grays = IntStream.range(0, 18).mapToObj(step -> Rgb.gray(15 * step / 255.0)).toList();
    try (Connection services = Connection.inProcess()) {
      MeasurementSet readings =
          instrument.runUncorrected(
              services.channel(),
              output.err(),
              run -> {
                MeasurementSet.Builder all = run.measure(grays).toBuilder();
                for (int round = 1; round < repeats; round++) {
                  run.measure(grays)
                      .getReadingsList()
                      .forEach(
                          each ->
                              all.addReadings(each.toBuilder().setRow(all.getReadingsCount() + 1)));
                }
                return all.build();
              });
      UserFiles.write(file, MeterSheet.toCsv(readings).getBytes(UTF_8));
      output.print(
          readings,
          () ->
              readings.getReadingsCount()
                  + " readings by the "
                  + readings.getMeter().getModel()
                  + " written to "
                  + file);
      return ExitStatus.OK;
    }
  }
}
