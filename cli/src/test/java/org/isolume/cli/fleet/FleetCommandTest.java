package org.isolume.cli.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.isolume.cli.Cli;
import org.isolume.cli.common.ExitStatus;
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
  void anInventoryInAWorkbookIsTakenOnceAndABadRowIsNamed() throws IOException {
    Path file = folder.resolve("displays.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Displays");
      List<String> header = List.of("Room", "Display", "Serial number", "Warranty", "Use");
      header.forEach(name -> sheet.value(0, header.indexOf(name), name));
      sheet.value(1, 0, "CT");
      sheet.value(1, 1, "CT-1");
      sheet.value(1, 2, 2700123456L);
      sheet.value(1, 3, LocalDate.of(2029, 3, 4));
      sheet.style(1, 3).format("dd/mm/yyyy").set();
      sheet.value(2, 1, "CT-2");
      sheet.value(2, 4, "Gaming");
    }

    assertThat(fleet("data", "inventory", file, "--preview").out()).contains("Would take 1 of 2");
    Cli.Result taken = fleet("data", "inventory", file);
    assertThat(taken.out()).contains("Row 2: CT-1. New display", "Took 1 of 2 rows");
    assertThat(taken.err()).contains("Row 3: The use 'Gaming'");
    assertThat(taken.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(fleet("data", "inventory", file, "--json").out())
        .contains("UNCHANGED", "\"2700123456\"", "\"2029-03-04\"");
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

  @Test
  void eachDisplayOfASheetIsImportedAndABadRowOrDateDoesNotStopTheOthers() throws IOException {
    String good = row(FleetCommandTest::gsdf);
    Path sheet =
        Files.writeString(
            folder.resolve("round.csv"),
            String.join(
                "\n",
                "Display,Serial number,Date,Lamb," + row(level -> Math.rint(255 * level)),
                "CT,A1,2020-03-02,0.1," + good,
                "MR,A2,2020-03-02 09:30,0.1," + row(level -> 0.9 + 400 * Math.pow(level, 2.2)),
                "US,A3,2020-02-31,0.1," + good,
                "XA,A4,2020-03-02,0.1," + good.replaceFirst(",[^,]+", ",oops")));

    Cli.Result imported = fleet("data", "import", sheet);
    assertThat(imported.out())
        .contains("Recorded for CT at 2020-03-02", "E2:V2 luminances", "Recorded 2 of 4 displays");
    assertThat(imported.err()).contains("US: The date in C4", "XA: row 5 (F5)", "'oops'");
    assertThat(imported.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(fleet("data", "list").out()).contains("Displays: 2. Failed 1");
    assertThat(
            fleet(
                    "data",
                    "import",
                    sheet,
                    "--display",
                    "US",
                    "--at",
                    "2020-03-03",
                    "--as",
                    "Ultrasound")
                .out())
        .contains("Recorded for Ultrasound", "PASS");
    assertThat(fleet("data", "import", sheet, "--display", "CT", "--as", "MR").err())
        .contains("serial number 'A1'");
    assertThat(fleet("data", "import", sheet, "--display", "PET").err())
        .contains("no display 'PET'");
  }

  @Test
  void anUnsettledSheetIsNotImported() throws IOException {
    Path sheet =
        Files.writeString(
            folder.resolve("open.csv"),
            IntStream.range(0, 18)
                .mapToObj(i -> 15 * i + "," + gsdf(i / 17.0) + "," + (1 + i * i))
                .collect(Collectors.joining("\n", "DDL,Measured,Other\n", "")));
    assertThat(fleet("data", "import", sheet, "--display", "CT", "--at", "2020-03-02").err())
        .contains("C2:C19", "--columns");
    assertThat(
            fleet(
                    "data",
                    "import",
                    sheet,
                    "--display",
                    "CT",
                    "--at",
                    "2020-03-02",
                    "--columns",
                    "level,Y")
                .out())
        .contains("PASS", "left out by --columns");
  }

  @Test
  void theLeftDisplaysOfTwoWorkstationsStayApart() throws IOException {
    String good = ",2020-03-02,0.1," + row(FleetCommandTest::gsdf);
    Path pair =
        Files.writeString(
            folder.resolve("pair.csv"),
            String.join(
                "\n",
                "Display,Date,Lamb," + row(level -> Math.rint(255 * level)),
                "Left" + good,
                "Right" + good));
    assertThat(fleet("data", "import", pair).err()).contains("'Left'", "'Right'", "--workstation");
    assertThat(fleet("data", "import", pair, "--workstation", "RAD-1").out())
        .contains("Recorded for RAD-1 Left", "Recorded for RAD-1 Right");
    assertThat(fleet("data", "import", pair, "--workstation", "RAD-2", "--display", "Left").out())
        .contains("Recorded for RAD-2 Left");

    write("good.csv", FleetCommandTest::gsdf);
    Path list =
        Files.writeString(
            folder.resolve("list.csv"),
            "file,display,date,workstation\ngood.csv,Monitor 1,2020-03-02,A\ngood.csv,Monitor 1,2020-03-03,B\n");
    assertThat(fleet("data", "import", list, "--list").err())
        .contains("Line 3", "not at the workstation 'B'");
    assertThat(fleet("data", "list").out()).contains("Displays: 4.");
  }

  private static String row(DoubleUnaryOperator value) {
    return IntStream.range(0, 18)
        .mapToObj(i -> String.valueOf(value.applyAsDouble(i / 17.0)))
        .collect(Collectors.joining(","));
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
