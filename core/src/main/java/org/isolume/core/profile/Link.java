package org.isolume.core.profile;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;

/** A calibration from pixel to drive: a warp of the colour cube, then a curve on each channel. */
public record Link(UnaryOperator<double[]> warp, List<Samples> curves) {
  private static final int EXACT_GRAYS = 52;

  /** A number of a .cube file has six decimals, and a space or a line end follows it. */
  private static final int NUMBER_BYTES = 9;

  /** The curves alone. */
  public static Link ofCurves(List<Samples> curves) {
    return new Link(UnaryOperator.identity(), curves);
  }

  public Rgb apply(Rgb pixel) {
    double[] drive = Samples.apply(curves, warp.apply(pixel.toArray()));
    return Rgb.clamped(drive[0], drive[1], drive[2]);
  }

  /** The same link with its warp taken from a lattice, as a profile has it. */
  public Link tabulated(int size) {
    return new Link(Lattice.of(size, warp)::at, curves);
  }

  /** What a display shows through this link. */
  public Display on(Display display) {
    return pixel -> display.show(apply(pixel));
  }

  /** The content of a .cube file with one 3D table. From 52 nodes up, every fifth gray is exact. */
  public byte[] toCube(String title, int size) {
    Lattice table = Lattice.of(size, pixel -> Samples.apply(curves, warp.apply(pixel)));
    if (size > EXACT_GRAYS) {
      List<Rgb> grays =
          IntStream.range(0, EXACT_GRAYS).mapToObj(i -> Rgb.gray(i / (EXACT_GRAYS - 1.0))).toList();
      table =
          table.through(
              grays.stream().map(Rgb::toArray).toList(),
              grays.stream().map(gray -> apply(gray).toArray()).toList());
    }
    byte[] header =
        new Bytes().ascii("TITLE \"" + title + "\"\nLUT_3D_SIZE " + size + "\n").toArray();
    byte[] file = Arrays.copyOf(header, header.length + 3 * NUMBER_BYTES * size * size * size);
    Lattice nodes = table;
    IntStream.range(0, size)
        .parallel()
        .forEach(blue -> writePlane(nodes, blue, file, header.length));
    return file;
  }

  /**
   * Writes the lines of one level of blue, red running fastest. A formatter would be far slower.
   */
  private static void writePlane(Lattice table, int blue, byte[] file, int firstLine) {
    int size = table.size();
    int at = firstLine + 3 * NUMBER_BYTES * size * size * blue;
    for (int node = 0; node < size * size; node++) {
      for (int c = 0; c < 3; c++, at += NUMBER_BYTES) {
        int digits =
            (int) (1e6 * Samples.clamped(table.get(node % size, node / size, blue, c)) + 0.5);
        for (int place = NUMBER_BYTES - 2; place > 1; place--) {
          int rest = (int) ((digits * 0xCCCC_CCCDL) >>> 35); // Divides by ten.
          file[at + place] = (byte) ('0' + digits - 10 * rest);
          digits = rest;
        }
        file[at] = (byte) ('0' + digits);
        file[at + 1] = '.';
        file[at + NUMBER_BYTES - 1] = (byte) (c == 2 ? '\n' : ' ');
      }
    }
  }
}
