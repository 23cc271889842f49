package org.isolume.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.image.ImageFile;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OpenJPEG codes the tiles of these Aperio slides, and OpenSlide reads both input and output. */
class ApplySlideTest {
  private static final int TILE = 48;
  private static final int WIDTH = 2 * TILE;
  private static final int HEIGHT = 2 * TILE;

  @TempDir Path folder;
  private Path negative;
  private Path out;

  @BeforeEach
  void writeTransform() throws IOException {
    negative = Files.writeString(folder.resolve("negative.cube"), "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n");
    out = folder.resolve("out.svs");
  }

  @ParameterizedTest
  @CsvSource({
    "33005, 1, 1, -mct 0, 0",
    "33005, 1, 1, '-mct 1 -t 32,32', 0",
    "33005, 1, 1, -mct 1 -I -r 8, 1",
    "33003, 2, 1, -mct 0 -I -r 8, 3",
    "33003, 2, 2, -mct 0, 1",
    "33003, 1, 1, -mct 0, 1"
  })
  void jpeg2000TilesAreReadAsOpenSlideReadsThem(
      int compression, int across, int down, String options, int tolerance) throws IOException {
    Path in = slide(compression, tiles(across, down, options));
    assertThat(apply("--compression", "deflate", in, out).status()).isZero();
    assertThat(geometry(out)).isEqualTo(geometry(in)).contains("openslide.level-count: '2'");
    for (int level = 0; level < 2; level++) {
      assertThat(errors(in, level, WIDTH >> level, HEIGHT >> level).getMax())
          .isLessThanOrEqualTo(tolerance);
    }
  }

  @Test
  void jpeg2000BecomesJpegAndTheUserIsTold() throws IOException {
    Path in = slide(33_003, tiles(2, 1, "-mct 0 -I -r 8"));
    assertThat(apply(in, out).out()).contains("JPEG compression loses detail");
    assertThat(geometry(out)).isEqualTo(geometry(in)).contains("openslide.mpp-x: '0.25'");
    assertThat(errors(in, 0, WIDTH, HEIGHT).getAverage()).isLessThan(3);
  }

  @Test
  void aScannersSlideKeepsItsScaleAndItsLabel() throws IOException {
    Path in = Needs.shared("data/slides/cmu_1_small_region.svs");
    assertThat(apply(in, out).status()).isZero();
    assertThat(geometry(out)).isEqualTo(geometry(in)).contains("openslide.objective-power: '20'");
    assertThat(run("tiffinfo", out)).contains("label 387x463", "macro 1280x431");
    assertThat(errors(in, 0, 1200, 1200).getAverage()).isLessThan(3);
  }

  @Test
  void aDamagedTileIsNamedAndNothingIsWritten() throws IOException {
    List<byte[]> tiles = tiles(2, 1, "-mct 0");
    byte[] good = tiles.get(2);
    byte[] wider = good.clone();
    wider[11]++;
    byte[] deeper = good.clone();
    deeper[42] = 11;
    for (byte[] bad : List.of(Arrays.copyOf(good, good.length / 2), new byte[99], wider, deeper)) {
      tiles.set(2, bad);
      Cli.Result result = apply(slide(33_003, tiles), out);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("page 1: tile 3 is damaged: its JPEG 2000");
      assertThat(out).doesNotExist();
    }
  }

  /** Four tiles for the first level and one for the second. The last two components are thinned. */
  private List<byte[]> tiles(int across, int down, String options) throws IOException {
    Random random = new Random(1);
    List<byte[]> tiles = new ArrayList<>();
    for (int tile = 0; tile < 5; tile++) {
      ByteArrayOutputStream planes = new ByteArrayOutputStream();
      for (int c = 0; c < 3; c++) {
        for (int y = 0; y < TILE; y += c == 0 ? 1 : down) {
          for (int x = 0; x < TILE; x += c == 0 ? 1 : across) {
            planes.write(
                (int) (126 + 60 * Math.sin(x / 9.0 + y / 7.0 + 2 * c + tile)) + random.nextInt(4));
          }
        }
      }
      Path raw = Files.write(folder.resolve("tile.raw"), planes.toByteArray());
      Path coded = folder.resolve("tile.j2k");
      String thinned = ":" + across + "x" + down;
      String shape = TILE + "," + TILE + ",3,8,u@1x1" + thinned + thinned;
      run(
          "opj_compress",
          Stream.concat(
                  Stream.of("-i", raw, "-o", coded, "-n", 4, "-F", shape),
                  Stream.of(options.split(" ")))
              .toArray());
      tiles.add(Files.readAllBytes(coded));
    }
    return tiles;
  }

  /** A TIFF with the tags of an Aperio slide. */
  private Path slide(int compression, List<byte[]> tiles) throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(1 << 17)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("II*\0".getBytes(US_ASCII))
            .putInt(0);
    byte[] description = "Aperio Image Library\nJ2K|AppMag = 40|MPP = 0.25\0".getBytes(US_ASCII);
    file.put(description);
    int link = 4;
    for (int level = 0; level < 2; level++) {
      List<byte[]> own = level == 0 ? tiles.subList(0, 4) : tiles.subList(4, 5);
      int lists = file.position();
      file.position(lists + 8 * own.size());
      for (int i = 0; i < own.size(); i++) {
        file.putInt(lists + 4 * i, file.position()).put(own.get(i));
        file.putInt(lists + 4 * (own.size() + i), own.get(i).length);
      }
      // Tag, type, count and value. A single value stands in place of its offset.
      int[][] entries = {
        {256, 4, 1, WIDTH >> level},
        {257, 4, 1, HEIGHT >> level},
        {258, 3, 1, 8},
        {259, 3, 1, compression},
        {262, 3, 1, 2},
        {270, 2, description.length, 8},
        {277, 3, 1, 3},
        {284, 3, 1, 1},
        {322, 4, 1, TILE},
        {323, 4, 1, TILE},
        {324, 4, own.size(), level == 0 ? lists : lists + 8},
        {325, 4, own.size(), level == 0 ? lists + 16 : own.get(0).length}
      };
      file.putInt(link, file.position()).putShort((short) entries.length);
      for (int[] entry : entries) {
        file.putShort((short) entry[0])
            .putShort((short) entry[1])
            .putInt(entry[2])
            .putInt(entry[3]);
      }
      link = file.position();
      file.putInt(0);
    }
    return Files.write(folder.resolve("in.svs"), Arrays.copyOf(file.array(), file.position()));
  }

  /** How far the output's samples are from the negative of the input's. */
  private IntSummaryStatistics errors(Path in, int level, int width, int height)
      throws IOException {
    int[] before = region(in, level, width, height);
    int[] after = region(out, level, width, height);
    return IntStream.range(0, before.length)
        .filter(i -> i % 4 < 3)
        .map(i -> Math.abs(255 - before[i] - after[i]))
        .summaryStatistics();
  }

  private int[] region(Path slide, int level, int width, int height) throws IOException {
    Path png = folder.resolve("region.png");
    run("openslide-write-png", slide, 0, 0, level, width, height, png);
    Raster rgba = ImageFile.read(Files.readAllBytes(png), "region").samples();
    return rgba.getPixels(0, 0, width, height, (int[]) null);
  }

  private static List<String> geometry(Path slide) {
    return run("openslide-show-properties", slide)
        .lines()
        .filter(line -> line.matches("openslide\\.(level|mpp|objective|vendor).*"))
        .toList();
  }

  private static String run(String program, Object... arguments) {
    Programs.Result result =
        Programs.run(
            Stream.concat(Stream.of(Needs.program(program)), Stream.of(arguments)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private Cli.Result apply(Object... arguments) {
    return Cli.run(
        Stream.concat(Stream.of("apply", "--profile", negative), Stream.of(arguments)).toArray());
  }
}
