package org.isolume.core.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageFileTest {
  @Test
  void tiffFilesAsImageMagickWritesThemGiveTheirSamples(@TempDir Path folder) throws IOException {
    for (int bits : new int[] {8, 16}) {
      for (int channels = 1; channels <= 4; channels++) {
        BufferedImage image = ImageFile.blank(40, 20, channels, bits);
        int[] samples = new Random(1).ints(800L * channels, 1, 1 << bits).toArray();
        image.getRaster().setPixels(0, 0, 40, 20, samples);
        Path png = Files.write(folder.resolve("in.png"), ImageFile.encode(image, "png"));
        Path tiff = folder.resolve("out.tif");
        for (String options :
            List.of(
                "-compress lzw -define tiff:endian=msb",
                "-compress zip -define tiff:tile-geometry=16x16",
                "-compress zip -interlace plane")) {
          Programs.run(
              Stream.of(
                      Stream.of(Needs.program("convert"), png),
                      Stream.of(options.split(" ")),
                      Stream.of(tiff))
                  .flatMap(words -> words)
                  .toArray());
          assertThat(
                  ImageFile.read(Files.readAllBytes(tiff), "out")
                      .samples()
                      .getPixels(0, 0, 40, 20, (int[]) null))
              .as("%d channels of %d bits, %s", channels, bits, options)
              .isEqualTo(samples);
        }
      }
    }
  }
}
