package org.isolume.core.image;

import java.util.function.Supplier;

/** One image of a file, read piece by piece. */
public interface ImagePage {
  PieceLayout layout();

  /** No bytes if the page has none. */
  byte[] profile();

  /**
   * The work of decoding a piece, which any thread may do. One thread asks for all the pieces, in
   * order.
   *
   * <p>Samples are interleaved, with the low byte of two first. A tile that the file leaves out has
   * no bytes. Damage throws {@link org.isolume.core.BadInputException}.
   */
  Supplier<byte[]> piece(int index);
}
