package org.isolume.core.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class PngTest {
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
      ByteBuffer packed = QuickDeflater.deflate(data);
      byte[] stream = new byte[packed.remaining()];
      packed.get(stream);
      assertThat(new InflaterInputStream(new ByteArrayInputStream(stream)).readAllBytes())
          .isEqualTo(data);
    }
  }

  @Test
  void imageIoReadsSixteenBitColourExactly() throws IOException {
    Picture picture = new Picture(7, 5, 3);
    int[] samples = new Random(4).ints(105, 0, 1 << 16).toArray();
    IntStream.range(0, 105).forEach(i -> picture.samples()[i] = (char) samples[i]);
    Raster read = ImageIO.read(new ByteArrayInputStream(Png.encode(picture, 16, true))).getRaster();
    assertThat(read.getPixels(0, 0, 7, 5, (int[]) null)).isEqualTo(samples);
  }

  @Test
  void aFlatPictureIsSmall() {
    assertThat(Png.encode(new Picture(1000, 1000, 1), 8, false).length).isLessThan(20_000);
  }
}
