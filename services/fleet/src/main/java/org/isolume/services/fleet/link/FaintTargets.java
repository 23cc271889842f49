package org.isolume.services.fleet.link;

import com.google.protobuf.ByteString;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.CheckLink;
import org.isolume.v1.ScreenAnswer;

/**
 * One round of the check: for each band, four fields with a faint disc in one of 25 cells. It
 * passes if at most one disc of a band is missed, and at most two in all.
 *
 * <p>The numbers are chosen together with {@link #ATTEMPTS}, so that guessing passes less than once
 * in 1,000 links even for a reader who has to guess on only one band. The limit on all misses
 * catches a 6-bit screen, which hides one disc in each of four bands.
 *
 * @param cells where the target of each field is, row by row from 0
 */
record FaintTargets(List<Band> bands, List<Integer> cells) {
  static final int COLUMNS = 5;
  static final int ATTEMPTS = 3;
  private static final int MISSES_IN_A_BAND = 1;
  private static final int MISSES_IN_ALL = 2;

  static FaintTargets placed(CheckLink.Colors colors, Random random) {
    List<Band> bands = Band.of(colors);
    return new FaintTargets(
        bands,
        random.ints((long) bands.size() * Band.DISCS, 0, COLUMNS * COLUMNS).boxed().toList());
  }

  /** Draws each field's colours, from dark to light so that the eye can follow. */
  List<Band.Pair> pairs(Random random) {
    return bands.stream().flatMap(band -> band.pairs().apply(random).stream()).toList();
  }

  /** One PNG image for each field, with no colour profile and no blended edges. */
  List<ByteString> draw(int cellSize, Random random) {
    List<Band.Pair> pairs = pairs(random);
    return IntStream.range(0, cells.size())
        .mapToObj(field -> png(pairs.get(field), cells.get(field), cellSize))
        .toList();
  }

  /** One answer for each band. It says how many were found, and never where they were. */
  List<ScreenAnswer> score(List<Integer> chosen) {
    if (chosen.size() != cells.size()
        || chosen.stream().anyMatch(cell -> cell < -1 || cell >= COLUMNS * COLUMNS)) {
      throw new BadInputException(
          Text.format(
              "The check needs %d answers, each a cell from 0 to %d, or -1.",
              cells.size(), COLUMNS * COLUMNS - 1));
    }
    int[] missed = new int[bands.size()];
    for (int field = 0; field < cells.size(); field++) {
      missed[field / Band.DISCS] += chosen.get(field).equals(cells.get(field)) ? 0 : 1;
    }
    int allowed = IntStream.of(missed).sum() > MISSES_IN_ALL ? 0 : MISSES_IN_A_BAND;
    String question =
        Text.format(
            "Find %d faint discs. %d may be missed here, and %d in the whole check.",
            Band.DISCS, MISSES_IN_A_BAND, MISSES_IN_ALL);
    return IntStream.range(0, bands.size())
        .mapToObj(
            i ->
                ScreenAnswer.newBuilder()
                    .setPattern(bands.get(i).name())
                    .setQuestion(question)
                    .setAnswer("found " + (Band.DISCS - missed[i]))
                    .setPassed(missed[i] <= allowed)
                    .build())
        .toList();
  }

  private static ByteString png(Band.Pair pair, int cell, int cellSize) {
    IndexColorModel palette =
        new IndexColorModel(
            1, 2, new int[] {pair.background(), pair.disc()}, 0, false, -1, DataBuffer.TYPE_BYTE);
    int side = cellSize * COLUMNS;
    BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_BYTE_BINARY, palette);
    int centerX = cell % COLUMNS * cellSize + cellSize / 2;
    int centerY = cell / COLUMNS * cellSize + cellSize / 2;
    int radius = cellSize / 4;
    for (int y = -radius; y <= radius; y++) {
      for (int x = -radius; x <= radius; x++) {
        if (x * x + y * y < radius * radius) {
          image.getRaster().setSample(centerX + x, centerY + y, 0, 1);
        }
      }
    }
    ByteString.Output bytes = ByteString.newOutput();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteString();
  }
}
