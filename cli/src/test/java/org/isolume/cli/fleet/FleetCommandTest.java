package org.isolume.cli.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.ExitStatus;
import org.isolume.core.gsdf.GsdfRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetCommandTest {
  @TempDir Path folder;

  @Test
  void existingReadingsAreImportedFromAListAndSurviveABackup() throws IOException {
    write("good.csv", FleetCommandTest::gsdf);
    write("bad.csv", level -> 0.9 + 400 * Math.pow(level, 2.2));
    Files.writeString(folder.resolve("empty.csv"), "");
    Path list =
        Files.writeString(
            folder.resolve("list.csv"),
            """
            File;Display;Date;Site;Room;Workstation;Ambient
            good.csv;Left;2020-03-02;North;Room 1;RAD-07;0,1
            bad.csv;Left;2020-04-02 14:30
            empty.csv;Right;2020-04-02
            """);

    Cli.Result imported = fleet("data", "import", list, "--list");
    assertThat(imported.out()).contains("Recorded 2 of 3 files");
    assertThat(imported.err()).contains("Line 4");
    assertThat(imported.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(fleet("data", "list", "north").out())
        .contains("Displays: 1. Failed 1", "North, Room 1");
    assertThat(fleet("data", "state", "left", "--at", "2020-03-02").status())
        .isEqualTo(ExitStatus.OK);
    assertThat(fleet("data", "backup", folder.resolve("backup.zip")).status())
        .isEqualTo(ExitStatus.OK);
    assertThat(fleet("restored", "restore", folder.resolve("backup.zip")).out())
        .contains("The history is intact");
    Cli.Result state = fleet("restored", "state", "RAD-07", "--workstation", "--at", "2020-04-03");
    assertThat(state.out()).startsWith("FAILED: Left");
    assertThat(state.status()).isEqualTo(ExitStatus.FAILED);
  }

  @Test
  void readingsWithoutADateAreNotTakenForTodays() throws IOException {
    assertThat(
            fleet("data", "import", write("good.csv", FleetCommandTest::gsdf), "--display", "Left")
                .err())
        .contains("--at");
    Path list =
        Files.writeString(
            folder.resolve("list.csv"), "file,display,date\ngood.csv,Left,03/02/2020\n");
    assertThat(fleet("data", "import", list, "--list").err())
        .contains("line 2", "'03/02/2020' is not a time");
  }

  private Cli.Result fleet(String data, Object... words) {
    return Cli.run(
        Stream.of(
                Stream.of("fleet"), Arrays.stream(words), Stream.of("--data", folder.resolve(data)))
            .flatMap(part -> part)
            .toArray());
  }

  private static double gsdf(double level) {
    return GsdfRange.between(1, 400).luminanceAt(level) - 0.1;
  }

  private Path write(String name, DoubleUnaryOperator luminance) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, 18)
            .mapToObj(i -> 15 * i + "," + luminance.applyAsDouble(15 * i / 255.0))
            .collect(Collectors.joining("\n", "level,Y\n", "\n")));
  }
}
