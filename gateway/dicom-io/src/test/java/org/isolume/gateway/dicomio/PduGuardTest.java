package org.isolume.gateway.dicomio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class PduGuardTest {
  private static final int DATA = 0;
  private static final int COMMAND = 1;
  private static final int LAST_OF_COMMAND = 3;

  @Test
  void whatKeepsToTheLimitsPassesUnchanged() throws IOException {
    byte[] pdus =
        Bytes.concat(
            pdu(1, new byte[200_000]),
            pdu(4, fragment(COMMAND, 4000), fragment(LAST_OF_COMMAND, 4000), fragment(DATA, 0)),
            pdu(4, fragment(DATA, 131_000)),
            pdu(4, fragment(LAST_OF_COMMAND, 4000)),
            pdu(5, new byte[4]));
    assertThat(through(pdus)).isEqualTo(pdus);
  }

  @Test
  void aLongPduALongCommandAndAFragmentPastItsPduAreRefused() {
    byte[] half = pdu(4, fragment(COMMAND, 5000));
    byte[] overlong = pdu(4, fragment(DATA, 10));
    overlong[9]++;
    for (byte[] pdus : List.of(pdu(1, new byte[300_000]), Bytes.concat(half, half), overlong)) {
      assertThatThrownBy(() -> through(pdus)).hasMessageContaining("too long");
    }
  }

  private static byte[] through(byte[] pdus) throws IOException {
    byte[] passed = new byte[pdus.length];
    new PduGuard(new ByteArrayInputStream(pdus)).readNBytes(passed, 0, passed.length);
    return passed;
  }

  private static byte[] pdu(int type, byte[]... parts) {
    byte[] body = Bytes.concat(parts);
    return ByteBuffer.allocate(6 + body.length)
        .putShort((short) (type << 8))
        .putInt(body.length)
        .put(body)
        .array();
  }

  private static byte[] fragment(int kind, int length) {
    return ByteBuffer.allocate(6 + length)
        .putInt(2 + length)
        .put((byte) 1)
        .put((byte) kind)
        .array();
  }
}
