package org.isolume.core.render;

import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * The part of the image that is shown, how it is turned and how large it comes out (PS3.3 C.10.4
 * and C.10.6).
 *
 * @param area in the image's own pixels; what lies outside the image is black
 * @param quarterTurns clockwise, before any flip
 * @param flipped left for right
 * @param width of the result
 * @param height of the result
 */
public record View(Rectangle area, int quarterTurns, boolean flipped, int width, int height) {
  private static final int MAX_SIDE = 65_535;

  public View {
    if (area.isEmpty()
        || Math.max(Math.max(area.width, area.height), Math.max(width, height)) > MAX_SIDE) {
      throw new BadInputException(
          Text.format(
              "A displayed area of %d by %d pixels cannot be shown at %d by %d: a side has 1 to %d.",
              area.width, area.height, width, height, MAX_SIDE));
    }
  }

  /**
   * At a magnification, with the pixels made square by stretching the coarser direction.
   *
   * @param pixelAspect a pixel's height over its width
   */
  public static View of(
      Rectangle area, int quarterTurns, boolean flipped, double pixelAspect, double magnification) {
    int across = side(area.width * magnification * Math.max(1, 1 / pixelAspect));
    int down = side(area.height * magnification * Math.max(1, pixelAspect));
    return quarterTurns % 2 == 0
        ? new View(area, quarterTurns, flipped, across, down)
        : new View(area, quarterTurns, flipped, down, across);
  }

  /** The same shape, as large as fits. Zero sets no bound. */
  public View fitted(int maxWidth, int maxHeight) {
    double scale =
        Math.min(
            maxWidth > 0 ? (double) maxWidth / width : Double.POSITIVE_INFINITY,
            maxHeight > 0 ? (double) maxHeight / height : Double.POSITIVE_INFINITY);
    return Double.isInfinite(scale)
        ? this
        : new View(area, quarterTurns, flipped, side(width * scale), side(height * scale));
  }

  /** Whether the result's pixels are other than the image's. */
  public boolean scales() {
    return width != turnedWidth() || height != turnedHeight();
  }

  /** The most pixels that any step on the way holds. */
  public long peakPixels() {
    return (long) Math.max(width, turnedWidth()) * Math.max(height, turnedHeight());
  }

  /** From the image's coordinates to the result's; in both, 0 is the first pixel's outer edge. */
  public AffineTransform fromImage() {
    AffineTransform transform =
        AffineTransform.getScaleInstance(
            (double) width / turnedWidth(), (double) height / turnedHeight());
    transform.concatenate(turn());
    return transform;
  }

  /** The picture itself if nothing changes. */
  Picture apply(Picture image) {
    boolean whole = area.equals(new Rectangle(image.width(), image.height()));
    Picture turned = whole && quarterTurns == 0 && !flipped ? image : turned(image);
    return scales() ? Resampler.resize(turned, width, height) : turned;
  }

  private Picture turned(Picture image) {
    int channels = image.channels();
    Picture result = new Picture(turnedWidth(), turnedHeight(), channels);
    AffineTransform turn = turn();
    int step = channels * (int) (turn.getScaleX() + turn.getShearY() * result.width());
    Rectangle shown = area.intersection(new Rectangle(image.width(), image.height()));
    char[] source = image.samples();
    char[] target = result.samples();
    for (int y = shown.y; y < shown.y + shown.height; y++) {
      Point2D start = turn.transform(new Point2D.Double(shown.x + 0.5, y + 0.5), null);
      for (int c = 0; c < channels; c++) {
        int from = (y * image.width() + shown.x) * channels + c;
        int to = (((int) start.getY()) * result.width() + (int) start.getX()) * channels + c;
        for (int x = 0; x < shown.width; x++) {
          target[to + x * step] = source[from + x * channels];
        }
      }
    }
    return result;
  }

  private AffineTransform turn() {
    AffineTransform turn =
        AffineTransform.getTranslateInstance(turnedWidth() / 2.0, turnedHeight() / 2.0);
    turn.scale(flipped ? -1 : 1, 1);
    turn.quadrantRotate(quarterTurns);
    turn.translate(-area.getCenterX(), -area.getCenterY());
    return turn;
  }

  private int turnedWidth() {
    return quarterTurns % 2 == 0 ? area.width : area.height;
  }

  private int turnedHeight() {
    return quarterTurns % 2 == 0 ? area.height : area.width;
  }

  private static int side(double pixels) {
    return (int) Math.max(1, Math.rint(pixels));
  }
}
