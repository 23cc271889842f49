package org.isolume.gateway.dicomio;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * An input filter that rejects an oversized PDU (PS3.8 9.3). The toolkit would allocate 16 MiB on
 * the strength of a declared length, and accept a command of any size.
 */
final class PduGuard extends InputStream {
  private static final int MAX_PDU_BYTES = 256 << 10;
  private static final int MAX_COMMAND_BYTES = 8 << 10;
  private static final int P_DATA = 4;
  private static final int COMMAND = 1;
  private static final int LAST_FRAGMENT = 2;

  /** A PDU's header and a fragment's are equally long. */
  private static final int HEADER_BYTES = 6;

  private final InputStream in;
  private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).position(HEADER_BYTES);
  private long fragmentsLeft;
  private long valueLeft;
  private long commandBytes;

  PduGuard(InputStream in) {
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !header.hasRemaining() && valueLeft == 0) {
      nextHeader();
    }
    if (header.hasRemaining()) {
      int count = Math.min(length, header.remaining());
      header.get(into, offset, count);
      return count;
    }
    int count = in.read(into, offset, (int) Math.min(length, valueLeft));
    valueLeft -= Math.max(count, 0);
    return count;
  }

  private void nextHeader() throws IOException {
    if (in.readNBytes(header.array(), 0, HEADER_BYTES) < HEADER_BYTES) {
      throw new EOFException();
    }
    header.rewind();
    if (fragmentsLeft == 0) {
      long length = Integer.toUnsignedLong(header.getInt(2));
      require(length <= MAX_PDU_BYTES);
      fragmentsLeft = header.get(0) == P_DATA ? length : 0;
      valueLeft = length - fragmentsLeft;
      return;
    }
    valueLeft = Integer.toUnsignedLong(header.getInt(0)) - 2;
    fragmentsLeft -= HEADER_BYTES + valueLeft;
    int kind = header.get(5);
    commandBytes += (kind & COMMAND) == 0 ? 0 : valueLeft;
    require(valueLeft >= 0 && fragmentsLeft >= 0 && commandBytes <= MAX_COMMAND_BYTES);
    if ((kind & LAST_FRAGMENT) != 0) {
      commandBytes = 0;
    }
  }

  private static void require(boolean withinLimits) throws IOException {
    if (!withinLimits) {
      throw new IOException("A PDU or a command is too long");
    }
  }
}
