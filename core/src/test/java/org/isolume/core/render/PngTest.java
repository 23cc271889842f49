package org.isolume.core.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class PngTest {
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
