package org.isolume.core.meter;

import java.util.List;
import org.isolume.core.BadInputException;

/**
 * What had already corrected a meter's readings, such as a .ccmx matrix. A {@link
 * LuminanceCorrection} holds only after the same ones that it was derived with.
 */
public final class PriorCorrections {
  private PriorCorrections() {}

  /** Describes corrections in characters that a spreadsheet leaves unchanged. Empty for none. */
  public static String describe(List<String> corrections) {
    return String.join(" and ", corrections).replaceAll("[^\\w.()/-]+", " ").strip();
  }

  /**
   * Compares two such descriptions.
   *
   * @throws BadInputException if the readings were made otherwise than the correction was derived
   */
  public static void requireSame(String meterName, String derivedWith, String madeWith) {
    if (!derivedWith.equals(madeWith)) {
      throw new BadInputException(
          "The correction of the meter "
              + meterName
              + " was derived with "
              + named(derivedWith)
              + ", and does not hold with "
              + named(madeWith)
              + ". Measure as it was then, or derive it again.");
    }
  }

  private static String named(String description) {
    return description.isEmpty() ? "no matrix" : description;
  }
}
