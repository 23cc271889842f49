package org.isolume.testing;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;

/** One made-up calibration with crosstalk, as a DeviceLink and as a .cube file. */
public final class SampleLinks {
  private static final int CURVE_POINTS = 1024;

  private SampleLinks() {}

  /** A version 2 link, with different input and output curves for each channel. */
  public static byte[] deviceLink(int points) {
    return link(
        points, (channel, x) -> bent(0.3, channel, x), (channel, x) -> bent(-0.25, channel, x));
  }

  /** The same table between power curves, of which the second is steep at black. */
  public static byte[] steepLink(int points) {
    return link(
        points,
        (channel, x) -> Math.pow(x, 1.8 + 0.1 * channel),
        (channel, x) -> Math.pow(x, 1 / (1.6 + 0.05 * channel)));
  }

  private static byte[] link(int points, DoubleBinaryOperator before, DoubleBinaryOperator after) {
    int nodes = points * points * points;
    int tagBytes = 52 + 12 * CURVE_POINTS + 6 * nodes;
    ByteBuffer icc = ByteBuffer.allocate(144 + tagBytes);
    icc.putInt(icc.capacity()).putInt(0).putInt(0x02400000).put(ascii("linkRGB RGB "));
    icc.position(36).put(ascii("acsp"));
    icc.position(68).putInt(0xF6D6).putInt(0x10000).putInt(0xD32D);
    icc.position(128).putInt(1).put(ascii("A2B0")).putInt(144).putInt(tagBytes);
    icc.put(ascii("mft2")).putInt(0).put(new byte[] {3, 3, (byte) points, 0});
    for (int cell = 0; cell < 9; cell++) {
      icc.putInt(cell % 4 == 0 ? 0x10000 : 0);
    }
    icc.putChar((char) CURVE_POINTS).putChar((char) CURVE_POINTS);
    putCurves(icc, before);
    for (int node = 0; node < nodes; node++) {
      for (double value :
          color(node / points / points, node / points % points, node % points, points)) {
        icc.putChar((char) Math.round(65_535 * value));
      }
    }
    putCurves(icc, after);
    return icc.array();
  }

  /** The link's table, without its curves. */
  public static byte[] cube(int points) {
    StringBuilder text = new StringBuilder("LUT_3D_SIZE " + points + "\n");
    for (int row = 0; row < points * points * points; row++) {
      double[] rgb = color(row % points, row / points % points, row / points / points, points);
      text.append(String.format(Locale.ROOT, "%.6f %.6f %.6f\n", rgb[0], rgb[1], rgb[2]));
    }
    return ascii(text.toString());
  }

  private static void putCurves(ByteBuffer icc, DoubleBinaryOperator curves) {
    for (int channel = 0; channel < 3; channel++) {
      for (int i = 0; i < CURVE_POINTS; i++) {
        double x = i / (CURVE_POINTS - 1.0);
        icc.putChar((char) Math.round(65_535 * curves.applyAsDouble(channel, x)));
      }
    }
  }

  private static double bent(double bend, double channel, double x) {
    return x + bend * (1 + 0.1 * channel) * x * (1 - x);
  }

  private static double[] color(int red, int green, int blue, int points) {
    double r = red / (points - 1.0);
    double g = green / (points - 1.0);
    double b = blue / (points - 1.0);
    return new double[] {
      0.8 * r + 0.2 * g * b,
      0.85 * g + 0.1 * r * r + 0.05 * b,
      0.75 * b + 0.25 * Math.sin(Math.PI / 2 * r * g)
    };
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
