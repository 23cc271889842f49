package org.isolume.services.compliance.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.isolume.services.compliance.ComplianceCalls.BENCH;
import static org.isolume.services.compliance.ComplianceCalls.assertRefused;
import static org.isolume.services.compliance.ComplianceCalls.file;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.testing.StandardTables;
import org.isolume.v1.HardcopyConformance;
import org.isolume.v1.HardcopyMedium;
import org.isolume.v1.PlanHardcopyRequest;
import org.isolume.v1.PlanHardcopyResponse;
import org.junit.jupiter.api.Test;

class HardcopyTest {
  private static final HardcopyMedium FILM = HardcopyMedium.HARDCOPY_MEDIUM_FILM;
  private static final HardcopyMedium PAPER = HardcopyMedium.HARDCOPY_MEDIUM_PAPER;

  private static String bars(DoubleUnaryOperator printer) {
    return IntStream.range(0, 32)
        .map(i -> Math.round(255f * i / 31))
        .mapToObj(level -> Text.format("%d,%.3f", level, printer.applyAsDouble(level)))
        .collect(Collectors.joining("\n", "level,density\n", "\n"));
  }

  @Test
  void filmMatchesTableD21() throws IOException {
    List<String> table = Files.readAllLines(StandardTables.file("ps314-d2-1-film-density.csv"));
    List<Double> ours = plan(range(FILM, 0.2, 3)).getDensitiesList();
    assertThat(ours).hasSize(table.size() - 1);
    for (int i = 1; i < table.size(); i++) {
      assertThat(ours.get(i - 1))
          .isCloseTo(Double.parseDouble(table.get(i).split(",")[1]), within(0.002));
    }
  }

  @Test
  void paperTakesEqualStepsOfJnds() {
    List<Double> jnds =
        plan(range(PAPER, 0.08, 2.8)).getDensitiesList().stream()
            .map(density -> Gsdf.jnd(150 * Math.pow(10, -density)))
            .toList();
    for (int p = 1; p < 256; p++) {
      assertThat(jnds.get(p) - jnds.get(p - 1))
          .isCloseTo((jnds.get(255) - jnds.get(0)) / 255, within(1e-6));
    }
  }

  @Test
  void aTableMakesAPrinterConformWhicheverWayItsLevelsRun() {
    for (boolean reversed : List.of(false, true)) {
      DoubleUnaryOperator printer =
          level -> 0.2 + 2.8 * Math.pow(reversed ? level / 255 : 1 - level / 255, 1.4);
      PlanHardcopyResponse raw = plan(film(bars(printer)));
      assertThat(raw.getConformance().getFitAndLum().getFitPassed()).isFalse();
      HardcopyConformance after =
          plan(film(bars(p -> printer.applyAsDouble(raw.getTable((int) p))))).getConformance();
      assertThat(after.getFitAndLum().getFitPassed()).isTrue();
      assertThat(after.getMaxDensityError()).isLessThan(0.01);
    }
  }

  @Test
  void theHeaderPicksTheColumnsOfAWiderTable() {
    String plain = bars(level -> 3 - level / 100);
    String wide =
        plain
            .lines()
            .map(
                line ->
                    line.replaceAll(
                            "(.*),(.*)", line.startsWith("level") ? "Film;OD;DDL" : "7;$2;$1")
                        .replace('.', ','))
            .collect(Collectors.joining("\n"));
    assertThat(plan(film(wide)).getTableList())
        .isNotEmpty()
        .isEqualTo(plan(film(plain)).getTableList());
    assertThat(plan(film(wide)).getDensitiesList()).isEqualTo(plan(film(plain)).getDensitiesList());
  }

  @Test
  void badReadingsAndRangesAreNamed() {
    assertRefused(
        "bars.csv: row 12", () -> plan(film(bars(level -> level == 82 ? 2.9 : 3 - level / 100))));
    assertRefused("check --bits", () -> plan(film(bars(level -> 3 - level / 100)).setBits(12)));
    assertRefused("must rise", () -> plan(range(FILM, 3, 0.2)));
    assertRefused("outside the GSDF's range", () -> plan(range(PAPER, 0.1, 4)));
  }

  private static PlanHardcopyRequest.Builder range(HardcopyMedium medium, double min, double max) {
    return PlanHardcopyRequest.newBuilder().setMedium(medium).setMinDensity(min).setMaxDensity(max);
  }

  private static PlanHardcopyRequest.Builder film(String bars) {
    return PlanHardcopyRequest.newBuilder()
        .setMedium(FILM)
        .setReadings(file("bars.csv", bars).getFile());
  }

  private static PlanHardcopyResponse plan(PlanHardcopyRequest.Builder request) {
    return BENCH.planHardcopy(request.build());
  }
}
