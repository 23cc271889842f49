package org.isolume.gateway.rendering;

import com.google.common.base.CharMatcher;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DataSet;

/** Compares the patients of two instances. No message quotes what it compares. */
final class Patients {
  private Patients() {}

  /**
   * Refuses another patient's instance. The IDs decide; where one lacks its ID, the names and birth
   * dates do. Under one ID those may have been corrected, so a difference there is only noted.
   *
   * @param what such as "The presentation state"
   */
  static void requireSame(DataSet image, DataSet other, String what, RenderLog renderLog) {
    boolean identified = image.has("PatientID") && other.has("PatientID");
    boolean namesDiffer =
        differ(name(image), name(other))
            || differ(image.text("PatientBirthDate"), other.text("PatientBirthDate"));
    if (differ(image.text("PatientID"), other.text("PatientID"))
        || differ(image.text("IssuerOfPatientID"), other.text("IssuerOfPatientID"))
        || (namesDiffer && !identified)) {
      throw new BadInputException(what + " and the image are of different patients.");
    }
    if (namesDiffer) {
      renderLog.note(what + " has the image's patient ID, but another name or birth date.");
    }
  }

  private static boolean differ(String one, String other) {
    return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
  }

  /** Without case, and without the empty components that a writer may leave off (PS3.5 6.2.1). */
  private static String name(DataSet instance) {
    return CharMatcher.anyOf("^= ")
        .trimAndCollapseFrom(instance.text("PatientName"), ' ')
        .toUpperCase(Locale.ROOT);
  }
}
