package org.isolume.core.camera;

import java.awt.image.BufferedImage;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Xyz;
import org.isolume.core.image.ImageFile;

/**
 * Shows a scene on an sRGB display in a dim room with the lightness, colourfulness and hue that
 * CIECAM02 says it had.
 *
 * @param adaptingLuminance the scene's La, in cd/m²
 * @param backgroundPercent the scene's Yb
 * @param shadowBackgroundPercent the Yb of a second rendering that is blended into the shadows;
 *     lower lightens them
 */
public record Rendering(
    double adaptingLuminance, double backgroundPercent, double shadowBackgroundPercent) {
  private static final long MAX_PIXELS = 50_000_000;
  private static final Ciecam02 DISPLAY = new Ciecam02(Chart.WHITE, 30, 20, Ciecam02.Surround.DIM);

  public Rendering {
    require(adaptingLuminance, 100_000, "adapting luminance in cd/m²");
    require(backgroundPercent, 100, "background in percent");
    require(shadowBackgroundPercent, 100, "shadows' background in percent");
  }

  /** The corrected photograph as an sRGB PNG file. */
  public byte[] render(Photo photo, Correction correction, Illuminant light) {
    return render(photo, correction, (ChartLight) light);
  }

  /** The same in any light. */
  public byte[] render(Photo photo, Correction correction, ChartLight light) {
    if ((long) photo.width() * photo.height() > MAX_PIXELS) {
      throw new BadInputException(
          photo.name() + " has more than the 50 megapixels that are rendered.");
    }
    UnaryOperator<Xyz> plain = toDisplay(light, backgroundPercent);
    UnaryOperator<Xyz> lifted = toDisplay(light, shadowBackgroundPercent);
    ShadowMask shadows = new ShadowMask(photo, correction);
    BufferedImage image =
        new BufferedImage(photo.width(), photo.height(), BufferedImage.TYPE_INT_RGB);
    IntStream.range(0, photo.height())
        .parallel()
        .forEach(
            y -> {
              int[] row = new int[photo.width()];
              for (int x = 0; x < row.length; x++) {
                Xyz scene = correction.apply(photo.pixel(x, y));
                Xyz shown = plain.apply(scene);
                double share = shadowBackgroundPercent == backgroundPercent ? 0 : shadows.at(x, y);
                if (share > 0) {
                  shown = shown.plus(lifted.apply(scene).minus(shown).times(share));
                }
                row[x] = PatchPicture.packed(shown);
              }
              image.getRaster().setDataElements(0, y, row.length, 1, row);
            });
    return ImageFile.encode(image, "png");
  }

  /** From the scene's colours, adapted to D65 as a correction gives them, to the display's. */
  UnaryOperator<Xyz> toDisplay(ChartLight light, double background) {
    Matrix3 asSeen = Bradford.adaptation(Chart.WHITE, light.white());
    Ciecam02 scene =
        new Ciecam02(light.white(), adaptingLuminance, background, Ciecam02.Surround.AVERAGE);
    return color -> DISPLAY.color(scene.appearance(asSeen.apply(color)));
  }

  private static void require(double value, double max, String what) {
    if (!(value >= 0.1 && value <= max)) {
      throw new BadInputException(
          Text.format(
              "The %s must be from 0.1 to %s, not %s.",
              what, Text.number(max), Text.number(value)));
    }
  }
}
