package org.isolume.core.image;

import java.awt.image.Raster;
import java.util.function.Supplier;

/** An image that has been decoded whole, in bands. */
public final class RasterPage implements ImagePage {
  private final ImageFile image;
  private final PieceLayout layout;

  public RasterPage(ImageFile image) {
    this.image = image;
    Raster samples = image.samples();
    layout =
        PieceLayout.banded(
            samples.getWidth(),
            samples.getHeight(),
            samples.getNumBands(),
            image.bits(),
            PieceLayout.BAND_UNIT);
  }

  @Override
  public PieceLayout layout() {
    return layout;
  }

  @Override
  public byte[] profile() {
    return image.profile();
  }

  @Override
  public Supplier<byte[]> piece(int index) {
    return () -> {
      byte[] band = new byte[layout.rows(index) * layout.rowBytes()];
      int[] row = new int[layout.width() * layout.channels()];
      for (int y = 0, at = 0; y < layout.rows(index); y++) {
        for (int sample :
            image.samples().getPixels(0, layout.top(index) + y, layout.width(), 1, row)) {
          band[at++] = (byte) sample;
          if (layout.bits() > 8) {
            band[at++] = (byte) (sample >> 8);
          }
        }
      }
      return band;
    };
  }
}
