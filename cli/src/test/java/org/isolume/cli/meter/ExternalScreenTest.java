package org.isolume.cli.meter;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExternalScreenTest {
  @TempDir Path folder;

  @Test
  void aCalibratedConsolePassesWithItsRoomLightMeasured() throws Exception {
    var result = run("verify --meter mavospot --emulate gsdf --measure-ambient --lux 20");
    assertThat(result.status()).as(result.toString()).isZero();
    assertThat(result.err())
        .containsSubsequence("TG18-LN-18", "TG18-LN-01", "TG18-LN-17", "Switch the display off");
    assertThat(Files.readString(folder.resolve("report.json")))
        .containsPattern("\"reflectionCoefficient\": 0\\.00(4[89]|5)")
        .contains("MAVO-SPOT 2", "with the display off");
  }

  @Test
  void anUncalibratedConsoleFailsAndTheReportHasTheMetersSettings() throws Exception {
    var result = run("verify --meter cr100 --emulate gamma2.2");
    assertThat(result.status()).as(result.toString()).isOne();
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("UserCalibMode None (was Matrix)");
  }

  @Test
  void smptesElevenLevelsGiveFiguresButNoPassByALimitOnEighteen() {
    var result = run("verify --meter ca410 --emulate gsdf --patterns smpte");
    assertThat(result.status()).as(result.toString()).isEqualTo(2);
    assertThat(result.out()).containsPattern("11 levels the contrast error is \\d\\.\\d%");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "calibrate --meter ca410 --emulate gsdf|can only be verified",
        "verify --meter ca410 --emulate gsdf --measure-ambient|telescopic",
        "verify --meter ca410 --emulate gsdf --target csdf|in gray",
        "verify --meter ca410 --emulate gsdf --policy none-such|none-such",
        "verify --meter ca410 --emulate gsdf --ccss a.ccss|for spotread alone"
      })
  void whatCannotWorkIsRefusedBeforeAnyPattern(String command, String message) {
    var result = run(command);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("TG18-LN");
  }

  @Test
  void spectralSamplesAreCheckedAndNamedInTheReport() throws Exception {
    String text =
        """
        CCSS
        DISPLAY "RX360"
        BEGIN_DATA_FORMAT
        SAMPLE_ID SPEC_400 SPEC_700
        END_DATA_FORMAT
        BEGIN_DATA
        1 1.0 0.0
        2 0.5 0.5
        3 0.0 1.0
        END_DATA
        """;
    Path file = Files.writeString(folder.resolve("lcd.ccss"), text);
    String command = "verify --meter spotread --emulate gsdf --ccss";
    assertThat(run(command, file).out()).contains("the spectral samples lcd.ccss (RX360)");
    Files.writeString(file, text.replace("0.5 0.5", "0.5 half"));
    assertThat(run(command, file).err()).contains("lcd.ccss: row 8");
  }

  @Test
  void roomLightAloneGivesTheFlagsThatCarryIt() {
    var result = Cli.run("meter", "ambient", "--meter", "ls100", "--emulate", "gsdf", "--lux", 20);
    assertThat(result.out()).containsPattern("--ambient 0\\.(09|1)").contains("--reflection 0.00");
  }

  private Cli.Result run(String command, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(List.of(more));
    words.addAll(List.of("--screen", "external", "--out", folder));
    return Cli.run(words.toArray());
  }
}
