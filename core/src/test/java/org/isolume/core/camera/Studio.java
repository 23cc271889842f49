package org.isolume.core.camera;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.image.ImageFile;

/**
 * Photographs a made-up chart with a camera that has a cast, crosstalk, an S-curve and noise.
 *
 * @param tilt the change of light from the chart's first column to its last
 */
record Studio(double exposure, double tilt, double noise) {
  static final Studio GOOD = new Studio(0.8, 0, 0.004);
  static final Chart CHART = chart();

  private static final Matrix3 CAMERA =
      new Matrix3(0.95, 0.15, 0, 0.05, 0.85, 0.1, 0, 0.12, 0.7).times(Srgb.TO_XYZ.inverse());

  /** With the chart's corners beside A1, A6, D6 and D1 at these places, among clutter. */
  Photo photograph(int width, int height, List<Point> corners) {
    Placement toChart =
        new Placement(
            Placement.fit(Placement.CORNERS, corners).orElseThrow().homography().inverse());
    BufferedImage image = ImageFile.blank(width, height, 3, 8);
    Random random = new Random(1);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        Point place = toChart.at(new Point(x + 0.5, y + 0.5));
        double light = exposure * (1 + tilt * Math.max(-1, Math.min(1, place.x() / 5 - 0.5)));
        double[] linear = CAMERA.apply(surface(place, x, y).times(light).toArray());
        for (int c = 0; c < 3; c++) {
          double level = Srgb.encode(Math.min(1, linear[c]));
          level += 0.3 * level * (1 - level) * (2 * level - 1) + noise * random.nextGaussian();
          image
              .getRaster()
              .setSample(x, y, c, (int) Math.round(255 * Math.max(0, Math.min(1, level))));
        }
      }
    }
    return Photo.read(ImageFile.encode(image, "tiff"), "the photograph");
  }

  /** Around the chart lie tiles, which are flat and in rows as its patches are. */
  private static Xyz surface(Point place, int x, int y) {
    int column = (int) Math.round(place.x());
    int row = (int) Math.round(place.y());
    if (Math.abs(place.x() - 2.5) > 3.3 || Math.abs(place.y() - 1.5) > 2.3) {
      return Chart.WHITE.times(
          x % 40 < 6 || y % 40 < 6 ? 0.1 : 0.3 + 0.1 * ((x / 40 + y / 40) % 3));
    }
    boolean patch =
        column >= 0
            && column < 6
            && row >= 0
            && row < 4
            && Math.abs(place.x() - column) < 0.43
            && Math.abs(place.y() - row) < 0.43;
    return patch ? CHART.colors().get(6 * row + column) : Chart.WHITE.times(0.02);
  }

  private static Chart chart() {
    Random random = new Random(5);
    List<Xyz> colors = new ArrayList<>();
    for (int i = 0; i < 18; i++) {
      colors.add(
          Srgb.TO_XYZ.apply(Xyz.of(random.doubles(3, 0.15, 0.9).map(Srgb::decode).toArray())));
    }
    for (double gray : new double[] {0.9, 0.59, 0.36, 0.19, 0.09, 0.03}) {
      colors.add(Chart.WHITE.times(gray));
    }
    return new Chart(colors, Illuminant.D65);
  }
}
