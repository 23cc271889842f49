package org.isolume.benchmarks.clut;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isolume.core.image.ImagePage;
import org.isolume.core.image.PagePump;
import org.isolume.core.image.PieceLayout;
import org.isolume.core.image.TiffCompression;
import org.isolume.core.image.TiffStyle;
import org.isolume.core.image.TiffWriter;

/** Times {@code isolume apply} and {@code tificc} from start to end, under GNU time. */
final class WholeCommand {
  private static final int WIDTH = 32 * SlideTiles.SIDE;
  private static final int BAND_ROWS = 16;

  private final Path folder;
  private final Path in;
  private final Path out;
  private final List<Path> pair;

  WholeCommand(Path folder) {
    this.folder = folder;
    in = folder.resolve("in.tif");
    out = folder.resolve("out.tif");
    pair = Workload.TABLE_PAIR.paths(folder);
  }

  /** On 67 megapixels: the medians of three runs of each, in turn. */
  void compare(Map<String, Double> figures, String name, int bits, TiffCompression compression)
      throws IOException, InterruptedException {
    write(WIDTH, bits, compression);
    double[][] ours = new double[3][];
    double[][] theirs = new double[3][];
    for (int i = 0; i < ours.length; i++) {
      ours[i] = apply();
      theirs[i] =
          time("tificc", "-t1", "-w" + bits, "-i" + pair.get(0), "-o" + pair.get(1), in, out);
    }
    put(figures, "apply" + name, ours);
    put(figures, "tificc" + name, theirs);
  }

  void tenTimes(Map<String, Double> figures) throws IOException, InterruptedException {
    write(10 * WIDTH, 8, TiffCompression.NONE);
    put(figures, "applyTenTimes", apply());
  }

  private double[] apply() throws IOException {
    return time(
        System.getProperty("isolume.launcher"),
        "apply",
        "--from",
        pair.get(0),
        "--to",
        pair.get(1),
        in,
        out);
  }

  /** Seconds by the clock, the peak of resident memory in megabytes, and seconds of CPU time. */
  private double[] time(Object... command) throws IOException {
    Path report = folder.resolve("time.txt");
    Main.run(
        Stream.concat(Stream.of("time", "-f", "%e %M %U %S", "-o", report), Stream.of(command))
            .toArray());
    Files.delete(out);
    double[] words =
        Stream.of(Files.readString(report).strip().split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new double[] {words[0], words[1] * 1024 / 1e6, words[2] + words[3]};
  }

  private static void put(Map<String, Double> figures, String name, double[]... runs) {
    String[] units = {"Milliseconds", "Megabytes", "CpuMilliseconds"};
    for (int i = 0; i < units.length; i++) {
      int column = i;
      double[] sorted = Arrays.stream(runs).mapToDouble(run -> run[column]).sorted().toArray();
      figures.put(name + units[i], sorted[sorted.length / 2] * (i == 1 ? 1 : 1000));
    }
  }

  private void write(int height, int bits, TiffCompression compression)
      throws IOException, InterruptedException {
    ImagePage page =
        new Mosaic(
            SlideTiles.read(folder, bits),
            new PieceLayout(WIDTH, height, 3, bits, WIDTH, BAND_ROWS, false));
    Files.deleteIfExists(in);
    try (FileChannel file =
        FileChannel.open(in, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      TiffWriter writer = new TiffWriter(file, false);
      PagePump.run(
          page, writer.add(new TiffStyle(page, page.layout(), compression, null), null), 2);
      writer.finish();
      // Or the system would write it to the disk while the commands are timed.
      file.force(false);
    }
  }

  /** The tiles again and again, each copy with its channels in another order. */
  private static final class Mosaic implements ImagePage {
    private final List<byte[]> tiles;
    private final PieceLayout layout;

    Mosaic(List<byte[]> tiles, PieceLayout layout) {
      this.tiles = tiles;
      this.layout = layout;
    }

    @Override
    public PieceLayout layout() {
      return layout;
    }

    @Override
    public byte[] profile() {
      return new byte[0];
    }

    @Override
    public Supplier<byte[]> piece(int index) {
      return () -> {
        int side = SlideTiles.SIDE;
        int rowBytes = side * layout.pixelBytes();
        byte[] band = new byte[BAND_ROWS * layout.rowBytes()];
        for (int at = 0; at < band.length; at += rowBytes) {
          int row = layout.top(index) + at / layout.rowBytes();
          int tile = row / side * (WIDTH / side) + at % layout.rowBytes() / rowBytes;
          int turned = tile / tiles.size() % 3 * layout.bits() / 8;
          int from = row % side * rowBytes + turned;
          System.arraycopy(tiles.get(tile % tiles.size()), from, band, at, rowBytes - turned);
        }
        return band;
      };
    }
  }
}
