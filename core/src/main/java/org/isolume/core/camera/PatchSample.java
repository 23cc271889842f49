package org.isolume.core.camera;

import java.util.Arrays;
import org.isolume.core.color.Rgb;

/**
 * The mean of a square of pixels.
 *
 * @param side in pixels
 * @param blownOut whether a channel is at its top in a tenth of the pixels or more
 * @param crushed whether a channel is at zero in half of them or more
 * @param spread the largest standard deviation of a channel, as a share of the range
 */
public record PatchSample(
    Point centre, int side, Rgb rgb, boolean blownOut, boolean crushed, double spread) {
  /** JPEG's rounding leaves a clipped channel a level short of the top. */
  private static final double TOP = 253.5 / 255;

  /** The square is moved, or made smaller, as far as it must be to lie in the photograph. */
  static PatchSample of(Photo photo, Point centre, int wanted) {
    int side = Math.min(wanted, Math.min(photo.width(), photo.height()));
    int left = start(centre.x(), side, photo.width());
    int top = start(centre.y(), side, photo.height());
    double[] means = new double[3];
    boolean blownOut = false;
    boolean crushed = false;
    double spread = 0;
    for (int c = 0; c < 3; c++) {
      double[] samples = photo.channel(left, top, side, side, c);
      double mean = Arrays.stream(samples).sum() / samples.length;
      means[c] = mean;
      blownOut |= 10 * Arrays.stream(samples).filter(v -> v >= TOP).count() >= samples.length;
      crushed |= 2 * Arrays.stream(samples).filter(v -> v == 0).count() >= samples.length;
      double squares = Arrays.stream(samples).map(v -> (v - mean) * (v - mean)).sum();
      spread = Math.max(spread, Math.sqrt(squares / samples.length));
    }
    return new PatchSample(
        new Point(left + side / 2.0, top + side / 2.0),
        side,
        Rgb.clamped(means[0], means[1], means[2]),
        blownOut,
        crushed,
        spread);
  }

  public boolean clipped() {
    return blownOut || crushed;
  }

  private static int start(double centre, int side, int limit) {
    return (int) Math.max(0, Math.min(limit - side, Math.round(centre - side / 2.0)));
  }
}
