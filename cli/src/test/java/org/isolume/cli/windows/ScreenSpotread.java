package org.isolume.cli.windows;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.Dimension;
import java.awt.Robot;
import java.awt.Toolkit;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A stand-in for spotread, which reads the pixel in the middle of the screen. Its first argument is
 * a file with the luminance of each of the 256 levels.
 */
final class ScreenSpotread {
  private static final String PROMPT = "\nHit ESC or Q to exit, any other key to take a reading: ";

  private ScreenSpotread() {}

  public static void main(String[] args) throws Exception {
    List<String> luminances = Files.readAllLines(Path.of(args[0]));
    Dimension screen = Toolkit.getDefaultToolkit().getScreenSize();
    Robot eye = new Robot();
    BufferedReader keys = new BufferedReader(new InputStreamReader(System.in, US_ASCII));
    System.out.print("Product Name: Stand-in\nSerial Number: W1\n" + PROMPT);
    System.out.flush();
    for (String key = keys.readLine(); key != null && !key.equals("q"); key = keys.readLine()) {
      int level = eye.getPixelColor(screen.width / 2, screen.height / 2).getGreen();
      double y = Double.parseDouble(luminances.get(level));
      System.out.printf(
          Locale.ROOT,
          "%n Result is XYZ: %f %f %f, Yxy: %f 0.3127 0.3290%n%s",
          0.9505 * y,
          y,
          1.089 * y,
          y,
          PROMPT);
      System.out.flush();
    }
    System.exit(0);
  }
}
