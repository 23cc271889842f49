package org.isolume.core.color;

/** A pixel or drive value, each channel from 0 to 1. */
public record Rgb(double red, double green, double blue) {
  public static final Rgb BLACK = gray(0);
  public static final Rgb WHITE = gray(1);

  public Rgb {
    if (!(red >= 0 && red <= 1 && green >= 0 && green <= 1 && blue >= 0 && blue <= 1)) {
      throw new IllegalArgumentException(
          "Channels must be from 0 to 1, not " + red + ", " + green + ", " + blue);
    }
    // Adding zero turns -0.0 into 0.0, so that equal drives are equal keys.
    red += 0.0;
    green += 0.0;
    blue += 0.0;
  }

  public static Rgb gray(double level) {
    return new Rgb(level, level, level);
  }

  /** From integer levels of the given bit depth. */
  public static Rgb ofLevels(int red, int green, int blue, int bits) {
    double top = (1 << bits) - 1;
    return new Rgb(red / top, green / top, blue / top);
  }

  /** The nearest value inside the cube. */
  public static Rgb clamped(double red, double green, double blue) {
    return new Rgb(clamp(red), clamp(green), clamp(blue));
  }

  /** The nearest value that this bit depth can hold. */
  public Rgb rounded(int bits) {
    double top = (1 << bits) - 1;
    return new Rgb(
        Math.rint(red * top) / top, Math.rint(green * top) / top, Math.rint(blue * top) / top);
  }

  public boolean isGray() {
    return red == green && green == blue;
  }

  public double[] toArray() {
    return new double[] {red, green, blue};
  }

  private static double clamp(double value) {
    return Math.max(0, Math.min(1, value));
  }
}
