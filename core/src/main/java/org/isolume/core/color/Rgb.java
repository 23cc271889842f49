package org.isolume.core.color;

/** A pixel or drive value, each channel from 0 to 1. */
public record Rgb(double red, double green, double blue) {
  public static final Rgb BLACK = gray(0);
  public static final Rgb WHITE = gray(1);

  /**
   * Validates the channels.
   *
   * @throws IllegalArgumentException if one is outside 0 to 1, or NaN
   */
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

  /**
   * The gray with all channels at this level.
   *
   * @throws IllegalArgumentException if the level is outside 0 to 1
   */
  public static Rgb gray(double level) {
    return new Rgb(level, level, level);
  }

  /**
   * The value of integer levels at a depth of 1 to 30 bits.
   *
   * @throws IllegalArgumentException if a level is outside 0 to 2^bits − 1
   */
  public static Rgb ofLevels(int red, int green, int blue, int bits) {
    double top = (1 << bits) - 1;
    return new Rgb(red / top, green / top, blue / top);
  }

  /**
   * The value with each channel clamped to 0 to 1.
   *
   * @throws IllegalArgumentException if a channel is NaN
   */
  public static Rgb clamped(double red, double green, double blue) {
    return new Rgb(clamp(red), clamp(green), clamp(blue));
  }

  /** The nearest value that a depth of 1 to 30 bits can hold, still from 0 to 1. */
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
