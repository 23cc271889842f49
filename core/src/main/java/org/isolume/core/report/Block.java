package org.isolume.core.report;

import java.util.List;

/** One part of a {@link Report}. */
public sealed interface Block
    permits Block.Banner,
        Block.Heading,
        Block.Paragraph,
        Block.Notes,
        Block.Facts,
        Block.Table,
        Block.Picture,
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

  /** A PNG image. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared; a copy would only cost memory.
  record Picture(String description, byte[] png) implements Block {}
}
