package org.isolume.daemon.external;

import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.Text;

/** The test patterns that a display's own software can show, from black to white. */
public enum PatternSeries {
  /** 18 images, each with one patch. */
  TG18,
  /** One image, with squares from 0 to 100%. */
  SMPTE;

  /**
   * @param number what the person types to say that it is showing
   * @param level from 0 to 1
   */
  public record Gray(String name, String instruction, int number, double level) {}

  public List<Gray> grays() {
    return this == TG18
        ? IntStream.rangeClosed(1, 18).mapToObj(PatternSeries::image).toList()
        : IntStream.rangeClosed(0, 10).mapToObj(PatternSeries::square).toList();
  }

  private static Gray image(int number) {
    String name = Text.format("TG18-LN-%02d", number);
    return new Gray(name, "Show " + name, number, (number - 1) / 17.0);
  }

  private static Gray square(int tenths) {
    String name = "the " + 10 * tenths + "% square";
    return new Gray(name, "Move the meter to " + name, 10 * tenths, tenths / 10.0);
  }
}
