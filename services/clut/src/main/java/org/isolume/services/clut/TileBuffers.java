package org.isolume.services.clut;

import java.io.InputStream;
import org.isolume.rpc.ClutMethods;
import org.isolume.v1.ApplyRequest;

/** The two arrays that one stream's tiles pass through, so that a tile costs no fresh memory. */
final class TileBuffers {
  private static final int MAX_KEPT_BYTES = 4 << 20;

  private byte[] in = new byte[0];
  private byte[] out = new byte[0];

  /**
   * A socket copies a reply as it is sent. The in-process transport hands over the reply itself.
   */
  private boolean fromSocket;

  /** The tile's pixels last until the next call. */
  ApplyRequest parse(InputStream message) {
    fromSocket = false;
    ApplyRequest tile = ClutMethods.parseTile(message, this::forMessage);
    if (tile.hasSource()) {
      // The cache may hold on to its bytes.
      in = new byte[0];
    }
    return tile;
  }

  /** At least so long, for the reply to the last tile. */
  byte[] forReply(int length) {
    if (!fromSocket || length > MAX_KEPT_BYTES) {
      return new byte[length];
    }
    out = out.length < length ? new byte[length] : out;
    return out;
  }

  private byte[] forMessage(int length) {
    fromSocket = true;
    if (length > MAX_KEPT_BYTES) {
      return new byte[length];
    }
    in = in.length < length ? new byte[length] : in;
    return in;
  }
}
