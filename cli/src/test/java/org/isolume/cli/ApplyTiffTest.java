package org.isolume.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.image.ImageFile;
import org.isolume.services.clut.ClutService;
import org.isolume.services.common.ServiceHost;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** libtiff or tifffile writes every input here, and decodes every output. */
class ApplyTiffTest {
  @TempDir Path folder;
  private Path negative;
  private Path out;

  @BeforeEach
  void writeTransform() throws IOException {
    negative = Files.writeString(folder.resolve("negative.cube"), "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n");
    out = folder.resolve("out.tif");
  }

  @Test
  void everyLosslessLayoutKeepsItsPixelsAndItsCompression() throws IOException {
    List<String> layouts =
        List.of(
            "-c none -r 1",
            "-c none -r 9999 -B",
            "-c lzw -r 7",
            "-c lzw:2 -r 9999 -B",
            "-c lzw:2 -t -w 64 -l 48 -8",
            "-c zip -t -w 16 -l 256 -B -8",
            "-c zip:2 -r 33",
            "-c packbits -r 20 -f lsb2msb");
    for (int kind = 0; kind < 8; kind++) {
      int bits = kind < 4 ? 8 : 16;
      int channels = kind % 4 + 1;
      Path plain = picture("plain.tif", 301, 203, channels, bits);
      for (String layout : layouts) {
        assertNegative(plain, tiffcp(layout, "in.tif", plain), channels, bits);
      }
    }
  }

  @Test
  void planesStayPlanes() throws IOException {
    Path plain = picture("plain.tif", 150, 99, 4, 8);
    for (String layout : List.of("-c lzw:2 -r 8", "-c none", "-c zip -t -w 32 -l 32")) {
      assertNegative(plain, tiffcp("-p separate " + layout, "in.tif", plain), 4, 8);
      assertThat(info(out)).contains("separate image planes");
    }
  }

  @Test
  void oneStripLargerThanABandIsReadInOrder() throws IOException {
    Path plain = picture("plain.tif", 1300, 1101, 3, 8);
    for (String compression : List.of("none", "lzw", "zip:2", "packbits")) {
      assertNegative(plain, tiffcp("-r 1001 -c " + compression, "in.tif", plain), 3, 8);
    }
  }

  @Test
  void jpegIsDecodedAsLibtiffDoesAndStaysJpeg() throws IOException {
    for (int channels : new int[] {1, 3}) {
      Path plain = picture("plain.tif", 301, 203, channels, 8);
      for (String layout :
          List.of("-c jpeg -r 16", "-c jpeg:r -t -w 64 -l 64", "-c jpeg:95 -t -w 128 -l 32 -8")) {
        Path in = tiffcp(layout, "in.tif", plain);
        int[] wanted = Arrays.stream(samples(in)).map(level -> 255 - level).toArray();
        apply("--profile", negative, "--compression", "lzw", in, out);
        assertThat(Arrays.mismatch(samples(out), wanted)).as(layout).isNegative();
        apply("--profile", negative, in, out);
        assertThat(info(out)).contains("Compression Scheme: JPEG");
        int[] got = samples(out);
        assertThat(
                IntStream.range(0, got.length)
                    .map(i -> Math.abs(got[i] - wanted[i]))
                    .average()
                    .orElseThrow())
            .as(layout)
            .isLessThan(2.5);
      }
    }
  }

  @Test
  void aSlidesPagesKeepTheirOrderLayoutAndDescriptionAndShareTheFirstProfile() throws IOException {
    Path linear = profile(ColorSpace.CS_LINEAR_RGB);
    Path srgb = profile(ColorSpace.CS_sRGB);
    Path base = folder.resolve("base.tif");
    run("convert", picture("plain.tif", 200, 150, 3, 8), "-profile", linear, base);
    Path slide = tiffcp("-c zip -t -w 64 -l 64", "slide.tif", base);
    Path label = picture("label.tif", 50, 40, 3, 8);
    run("tiffcp", "-a", "-c", "lzw", label, slide);
    run("tiffset", "-s", 270, "Aperio|MPP = 0.25", slide);
    assertThat(apply("--to", srgb, slide, out).err()).contains("given the first page's");
    assertThat(info(out))
        .containsSubsequence("Tile Width: 64", "AdobeDeflate", "MPP = 0.25", "Width: 50", "LZW")
        .doesNotContain("ICC Profile");
    Path alone = folder.resolve("alone.tif");
    apply("--from", linear, "--to", srgb, label, alone);
    assertThat(samples(Path.of(out + ",1"))).isEqualTo(samples(alone));
    Path png = folder.resolve("out.png");
    assertThat(Cli.run("apply", "--to", srgb, slide, png).err()).contains("has 2 pages");
    apply("--to", srgb, "--page", 1, slide, png);
    assertThat(read(png)).isEqualTo(samples(Path.of(out + ",0")));
  }

  @Test
  void theSmallerImagesBelowAPageAreTransformedAndAnAbsentTileStaysAbsent() {
    Path in = folder.resolve("in.tif");
    tifffile(
        """
        random = numpy.random.default_rng(1)
        tiles = (None if i == 2 else random.integers(0, 256, (64, 64, 3), 'uint8') for i in range(4))
        style = dict(dtype='uint8', tile=(64, 64), photometric='rgb', compression='zlib')
        with tifffile.TiffWriter(sys.argv[1], bigtiff=True) as file:
            file.write(tiles, shape=(128, 128, 3), subifds=1, **style)
            file.write(random.integers(0, 256, (64, 64, 3), 'uint8'), subfiletype=1, **style)
        """,
        in);
    apply("--profile", negative, in, out);
    String found =
        tifffile(
            """
            a, b = (tifffile.TiffFile(name).pages[0] for name in sys.argv[1:])
            print([count > 0 for count in b.databytecounts])
            print((~a.asarray()[:64] == b.asarray()[:64]).all())
            print((~a.pages[0].asarray() == b.pages[0].asarray()).all())
            """,
            in);
    assertThat(found.lines()).containsExactly("[True, True, False, True]", "True", "True");
  }

  @Test
  void aServerGivesTheSameFileAndTilesTheSameDitherAsStrips() throws IOException {
    Path link = Files.write(folder.resolve("link.icc"), SampleLinks.deviceLink(9));
    Path plain = picture("plain.tif", 500, 700, 3, 16);
    Path tiled = tiffcp("-t -w 48 -l 48", "in.tif", plain);
    Path here = folder.resolve("here.png");
    apply("--profile", link, "--bits", 8, "--dither", plain, here);
    try (ServiceHost host =
        ServiceHost.start(
            new ServiceHost.Options("clut", "127.0.0.1", 0, null, null),
            List.of(new ClutService().bindService()))) {
      String address = "127.0.0.1:" + host.port();
      apply("--server", address, "--profile", link, "--bits", 8, "--dither", tiled, out);
    }
    assertThat(Arrays.mismatch(samples(out), read(here))).isNegative();
  }

  @Test
  void damageGetsAMessageAndLeavesTheOldOutputAlone() throws IOException {
    Path plain = picture("plain.tif", 40, 40, 3, 8);
    Random random = new Random(1);
    int refused = 0;
    for (String layout : List.of("-c lzw -r 8", "-c zip -t -w 16 -l 16 -8", "-c jpeg -r 16")) {
      Path in = tiffcp(layout, "in.tif", plain);
      byte[] whole = Files.readAllBytes(in);
      for (int trial = 0; trial < 40; trial++) {
        byte[] damaged = Arrays.copyOf(whole, trial == 0 ? whole.length / 2 : whole.length);
        int at = damaged.length - 1 - random.nextInt(trial % 2 == 0 ? 400 : damaged.length - 4);
        damaged[at] = (byte) random.nextInt();
        Files.write(in, damaged);
        Files.writeString(out, "old");
        Cli.Result result = Cli.run("apply", "--profile", negative, in, out);
        if (result.status() != 0) {
          refused++;
          assertThat(result.status()).as(result.err()).isEqualTo(ExitStatus.BAD_INPUT);
          assertThat(result.err()).startsWith("isolume: Cannot use " + in).hasLineCount(1);
          assertThat(out).hasContent("old");
        }
      }
    }
    assertThat(refused).isGreaterThan(20);
    assertThat(folder).isDirectoryNotContaining("glob:**/.out.tif*");
  }

  private void assertNegative(Path plain, Path in, int channels, int bits) throws IOException {
    apply("--profile", negative, in, out);
    int[] wanted = read(plain);
    for (int i = 0; i < wanted.length; i++) {
      boolean alpha = channels % 2 == 0 && i % channels == channels - 1;
      wanted[i] = alpha ? wanted[i] : (1 << bits) - 1 - wanted[i];
    }
    String before = info(in);
    assertThat(Arrays.mismatch(samples(out), wanted)).as(before).isNegative();
    assertThat(info(out).lines())
        .containsAll(
            before
                .lines()
                .filter(line -> line.matches(" *(Compression|Predictor|Tile W).*"))
                .toList());
    assertThat(isBig(out)).isEqualTo(isBig(in));
  }

  private static boolean isBig(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return bytes[2] + bytes[3] == '+';
  }

  /** Smooth, with a flat part and a noisy one, so that every path of a compressor is taken. */
  private Path picture(String name, int width, int height, int channels, int bits)
      throws IOException {
    BufferedImage image = ImageFile.blank(width, height, channels, bits);
    Random random = new Random(1);
    int[] samples = new int[width * height * channels];
    for (int i = 0; i < samples.length; i++) {
      int x = i / channels % width;
      int y = i / channels / width;
      double shade = 0.5 + 0.4 * Math.sin(x / 40.0 + y / 30.0 + i % channels);
      double level = y < height / 3 ? 0.25 : shade + (x > width / 2 ? random.nextDouble() / 50 : 0);
      samples[i] = (int) (level * ((1 << bits) - 1));
    }
    image.getRaster().setPixels(0, 0, width, height, samples);
    return Files.write(folder.resolve(name), ImageFile.encode(image, "tiff"));
  }

  private Path profile(int space) throws IOException {
    return Files.write(folder.resolve(space + ".icc"), ICC_Profile.getInstance(space).getData());
  }

  private Path tiffcp(String options, String name, Path from) {
    Path to = folder.resolve(name);
    run("tiffcp", Stream.concat(Stream.of(options.split(" ")), Stream.of(from, to)).toArray());
    return to;
  }

  private int[] samples(Path tiff) throws IOException {
    return read(tiffcp("-c none -f msb2lsb", "decoded.tif", tiff));
  }

  private static int[] read(Path file) throws IOException {
    var raster = ImageFile.read(Files.readAllBytes(file), "file").samples();
    return raster.getPixels(0, 0, raster.getWidth(), raster.getHeight(), (int[]) null);
  }

  private String tifffile(String script, Path in) {
    Needs.that(Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/tifffile")), "tifffile");
    return run("/usr/bin/python3", "-c", "import sys, numpy, tifffile\n" + script, in, out).out();
  }

  /** Allows no warning. */
  private static String info(Path tiff) {
    Programs.Result result = run("tiffinfo", tiff);
    assertThat(result.err()).isEmpty();
    return result.out();
  }

  private static Programs.Result run(String program, Object... arguments) {
    Programs.Result result =
        Programs.run(
            Stream.concat(Stream.of(Needs.program(program)), Stream.of(arguments)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  private static Cli.Result apply(Object... arguments) {
    Cli.Result result = Cli.run(Stream.concat(Stream.of("apply"), Stream.of(arguments)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }
}
