package org.isolume.core.report;

import java.util.List;
import java.util.stream.IntStream;

/** One part of a {@link Report}. */
public sealed interface Block
    permits Block.Banner,
        Block.Heading,
        Block.Paragraph,
        Block.Notes,
        Block.Facts,
        Block.Table,
        Block.Grid,
        Block.Picture,
        Block.Columns,
        Block.Page,
        Block.Signature,
        Plot {
  /** What a colour says about a result. The words always say it too. */
  enum Tone {
    PLAIN,
    GOOD,
    CAUTION,
    BAD
  }

  /** The verdict, in large type. */
  record Banner(Tone tone, String headline, String detail) implements Block {}

  record Heading(String text) implements Block {}

  record Paragraph(String text) implements Block {}

  /** A bulleted list. */
  record Notes(List<String> items) implements Block {}

  record Fact(String name, String value) {}

  /** Names and values in two columns. */
  record Facts(List<Fact> facts) implements Block {}

  /** A table's row, whose last cell takes the tone. */
  record Row(Tone tone, List<String> cells) {
    public static Row of(String... cells) {
      return new Row(Tone.PLAIN, List.of(cells));
    }
  }

  record Table(List<String> header, List<Row> rows) implements Block {}

  record Cell(String text, Tone tone) {
    public static Cell of(String text) {
      return new Cell(text, Tone.PLAIN);
    }
  }

  /**
   * A table in small type, in which any cell may take a tone.
   *
   * @param abreast how many stretches of a long, narrow table stand side by side on paper
   */
  record Grid(List<String> header, List<List<Cell>> rows, int abreast) implements Block {
    public Grid(List<String> header, List<List<Cell>> rows) {
      this(header, rows, 1);
    }

    /** The table's rows. One that failed is marked from end to end. */
    public static Grid of(Table table) {
      return new Grid(table.header(), table.rows().stream().map(Grid::cells).toList());
    }

    private static List<Cell> cells(Row row) {
      int last = row.cells().size() - 1;
      return IntStream.rangeClosed(0, last)
          .mapToObj(
              i ->
                  new Cell(
                      row.cells().get(i),
                      i == last || row.tone() == Tone.BAD ? row.tone() : Tone.PLAIN))
          .toList();
    }
  }

  /** Blocks side by side, in columns of equal width. */
  record Columns(List<List<Block>> columns) implements Block {}

  /** A part with its own title, which starts a page and is fitted to it where that is legible. */
  record Page(String title, String subtitle, List<Block> blocks) implements Block {}

  /** Lines to sign on, side by side. */
  record Signature(List<String> labels) implements Block {
    public static final Signature REVIEWER =
        new Signature(List.of("Reviewed by", "Signature", "Date"));
  }

  /** A PNG image. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared; a copy would only cost memory.
  record Picture(String description, byte[] png) implements Block {}
}
