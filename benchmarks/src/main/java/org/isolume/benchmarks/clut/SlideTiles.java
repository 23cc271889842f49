package org.isolume.benchmarks.clut;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.isolume.core.clut.Tile;
import org.isolume.core.image.ImagePage;
import org.isolume.core.image.PieceLayout;
import org.isolume.core.image.TiffFile;

/** The pixels that the engines are timed on: ten megapixels of a slide's tissue, in RGB tiles. */
final class SlideTiles {
  static final int SIDE = 256;
  static final Tile TILE = new Tile(0, 0, SIDE, SIDE);
  static final int COUNT = 160;

  /** About as many pixels as 1920 × 1080. */
  static final int SCREENFUL = 32;

  /** A pixel is blank glass if all its channels are lighter than this. */
  private static final int GLASS = 215;

  private SlideTiles() {}

  /**
   * Writes the tiles to the folder at 8 bits, and at 16 with random low bits. A slide with too
   * little tissue is sampled again between its pixels, which gives new colours where a copy would
   * give none.
   *
   * @return how many of the tiles are the slide's own
   */
  static int write(Path slide, Path folder) throws IOException {
    List<byte[]> tiles = tissue(slide);
    int own = tiles.size();
    if (own < SCREENFUL) {
      throw new IOException(slide + " has less than a screenful of tissue.");
    }
    for (int i = own; i < COUNT; i++) {
      tiles.add(shifted(tiles.get(i % own), i / own));
    }
    ByteBuffer narrow = ByteBuffer.allocate(3 * COUNT * TILE.pixels());
    tiles.forEach(narrow::put);
    ByteBuffer wide = ByteBuffer.allocate(2 * narrow.capacity()).order(ByteOrder.LITTLE_ENDIAN);
    SplittableRandom random = new SplittableRandom(1);
    for (byte sample : narrow.array()) {
      int word = 257 * (sample & 0xFF) + random.nextInt(-128, 129);
      wide.putChar((char) Math.max(0, Math.min(65_535, word)));
    }
    Files.write(folder.resolve("tiles8.raw"), narrow.array());
    Files.write(folder.resolve("tiles16.raw"), wide.array());
    return own;
  }

  static List<byte[]> read(Path folder, int bits) throws IOException {
    byte[] all = Files.readAllBytes(folder.resolve("tiles" + bits + ".raw"));
    int length = all.length / COUNT;
    return IntStream.range(0, COUNT)
        .mapToObj(i -> Arrays.copyOfRange(all, i * length, (i + 1) * length))
        .toList();
  }

  /** A screenful of random colours. */
  static List<byte[]> noise(int bits) {
    SplittableRandom random = new SplittableRandom(1);
    List<byte[]> tiles = new ArrayList<>();
    for (int i = 0; i < SCREENFUL; i++) {
      tiles.add(new byte[3 * TILE.pixels() * bits / 8]);
      random.nextBytes(tiles.get(i));
    }
    return tiles;
  }

  /** Row by row, the first tiles of the largest level that are not mostly glass. */
  private static List<byte[]> tissue(Path slide) throws IOException {
    List<byte[]> tiles = new ArrayList<>();
    try (TiffFile file = new TiffFile(slide, slide.toString())) {
      ImagePage page = file.directories().get(0).page();
      PieceLayout layout = page.layout();
      if (!layout.tiled() || layout.channels() != 3 || layout.bits() != 8) {
        throw new IOException(slide + " is not tiled RGB of 8 bits.");
      }
      for (int top = 0; top + SIDE <= layout.height(); top += SIDE) {
        for (int left = 0; left + SIDE <= layout.width() && tiles.size() < COUNT; left += SIDE) {
          byte[] tile = cut(page, left, top);
          if (!isMostlyGlass(tile)) {
            tiles.add(tile);
          }
        }
      }
    }
    return tiles;
  }

  private static byte[] cut(ImagePage page, int left, int top) {
    PieceLayout layout = page.layout();
    byte[] tile = new byte[3 * TILE.pixels()];
    Arrays.fill(tile, (byte) 255);
    for (int piece = 0; piece < layout.pieces(); piece++) {
      int x = layout.left(piece);
      int y = layout.top(piece);
      int from = Math.max(x, left);
      int width = Math.min(x + layout.pieceWidth(), left + SIDE) - from;
      int bottom = Math.min(y + layout.pieceHeight(), top + SIDE);
      if (width > 0 && bottom > Math.max(y, top)) {
        byte[] pixels = page.piece(piece).get();
        for (int row = Math.max(y, top); row < bottom && pixels.length > 0; row++) {
          int at = (row - y) * layout.rowBytes() + 3 * (from - x);
          System.arraycopy(pixels, at, tile, 3 * ((row - top) * SIDE + from - left), 3 * width);
        }
      }
    }
    return tile;
  }

  private static boolean isMostlyGlass(byte[] tile) {
    int glass = 0;
    for (int at = 0; at < tile.length; at += 3) {
      int darkest = Math.min(tile[at] & 0xFF, Math.min(tile[at + 1] & 0xFF, tile[at + 2] & 0xFF));
      glass += darkest > GLASS ? 1 : 0;
    }
    return 2 * glass > TILE.pixels();
  }

  /** Interpolated a part of a pixel to the right or down: another part for each copy. */
  private static byte[] shifted(byte[] tile, int copy) {
    int neighbour = copy % 2 == 0 ? 3 : 3 * SIDE;
    double part = copy * 0.382 % 1;
    byte[] moved = tile.clone();
    for (int at = 0; at + neighbour < tile.length; at++) {
      moved[at] =
          (byte) Math.round((1 - part) * (tile[at] & 0xFF) + part * (tile[at + neighbour] & 0xFF));
    }
    return moved;
  }
}
