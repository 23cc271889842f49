package org.isolume.core.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PdfReportTest {
  @TempDir Path folder;

  @Test
  void japaneseAndKoreanNamesArePrintedAndCanBeSearchedFor() throws IOException {
    SystemFonts fonts = new SystemFonts();
    Needs.that(fonts.has('室') && fonts.has('판'), "a Japanese and a Korean font");
    assertThat(poppler(List.of(new Block.Paragraph("読影室 and 판독실"))))
        .contains("読影室", "판독실")
        .doesNotContain("[U+");
  }

  @Test
  void arabicIsJoinedAndItsNumberStaysWithIt() throws IOException {
    SystemFonts fonts = new SystemFonts();
    Needs.that(fonts.has('س'), "an Arabic font");
    // Joined, these letters lose the bowls that they have when they stand alone.
    assertThat(fonts.shape("سسس").width()).isLessThan(0.9 * 3 * fonts.shape("س").width());
    try (PDDocument document = new PDDocument()) {
      assertThat(new PdfText(document).runs("Room غرفة القراءة 12 · left"))
          .extracting(PdfText.Run::text)
          .containsExactly("Room ", "غرفة القراءة 12", " · left");
    }
  }

  @Test
  void aCharacterThatNoFontHasIsWrittenAsItsCodePoint() throws IOException {
    String unassigned = Character.toString(0x50000);
    assertThat(poppler(List.of(new Block.Paragraph("a" + unassigned + "b\u0007"))))
        .contains("a[U+50000]b[U+0007]");
  }

  @Test
  void numbersAreAlignedOnTheirDecimalPoints() throws IOException {
    List<Block.Row> rows = List.of(Block.Row.of("a", "1234.5"), Block.Row.of("b", "6.7891"));
    String boxes = poppler(List.of(new Block.Table(List.of("Name", "Value"), rows)), "-bbox");
    double digit = 0.556 * 8.5;
    Map<String, Integer> wholeDigits = Map.of("1234.5", 4, "6.7891", 1);
    double[] points =
        wholeDigits.entrySet().stream()
            .mapToDouble(each -> left(boxes, each.getKey()) + each.getValue() * digit)
            .toArray();
    assertThat(Math.abs(points[0] - points[1])).isLessThan(0.1);
  }

  @Test
  void aPartThatIsALittleTooLongIsFittedToItsPageAndALongerOneRunsOn() throws IOException {
    assertThat(poppler(List.of(page(45)))).contains("Page 2 of 2");
    String longer = poppler(List.of(page(100)));
    assertThat(longer).contains("Page 4 of 4");
    assertThat(longer.split("A line", -1)).hasSize(101);
  }

  @Test
  void aListingLosesNoRowBetweenColumnsOrPages() throws IOException {
    List<List<Block.Cell>> rows =
        IntStream.range(0, 701).mapToObj(i -> List.of(Block.Cell.of("row" + i + "."))).toList();
    assertThat(poppler(List.of(new Block.Grid(List.of("Name"), rows, 3))))
        .contains(rows.stream().map(row -> row.get(0).text()).toList());
  }

  private static Block page(int lines) {
    return new Block.Page("Part", "", Collections.nCopies(lines, new Block.Paragraph("A line")));
  }

  private static double left(String boxes, String word) {
    String line = boxes.lines().filter(each -> each.contains(">" + word + "<")).findAny().get();
    return Double.parseDouble(line.replaceFirst(".*xMin=\"([\\d.]+)\".*", "$1"));
  }

  private String poppler(List<Block> blocks) throws IOException {
    return poppler(blocks, "-raw");
  }

  private String poppler(List<Block> blocks, String mode) throws IOException {
    Path pdf = Files.write(folder.resolve("r.pdf"), PdfReport.render(new Report("T", "S", blocks)));
    return Programs.run(Needs.program("pdftotext"), mode, pdf, "-").out();
  }
}
