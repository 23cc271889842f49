package org.isolume.core.camera;

import java.awt.image.Raster;
import java.util.Arrays;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.image.ImageFile;
import org.isolume.core.pipeline.Affine;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.Pipeline;

/** A colour photograph, and the colours that its pixels claim to be. */
public final class Photo {
  private final String name;
  private final Raster raster;
  private final double maxLevel;
  private final boolean profiled;
  private final Pipeline toXyz;

  private Photo(ImageFile file, String name) {
    this.name = name;
    raster = file.samples();
    maxLevel = (1 << file.bits()) - 1;
    if (raster.getNumBands() < 3) {
      throw new BadInputException(name + " is a gray image, so it has no colour to assess.");
    }
    byte[] profile = file.profile();
    profiled = profile.length > 0;
    toXyz =
        profiled
            ? IccProfile.read(profile, "The profile in " + name)
                .toPcs()
                .then(Pipeline.of(new Affine(Bradford.adaptation(Xyz.D50, Chart.WHITE))))
            : Pipeline.of(Curves.all(Srgb::decode), new Affine(Srgb.TO_XYZ));
  }

  /** Reads a file; the name is what messages call it. */
  public static Photo read(byte[] content, String name) {
    return new Photo(ImageFile.read(content, name), name);
  }

  public String name() {
    return name;
  }

  /** Whether it has an embedded profile. Without one it is taken as sRGB. */
  public boolean profiled() {
    return profiled;
  }

  int width() {
    return raster.getWidth();
  }

  int height() {
    return raster.getHeight();
  }

  boolean contains(Point point) {
    return point.x() >= 0 && point.y() >= 0 && point.x() < width() && point.y() < height();
  }

  /** One channel of a rectangle, row by row, from 0 to 1. */
  double[] channel(int left, int top, int width, int height, int channel) {
    double[] samples = raster.getSamples(left, top, width, height, channel, (double[]) null);
    Arrays.setAll(samples, i -> samples[i] / maxLevel);
    return samples;
  }

  double[] pixel(int x, int y) {
    double[] rgb = new double[3];
    Arrays.setAll(rgb, c -> raster.getSample(x, y, c) / maxLevel);
    return rgb;
  }

  /** Under D65. */
  Xyz color(double[] rgb) {
    return Xyz.of(toXyz.apply(rgb));
  }
}
