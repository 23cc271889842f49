package org.isolume.core.image;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Takes the profile out of a JPEG file, since the decoder would convert the pixels through it. */
final class JpegParts {
  private static final byte[] LABEL = "ICC_PROFILE\0".getBytes(StandardCharsets.US_ASCII);
  private static final byte APP2 = (byte) 0xE2;
  private static final byte START_OF_SCAN = (byte) 0xDA;

  /** A marker, a length, the label, and a chunk's number and count (ICC.1 annex B.4). */
  private static final int HEADER_BYTES = 6 + LABEL.length;

  private final ByteArrayOutputStream rest = new ByteArrayOutputStream();
  private final ByteArrayOutputStream profile = new ByteArrayOutputStream();

  JpegParts(byte[] content) {
    int at = 2;
    rest.write(content, 0, at);
    while (at + 4 <= content.length && content[at] == -1 && content[at + 1] != START_OF_SCAN) {
      int length =
          content[at + 1] == -1 ? 1 : 2 + ((content[at + 2] & 255) << 8) + (content[at + 3] & 255);
      if (length > content.length - at) {
        break;
      }
      if (content[at + 1] == APP2
          && length >= HEADER_BYTES
          && Arrays.equals(content, at + 4, at + 4 + LABEL.length, LABEL, 0, LABEL.length)) {
        profile.write(content, at + HEADER_BYTES, length - HEADER_BYTES);
      } else {
        rest.write(content, at, length);
      }
      at += length;
    }
    rest.write(content, at, content.length - at);
  }

  byte[] withoutProfile() {
    return rest.toByteArray();
  }

  byte[] profile() {
    return profile.toByteArray();
  }
}
