package org.isolume.core.image;

/**
 * An image's pixels, and the pieces that they are streamed in: tiles, which are whole even at the
 * edges, or bands of rows, of which the last may be shorter. Pieces are counted row by row.
 *
 * @param channels 1 for gray or 3 for RGB, and one more with alpha
 * @param bits 8 or 16
 */
public record PieceLayout(
    int width, int height, int channels, int bits, int pieceWidth, int pieceHeight, boolean tiled) {
  /** JPEG compression needs the height of a band to be a multiple of it. */
  static final int BAND_UNIT = 16;

  private static final int BAND_BYTES = 1 << 19;

  /** In bands of about half a megabyte, whose height is a multiple of the unit. */
  static PieceLayout banded(int width, int height, int channels, int bits, int unit) {
    int rows = BAND_BYTES / (width * channels * bits / 8) / unit * unit;
    return new PieceLayout(
        width, height, channels, bits, width, Math.min(height, Math.max(unit, rows)), false);
  }

  /** The same pieces, of other pixels. */
  public PieceLayout withPixels(int otherChannels, int otherBits) {
    return new PieceLayout(width, height, otherChannels, otherBits, pieceWidth, pieceHeight, tiled);
  }

  public int pieces() {
    return across() * ((height - 1) / pieceHeight + 1);
  }

  public int left(int piece) {
    return piece % across() * pieceWidth;
  }

  public int top(int piece) {
    return piece / across() * pieceHeight;
  }

  public int rows(int piece) {
    return tiled ? pieceHeight : Math.min(pieceHeight, height - top(piece));
  }

  public int pixelBytes() {
    return channels * bits / 8;
  }

  /** Of a piece. */
  public int rowBytes() {
    return pieceWidth * pixelBytes();
  }

  int across() {
    return (width - 1) / pieceWidth + 1;
  }
}
