package org.isolume.core.camera;

import java.awt.image.BufferedImage;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.isolume.core.camera.Assessment.Patch;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;
import org.isolume.core.image.ImageFile;

/** Shows where the patches were sampled, and their colours beside the true ones. */
public final class PatchPicture {
  public static final String CAPTION =
      "Above, the squares that were averaged. Below, each patch as photographed on the left and"
          + " corrected by leave-one-out on the right, over its true colour.";

  private static final int CELL = 120;
  private static final int GAP = 6;
  private static final int WIDTH = Chart.COLUMNS * CELL;
  private static final int PHOTO_HEIGHT = 400;
  private static final int SWATCH_HEIGHT = 72;
  private static final int GROUND = 0x202020;

  private final BufferedImage image =
      new BufferedImage(
          WIDTH, PHOTO_HEIGHT + Chart.ROWS * SWATCH_HEIGHT, BufferedImage.TYPE_INT_RGB);

  private PatchPicture() {}

  /** A PNG file in sRGB. */
  public static byte[] of(Photo photo, Assessment assessment) {
    PatchPicture picture = new PatchPicture();
    picture.fill(0, 0, WIDTH, picture.image.getHeight(), GROUND);
    picture.drawPhoto(photo, assessment);
    picture.drawSwatches(assessment.patches());
    return ImageFile.encode(picture.image, "png");
  }

  /** As 0xRRGGBB in sRGB. */
  static int packed(Xyz color) {
    int packed = 0;
    for (double channel : Chart.toSrgb(color)) {
      packed = (packed << 8) | (int) Math.round(255 * channel);
    }
    return packed;
  }

  private void drawPhoto(Photo photo, Assessment assessment) {
    DoubleSummaryStatistics xs =
        assessment.corners().stream().mapToDouble(Point::x).summaryStatistics();
    DoubleSummaryStatistics ys =
        assessment.corners().stream().mapToDouble(Point::y).summaryStatistics();
    double scale =
        1.15
            * Math.max(
                (xs.getMax() - xs.getMin()) / WIDTH, (ys.getMax() - ys.getMin()) / PHOTO_HEIGHT);
    Point origin =
        new Point(
                xs.getMin() + xs.getMax() - scale * WIDTH,
                ys.getMin() + ys.getMax() - scale * PHOTO_HEIGHT)
            .times(0.5);
    for (int y = 0; y < PHOTO_HEIGHT - GAP; y++) {
      for (int x = 0; x < WIDTH; x++) {
        Point at = origin.plus(new Point(x + 0.5, y + 0.5).times(scale));
        if (photo.contains(at)) {
          image.setRGB(x, y, packed(photo.color(photo.pixel((int) at.x(), (int) at.y()))));
        }
      }
    }
    for (Patch patch : assessment.patches()) {
      Point centre = patch.sample().centre().minus(origin).times(1 / scale);
      int side = (int) Math.max(4, Math.round(patch.sample().side() / scale));
      int left = (int) Math.round(centre.x() - side / 2.0);
      int top = (int) Math.round(centre.y() - side / 2.0);
      int ink = patch.photographed().l() > 55 ? 0 : 0xFFFFFF;
      fill(left, top, side, 1, ink);
      fill(left, top + side - 1, side, 1, ink);
      fill(left, top, 1, side, ink);
      fill(left + side - 1, top, 1, side, ink);
    }
  }

  private void drawSwatches(List<Patch> patches) {
    int width = CELL / 2 - GAP / 2;
    int height = SWATCH_HEIGHT / 2 - GAP / 2;
    for (int i = 0; i < patches.size(); i++) {
      Patch patch = patches.get(i);
      int left = i % Chart.COLUMNS * CELL + GAP / 2;
      int top = PHOTO_HEIGHT + i / Chart.COLUMNS * SWATCH_HEIGHT + GAP / 2;
      fill(left, top, width, height, swatch(patch.photographed()));
      fill(left + width, top, width, height, swatch(patch.leftOut()));
      fill(left, top + height, 2 * width, height, swatch(patch.reference()));
    }
  }

  private static int swatch(Lab color) {
    return packed(color.toXyz(Chart.WHITE));
  }

  private void fill(int left, int top, int width, int height, int color) {
    for (int y = Math.max(0, top); y < Math.min(image.getHeight(), top + height); y++) {
      for (int x = Math.max(0, left); x < Math.min(WIDTH, left + width); x++) {
        image.setRGB(x, y, color);
      }
    }
  }
}
