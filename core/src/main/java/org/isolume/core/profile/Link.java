package org.isolume.core.profile;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;

/** A calibration from pixel to drive: a warp of the colour cube, then a curve on each channel. */
public record Link(UnaryOperator<double[]> warp, List<Samples> curves) {
  private static final int EXACT_GRAYS = 52;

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
    Bytes out = new Bytes().ascii("TITLE \"" + title + "\"\nLUT_3D_SIZE " + size + "\n");
    for (int node = 0; node < size * size * size; node++) {
      for (int c = 0; c < 3; c++) {
        // A formatter would take longer than all the rest of a build.
        double value = table.get(node % size, node / size % size, node / size / size, c);
        int millionths = (int) Math.round(1e6 * Math.max(0, Math.min(1, value)));
        out.int8('0' + millionths / 1_000_000).int8('.');
        for (int place = 100_000; place > 0; place /= 10) {
          out.int8('0' + millionths / place % 10);
        }
        out.int8(c == 2 ? '\n' : ' ');
      }
    }
    return out.toArray();
  }
}
