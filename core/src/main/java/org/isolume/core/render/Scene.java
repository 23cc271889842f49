package org.isolume.core.render;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isolume.core.color.Rgb;

/**
 * Everything that follows the pixels' own values, in the order of PS3.4 N.2: shutters, the view and
 * then the marks, lowest first.
 */
public record Scene(List<Shutter> shutters, Rgb shutterColor, View view, List<Mark> marks) {
  public Scene {
    shutters = List.copyOf(shutters);
    marks = List.copyOf(marks);
  }

  /**
   * A gray image stays gray unless something on it has a colour. The image may be drawn on.
   *
   * @param ink from the colour of a mark or shutter to the picture's own values
   */
  public Picture compose(Picture image, UnaryOperator<Rgb> ink) {
    boolean gray =
        (shutters.isEmpty() || shutterColor.isGray())
            && marks.stream().allMatch(mark -> mark.color().isGray());
    Picture picture = gray ? image : image.inColor();
    if (!shutters.isEmpty()) {
      shut(picture, levels(ink.apply(shutterColor)));
    }
    picture = view.apply(picture);
    for (Mark mark : marks) {
      int[] color = levels(ink.apply(mark.color()));
      if (mark instanceof Mark.Plane plane) {
        lay(picture, view.apply(plane.overlay().mask(image.width(), image.height())), color);
      } else if (mark instanceof Mark.Figure figure) {
        Coverage.of(figure.outline(), picture.width(), picture.height(), true)
            .paint(picture, color, figure.opacity());
      }
    }
    return picture;
  }

  private void shut(Picture picture, int[] color) {
    int width = picture.width();
    for (int y = 0; y < picture.height(); y++) {
      for (Shutter shutter : shutters) {
        BitSet open = shutter.open(y, width);
        for (int x = open.nextClearBit(0); x < width; x = open.nextClearBit(x + 1)) {
          picture.blend(y * width + x, color, 1);
        }
      }
    }
  }

  private static void lay(Picture picture, Picture mask, int[] color) {
    char[] shares = mask.samples();
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] != 0) {
        picture.blend(i, color, (double) shares[i] / Picture.WHITE);
      }
    }
  }

  private static int[] levels(Rgb color) {
    return Arrays.stream(color.toArray()).mapToInt(Picture::level).toArray();
  }
}
