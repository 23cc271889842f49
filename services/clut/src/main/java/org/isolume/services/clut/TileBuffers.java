package org.isolume.services.clut;

import java.io.InputStream;
import org.isolume.rpc.ClutMethods;
import org.isolume.v1.ApplyRequest;

/**
 * The reusable input and output arrays of one tile stream. Not thread-safe: a buffer is valid only
 * until the stream's next tile.
 */
final class TileBuffers {
  private static final int MAX_KEPT_BYTES = 4 << 20;

  private Kept in = new Kept();
  private final Kept out = new Kept();

  /**
   * A socket copies a reply as it is sent. The in-process transport hands over the reply itself.
   */
  private boolean fromSocket;

  /** Parses a tile. Its pixels are valid until the next call. */
  ApplyRequest parse(InputStream message) {
    fromSocket = false;
    ApplyRequest tile = ClutMethods.parseTile(message, this::forMessage);
    if (tile.hasSource()) {
      // The cache may hold on to its bytes.
      in = new Kept();
    }
    return tile;
  }

  /** Returns an array of at least this length, for the reply to the last tile parsed. */
  byte[] forReply(int length) {
    return fromSocket ? out.atLeast(length) : new byte[length];
  }

  private byte[] forMessage(int length) {
    fromSocket = true;
    return in.atLeast(length);
  }

  /** An array that grows as it must, up to a limit beyond which each use gets a new one. */
  private static final class Kept {
    private byte[] bytes = new byte[0];

    byte[] atLeast(int length) {
      if (length > MAX_KEPT_BYTES) {
        return new byte[length];
      }
      if (bytes.length < length) {
        bytes = new byte[length];
      }
      return bytes;
    }
  }
}
