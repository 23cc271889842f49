package org.isolume.core.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;

class QuickDeflaterTest {
  @Test
  void zlibGetsBackWhateverWasDeflated() throws IOException {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      byte[] data = new byte[1 + random.nextInt(trial % 50 == 0 ? 300_000 : 700)];
      for (int at = 0; at < data.length; at += random.nextInt(40) == 0 ? random.nextInt(600) : 1) {
        // Each value half as common as the last makes codes that must be shortened.
        data[at] =
            (byte)
                (trial % 2 == 0
                    ? Integer.numberOfLeadingZeros(random.nextInt())
                    : random.nextInt());
      }
      ByteArrayOutputStream stream = new ByteArrayOutputStream();
      ByteArrayOutputStream wanted = new ByteArrayOutputStream();
      for (int more = trial % 3; more >= 0; more--) {
        ByteBuffer block = QuickDeflater.deflate(data, more == 0);
        stream.write(block.array(), block.arrayOffset(), block.limit());
        wanted.write(data);
      }
      InputStream inflated =
          new InflaterInputStream(
              new ByteArrayInputStream(stream.toByteArray()), new Inflater(true));
      assertThat(inflated.readAllBytes()).isEqualTo(wanted.toByteArray());
    }
  }
}
