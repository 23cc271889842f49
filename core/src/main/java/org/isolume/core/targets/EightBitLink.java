package org.isolume.core.targets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.display.Display;
import org.isolume.core.profile.Link;
import org.isolume.core.profile.Samples;

/**
 * Changes a link so that rounding its output to 8 bits gives chosen drives: a table's on gray, and
 * those with the most even steps at the nodes of the six sweeps from black.
 *
 * <p>The curves leave their course only around whole pixel values. A gray lands there, and most
 * colours, which the warp moves, do not.
 */
public final class EightBitLink {
  /** How far from a whole level a value may lie and still round to it in any colour engine. */
  private static final double SAFE = 0.35;

  /** In pixel values: a gray's drive holds this far to either side, and then fades. */
  private static final double PLATEAU = 1 / 16.0;

  private static final double FADE = 2 / 16.0;

  private EightBitLink() {}

  /**
   * @param table 256 drives of 8 bits, on the same gray axis as the link
   * @param display with all that is known of its single levels
   * @param size the nodes on each axis of the result
   */
  public static Link of(Link exact, VideoLut table, Display display, int size) {
    List<double[]> moves =
        IntStream.range(0, 256)
            .mapToObj(i -> move(exact.apply(Rgb.gray(i / 255.0)), table.entries().get(i), display))
            .toList();
    List<Samples> curves =
        Samples.ofChannels(
            pixel -> {
              int whole = (int) Math.round(255 * pixel);
              double fade = (Math.abs(255 * pixel - whole) - PLATEAU) / FADE;
              double[] drive = Samples.apply(exact.curves(), pixel, pixel, pixel);
              Arrays.setAll(
                  drive, c -> drive[c] + moves.get(whole)[c] * Math.max(0, Math.min(1, 1 - fade)));
              return drive;
            });
    Map<Rgb, double[]> chosen = new HashMap<>();
    for (ColorSweeps.Sweep sweep : ColorSweeps.Sweep.values()) {
      List<Rgb> pixels =
          IntStream.range(0, size).mapToObj(i -> sweep.at(i / (size - 1.0))).toList();
      List<Rgb> drives =
          SweepLevels.choose(
              pixels.stream().map(exact::apply).toList(),
              sweep.at(1),
              table.entries().get(0),
              display,
              exact.on(display).show(Rgb.WHITE));
      for (int i = 1; i < size - 1; i++) {
        double[] warped = pixels.get(i).toArray();
        double[] drive = drives.get(i).toArray();
        Arrays.setAll(
            warped,
            c -> warped[c] == 0 ? 0 : positionOf(drive[c], curves.get(c), exact.curves().get(c)));
        chosen.put(pixels.get(i), warped);
      }
    }
    return new Link(
            node -> {
              double[] found = chosen.get(new Rgb(node[0], node[1], node[2]));
              return found == null ? exact.warp().apply(node) : found;
            },
            curves)
        .tabulated(size);
  }

  /** The least move to a drive that rounds to the table's, keeping the luminance if it can. */
  private static double[] move(Rgb exact, Rgb rounded, Display display) {
    double wanted = display.show(exact).y();
    double[] from = exact.toArray();
    double[] middle = rounded.toArray();
    double[] to = new double[3];
    double lift = 0;
    for (double step = 1 / 255.0; step > 1e-7; step /= 2) {
      for (int c = 0; c < 3; c++) {
        to[c] = Math.max(middle[c] - SAFE / 255, Math.min(middle[c] + SAFE / 255, from[c] + lift));
      }
      lift += display.show(Rgb.clamped(to[0], to[1], to[2])).y() < wanted ? step : -step;
    }
    double[] inside = Rgb.clamped(to[0], to[1], to[2]).toArray();
    return IntStream.range(0, 3).mapToDouble(c -> inside[c] - from[c]).toArray();
  }

  /** A place where the curve stays near a drive. */
  private static double positionOf(double drive, Samples curve, Samples exact) {
    double sample = 1.0 / (Samples.COUNT - 1);
    double middle = Math.rint(exact.inverse(drive) / sample);
    List<Double> places = new ArrayList<>();
    for (int i = -32; i <= 32; i++) {
      places.add(Math.max(0, Math.min(1, (middle + i) * sample)));
    }
    return places.stream()
        .min(
            Comparator.comparingDouble(
                place ->
                    Math.abs(curve.at(place - sample / 2) - drive)
                        + Math.abs(curve.at(place + sample / 2) - drive)))
        .orElseThrow();
  }
}
