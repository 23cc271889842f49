package org.isolume.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.cli.Cli;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.testing.StandardTables;
import org.isolume.v1.HardcopyConformance;
import org.isolume.v1.PlanHardcopyResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HardcopyTest {
  @TempDir Path folder;

  private Path bars(DoubleUnaryOperator printer) throws IOException {
    return Files.writeString(
        folder.resolve("bars.csv"),
        IntStream.range(0, 32)
            .map(i -> Math.round(255f * i / 31))
            .mapToObj(level -> Text.format("%d,%.3f", level, printer.applyAsDouble(level)))
            .collect(Collectors.joining("\n", "level,density\n", "\n")));
  }

  @Test
  void filmMatchesTableD21() throws IOException {
    List<String> table = Files.readAllLines(StandardTables.file("ps314-d2-1-film-density.csv"));
    List<String> ours =
        Cli.run("hardcopy", "film", "--min-density", 0.2, "--max-density", 3)
            .out()
            .lines()
            .toList();
    assertThat(ours).hasSameSizeAs(table).startsWith("p_value,density");
    for (int i = 1; i < table.size(); i++) {
      assertThat(Double.parseDouble(ours.get(i).split(",")[1]))
          .isCloseTo(Double.parseDouble(table.get(i).split(",")[1]), within(0.002));
    }
  }

  @Test
  void paperTakesEqualStepsOfJnds() {
    List<Double> jnds =
        JsonReplies.of(
                PlanHardcopyResponse.newBuilder(),
                "hardcopy",
                "paper",
                "--min-density",
                0.08,
                "--max-density",
                2.8)
            .getDensitiesList()
            .stream()
            .map(density -> Gsdf.jnd(150 * Math.pow(10, -density)))
            .toList();
    for (int p = 1; p < 256; p++) {
      assertThat(jnds.get(p) - jnds.get(p - 1))
          .isCloseTo((jnds.get(255) - jnds.get(0)) / 255, within(1e-6));
    }
  }

  @Test
  void aTableMakesAPrinterConformWhicheverWayItsLevelsRun() throws IOException {
    for (boolean reversed : List.of(false, true)) {
      DoubleUnaryOperator printer =
          level -> 0.2 + 2.8 * Math.pow(reversed ? level / 255 : 1 - level / 255, 1.4);
      PlanHardcopyResponse.Builder raw =
          JsonReplies.of(
              PlanHardcopyResponse.newBuilder(), "hardcopy", "film", "--readings", bars(printer));
      assertThat(raw.getConformance().getFitAndLum().getFitPassed()).isFalse();
      HardcopyConformance after =
          JsonReplies.of(
                  PlanHardcopyResponse.newBuilder(),
                  "hardcopy",
                  "film",
                  "--readings",
                  bars(p -> printer.applyAsDouble(raw.getTable((int) p))))
              .getConformance();
      assertThat(after.getFitAndLum().getFitPassed()).isTrue();
      assertThat(after.getMaxDensityError()).isLessThan(0.01);
    }
  }

  @Test
  void theHeaderPicksTheColumnsOfAWiderTable() throws IOException {
    Path plain = bars(level -> 3 - level / 100);
    Path wide =
        Files.write(
            folder.resolve("wide.csv"),
            Files.readAllLines(plain).stream()
                .map(
                    line ->
                        line.replaceAll(
                                "(.*),(.*)", line.startsWith("level") ? "Film;OD;DDL" : "7;$2;$1")
                            .replace('.', ','))
                .toList());
    assertThat(Cli.run("hardcopy", "film", "--readings", wide).out())
        .isNotEmpty()
        .isEqualTo(Cli.run("hardcopy", "film", "--readings", plain).out());
  }

  @Test
  void badReadingsAndRangesAreNamed() throws IOException {
    JsonReplies.assertRefused(
        "bars.csv: row 12",
        "hardcopy",
        "film",
        "--readings",
        bars(level -> level == 82 ? 2.9 : 3 - level / 100));
    JsonReplies.assertRefused(
        "check --bits",
        "hardcopy",
        "film",
        "--bits",
        12,
        "--readings",
        bars(level -> 3 - level / 100));
    JsonReplies.assertRefused(
        "must rise", "hardcopy", "film", "--min-density", 3, "--max-density", 0.2);
    JsonReplies.assertRefused(
        "outside the GSDF's range", "hardcopy", "paper", "--min-density", 0.1, "--max-density", 4);
  }
}
