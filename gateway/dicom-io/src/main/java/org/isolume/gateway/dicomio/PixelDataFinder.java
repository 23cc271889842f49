package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.isolume.core.BadInputException;

/** Walks a data set up to the value of its top-level pixel data, so that this can be streamed. */
final class PixelDataFinder {
  static final long UNDEFINED = 0xFFFFFFFFL;

  private static final int TAG_AND_VR_BYTES = 6;

  private final BufferedInputStream in;
  private final ByteOrder order;
  private final ByteArrayOutputStream passed = new ByteArrayOutputStream();
  private int attributeBytes;

  /** What precedes a value. */
  record ValueHeader(int tag, String vr, long length) {}

  PixelDataFinder(BufferedInputStream in, ByteOrder order) {
    this.in = in;
    this.order = order;
  }

  /** Leaves the stream at the pixel data's value, or at its end if there is none. */
  Optional<ValueHeader> find() throws IOException {
    byte[] first = peek();
    boolean explicit =
        first.length == TAG_AND_VR_BYTES && Dictionary.isVr(new String(first, 4, 2, US_ASCII));
    while (peek().length > 0) {
      ValueHeader header = header(explicit, order);
      if (header.tag() == Dictionary.PIXEL_DATA) {
        return Optional.of(header);
      }
      pass(header, explicit, order, 0);
      attributeBytes = passed.size();
    }
    return Optional.empty();
  }

  /** The attributes before the pixel data, as they were encoded. */
  InputStream attributes() {
    return new ByteArrayInputStream(passed.toByteArray(), 0, attributeBytes);
  }

  private void pass(ValueHeader header, boolean explicit, ByteOrder outer, int depth)
      throws IOException {
    if (header.length() != UNDEFINED) {
      take(header.length(), outer);
      return;
    }
    if (depth > 2 * ReadLimits.WHOLE.maxDepth()) {
      throw new BadInputException("Its sequences nest too deeply.");
    }
    // PS3.5 6.2.2.
    boolean unknown = header.vr().equals("UN");
    boolean innerExplicit = explicit && !unknown;
    ByteOrder inner = unknown ? ByteOrder.LITTLE_ENDIAN : outer;
    for (ValueHeader next = header(innerExplicit, inner);
        next.tag() != Dictionary.ITEM_END && next.tag() != Dictionary.SEQUENCE_END;
        next = header(innerExplicit, inner)) {
      pass(next, innerExplicit, inner, depth + 1);
    }
  }

  private ValueHeader header(boolean explicit, ByteOrder byteOrder) throws IOException {
    ByteBuffer bytes = take(8, byteOrder);
    int tag = bytes.getChar() << 16 | bytes.getChar();
    if (!explicit || tag >>> 16 == Dictionary.ITEM >>> 16) {
      return new ValueHeader(tag, "", Integer.toUnsignedLong(bytes.getInt()));
    }
    String vr = new String(new byte[] {bytes.get(), bytes.get()}, US_ASCII);
    return new ValueHeader(
        tag,
        vr,
        Dictionary.hasShortHeader(vr)
            ? bytes.getChar(6)
            : Integer.toUnsignedLong(take(4, byteOrder).getInt()));
  }

  private ByteBuffer take(long count, ByteOrder byteOrder) throws IOException {
    if (passed.size() + count > Transcoder.ATTRIBUTES.maxBytes()) {
      throw new BadInputException("Its attributes other than the pixel data do not fit in memory.");
    }
    byte[] bytes = in.readNBytes((int) count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    passed.writeBytes(bytes);
    return ByteBuffer.wrap(bytes).order(byteOrder);
  }

  private byte[] peek() throws IOException {
    in.mark(TAG_AND_VR_BYTES);
    byte[] bytes = in.readNBytes(TAG_AND_VR_BYTES);
    in.reset();
    return bytes;
  }
}
