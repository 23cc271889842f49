package org.isolume.cli.render;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.Cli;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.DrawPatternResponse;
import org.isolume.v1.DrawnPatterns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "TG18-OIQ, 8, 641x481",
    "TG18-MP, 12, 1024",
    "TG270-pQC, 12, 480x640",
    "hardcopy-bars, 12, 256x512",
    "daily, 8, 300"
  })
  void theDicomFileIsValidAndDcmtkShowsWhatThePngHolds(String name, int bits, String size) {
    Path dicom = folder.resolve("pattern.dcm");
    Path png = folder.resolve("pattern.png");
    for (Path out : List.of(dicom, png)) {
      Stream<Object> words =
          Stream.of("pattern", name, "--size", size, "--bits", bits, "--out", out);
      assertThat(
              Cli.run(
                      Stream.concat(
                              words, name.equals("daily") ? Stream.of("--seed", 7) : Stream.of())
                          .toArray())
                  .status())
          .isZero();
    }
    assertThat(Programs.run(Needs.program("dciodvfy"), dicom).err())
        .contains("SCImage")
        .doesNotContain("Error", "Warning");
    PixelLevels drawn = PixelLevels.ofPng(png);
    int[] eightBit =
        Arrays.stream(drawn.samples())
            .map(level -> bits == 8 ? level : (level + 128) / 257)
            .toArray();
    PixelLevels expected = new PixelLevels(drawn.width(), drawn.height(), 1, eightBit);
    assertThat(
            PixelLevels.ofPnm(Dcmtk.convert("dcmp2pgm", dicom, folder.resolve("theirs.pgm")))
                .farthestFrom(expected))
        .isLessThanOrEqualTo(1);
    Path rendered = folder.resolve("rendered.png");
    assertThat(
            Cli.run("render", dicom, "--strict", "--bits", bits == 8 ? 8 : 16, "--out", rendered)
                .status())
        .isZero();
    assertThat(PixelLevels.ofPng(rendered).farthestFrom(drawn))
        .isLessThanOrEqualTo(bits == 8 ? 0 : 1);
  }

  @Test
  void aSetBecomesOneSeriesInAFolder() throws IOException {
    Cli.Result result =
        Cli.run(
            "pattern", "TG18-LN", "--size", 256, "--format", "dicom", "--out", folder, "--json");
    DrawnPatterns.Builder drawn = DrawnPatterns.newBuilder();
    JsonFormat.parser().merge(result.out(), drawn);
    assertThat(drawn.getPatternsList())
        .hasSize(18)
        .extracting(DrawPatternResponse::getSeriesUid)
        .containsOnly(drawn.getPatterns(0).getSeriesUid());
    DataSet last =
        DicomFile.read(Files.readAllBytes(folder.resolve("TG18-LN-18.dcm")), ReadLimits.HEADER)
            .dataSet();
    assertThat(last.integer("InstanceNumber", 0)).isEqualTo(18);
    assertThat(last.text("SeriesInstanceUID")).isEqualTo(drawn.getPatterns(0).getSeriesUid());
  }

  @Test
  void theDailyCheckPassesOnlyWithItsOwnSeedsAnswers() {
    String answers =
        new DailyCheck(41).targets().stream().map(String::valueOf).collect(Collectors.joining(","));
    assertThat(Cli.run("pattern", "daily", "--seed", 41, "--answers", answers).status())
        .isEqualTo(ExitStatus.OK);
    assertThat(Cli.run("pattern", "daily", "--seed", 42, "--answers", answers).status())
        .isEqualTo(ExitStatus.FAILED);
    assertThat(
            Cli.run("pattern", "daily", "--seed", 41, "--answers", "0" + answers.substring(1))
                .out())
        .contains("FAIL", "Patch 1, gray 0: not seen");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "TG18-XX | No pattern is called", "TG18-LN-19 | no number 19", "TG18-LN | must be a folder",
            "TG18-CT --size 99999x99999 | cannot be 99999",
        "TG18-CT --size wide | 2048x1536", "TG18-CT --bits 10 | 8 or 12",
            "daily --answers 1,2 --seed 1 | nine answers", "daily --answers 1 | --seed"
      })
  void badInputIsNamed(String words, String message) {
    Cli.Result result =
        Cli.run(
            Stream.concat(
                    Stream.of("pattern", "--out", folder.resolve("x.png")),
                    Arrays.stream(words.split(" ", -1)))
                .toArray());
    assertThat(result.status()).isEqualTo(ExitStatus.BAD_INPUT);
    assertThat(result.err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
