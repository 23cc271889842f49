package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.isolume.core.image.JdkCodecs;

/** An 8-bit or 16-bit picture to make assertions on. */
@SuppressWarnings("ArrayRecordComponent") // Compared with farthestFrom, never with equals.
public record PixelLevels(int width, int height, int channels, int[] samples) {
  public static PixelLevels ofImage(byte[] file) {
    try {
      ImageReader reader = JdkCodecs.reader(file[1] == 'P' ? "png" : "jpeg");
      reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)));
      Raster raster = reader.read(0).getRaster();
      return new PixelLevels(
          raster.getWidth(),
          raster.getHeight(),
          raster.getNumBands(),
          raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (int[]) null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static PixelLevels ofPng(Path file) {
    return ofImage(read(file));
  }

  /** An 8-bit binary PGM or PPM. */
  public static PixelLevels ofPnm(Path file) {
    byte[] content = read(file);
    String[] header = new String(content, 0, 20, ISO_8859_1).split("\\s+", -1);
    int width = Integer.parseInt(header[1]);
    int height = Integer.parseInt(header[2]);
    int channels = header[0].equals("P5") ? 1 : 3;
    return new PixelLevels(
        width,
        height,
        channels,
        IntStream.range(content.length - width * height * channels, content.length)
            .map(i -> content[i] & 0xFF)
            .toArray());
  }

  public int at(int x, int y) {
    return samples[(y * width + x) * channels];
  }

  public List<Integer> color(int x, int y) {
    return Arrays.stream(samples, (y * width + x) * channels, (y * width + x + 1) * channels)
        .boxed()
        .toList();
  }

  /** The largest difference in any sample. */
  public int farthestFrom(PixelLevels other) {
    assertThat(List.of(width, height, channels))
        .isEqualTo(List.of(other.width, other.height, other.channels));
    return IntStream.range(0, samples.length)
        .map(i -> Math.abs(samples[i] - other.samples[i]))
        .max()
        .orElseThrow();
  }

  /** The box around the pixels that are not black. */
  public Rectangle lit() {
    Rectangle box = new Rectangle(0, 0, -1, -1);
    IntStream.range(0, samples.length)
        .filter(i -> samples[i] > 0)
        .forEach(i -> box.add(new Rectangle(i / channels % width, i / channels / width, 1, 1)));
    return box;
  }

  private static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
