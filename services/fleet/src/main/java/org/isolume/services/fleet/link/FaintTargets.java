package org.isolume.services.fleet.link;

import com.google.protobuf.ByteString;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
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
 * One round of the check: for each of three backgrounds, four fields with a faint disc in one of 25
 * cells. It passes if three of the four are found on every background.
 *
 * <p>The numbers are chosen together with {@link #ATTEMPTS}, so that guessing passes less than once
 * in 1,000 links even for a reader who sees two of the backgrounds and has to guess on only one.
 *
 * @param cells where the target of each field is, row by row from 0
 */
record FaintTargets(List<Background> backgrounds, List<Integer> cells) {
  static final int COLUMNS = 5;
  static final int PER_BACKGROUND = 4;
  static final int NEEDED = 3;
  static final int ATTEMPTS = 3;

  /** A field's colour and its target's, as 0xRRGGBB. */
  record Background(String name, int color, int target) {}

  /** Three levels apart, and within the ends that a link in limited range cuts off. */
  private static final List<Background> GRAYS =
      List.of(
          new Background("dark gray", 0x050505, 0x080808),
          new Background("middle gray", 0x7e7e7e, 0x818181),
          new Background("bright gray", 0xfafafa, 0xf7f7f7));

  /** About 1.5 ΔE2000 apart in sRGB, and of nearly equal lightness, so that it takes colour. */
  private static final List<Background> STAINS =
      List.of(
          new Background("haematoxylin", 0x58388c, 0x583a86),
          new Background("eosin", 0xe286b4, 0xe287af),
          new Background("pale eosin", 0xf3d6e5, 0xf1d7e3));

  static FaintTargets placed(CheckLink.Colors colors, Random random) {
    List<Background> backgrounds = backgrounds(colors);
    return new FaintTargets(
        backgrounds,
        random
            .ints((long) backgrounds.size() * PER_BACKGROUND, 0, COLUMNS * COLUMNS)
            .boxed()
            .toList());
  }

  static List<Background> backgrounds(CheckLink.Colors colors) {
    return colors == CheckLink.Colors.STAINS ? STAINS : GRAYS;
  }

  /** One PNG image for each field, with no colour profile and no blended edges. */
  List<ByteString> draw(int cellSize) {
    return IntStream.range(0, cells.size())
        .mapToObj(field -> png(backgrounds.get(field / PER_BACKGROUND), cells.get(field), cellSize))
        .toList();
  }

  /** One answer for each background. It says how many were found, and never where they were. */
  List<ScreenAnswer> score(List<Integer> chosen) {
    if (chosen.size() != cells.size()
        || chosen.stream().anyMatch(cell -> cell < -1 || cell >= COLUMNS * COLUMNS)) {
      throw new BadInputException(
          Text.format(
              "The check needs %d answers, each a cell from 0 to %d, or -1.",
              cells.size(), COLUMNS * COLUMNS - 1));
    }
    List<ScreenAnswer> answers = new ArrayList<>();
    for (int i = 0; i < backgrounds.size(); i++) {
      long found =
          IntStream.range(i * PER_BACKGROUND, (i + 1) * PER_BACKGROUND)
              .filter(field -> chosen.get(field).equals(cells.get(field)))
              .count();
      answers.add(
          ScreenAnswer.newBuilder()
              .setPattern(backgrounds.get(i).name())
              .setQuestion(
                  Text.format("Find at least %d of %d faint discs.", NEEDED, PER_BACKGROUND))
              .setAnswer("found " + found)
              .setPassed(found >= NEEDED)
              .build());
    }
    return answers;
  }

  private static ByteString png(Background background, int cell, int cellSize) {
    IndexColorModel palette =
        new IndexColorModel(
            1,
            2,
            new int[] {background.color(), background.target()},
            0,
            false,
            -1,
            DataBuffer.TYPE_BYTE);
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
