package org.isolume.core.image;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;

/** A tiled page as bands, each of one row of tiles. A tile that is left out becomes zeros. */
public final class UntiledPage implements ImagePage {
  private static final long MAX_BAND_BYTES = 1 << 29;

  private final ImagePage page;
  private final PieceLayout tiles;
  private final PieceLayout bands;

  public UntiledPage(ImagePage page) {
    this.page = page;
    tiles = page.layout();
    int width = tiles.width();
    if ((long) width * tiles.pieceHeight() * tiles.pixelBytes() > MAX_BAND_BYTES) {
      throw new BadInputException(
          "A row of these tiles passes 512 MiB. Write a TIFF file instead.");
    }
    bands =
        new PieceLayout(
            width,
            tiles.height(),
            tiles.channels(),
            tiles.bits(),
            width,
            tiles.pieceHeight(),
            false);
  }

  @Override
  public PieceLayout layout() {
    return bands;
  }

  @Override
  public byte[] profile() {
    return page.profile();
  }

  @Override
  public Supplier<byte[]> piece(int index) {
    List<Supplier<byte[]>> row =
        IntStream.range(0, tiles.across())
            .mapToObj(i -> page.piece(index * tiles.across() + i))
            .toList();
    return () -> {
      byte[] band = new byte[bands.rows(index) * bands.rowBytes()];
      for (int i = 0; i < row.size(); i++) {
        byte[] tile = row.get(i).get();
        int left = i * tiles.rowBytes();
        int length = Math.min(tiles.rowBytes(), bands.rowBytes() - left);
        for (int y = 0; y < bands.rows(index) && tile.length > 0; y++) {
          System.arraycopy(tile, y * tiles.rowBytes(), band, y * bands.rowBytes() + left, length);
        }
      }
      return band;
    };
  }
}
