package org.isolume.rpc.internal;

import java.util.stream.Collectors;
import org.isolume.v1.CellUse;
import org.isolume.v1.FormUse;
import org.isolume.v1.MeasurementSet;

/** What reports and pages say of the form through which a sheet was read. */
public final class FormWords {
  private static final int MAX_LEFT_OUT = 12;

  private FormWords() {}

  /**
   * Whether a person confirmed how the sheet is read. Empty for readings that came from no sheet.
   */
  public static String origin(MeasurementSet set) {
    if (!set.hasForm()) {
      return "";
    }
    boolean unused =
        set.getCellsList().stream().anyMatch(use -> use.getKind() == CellUse.Kind.UNUSED);
    return origin(set.getForm()) + (unused ? " Some of its cells were not used." : "");
  }

  private static String origin(FormUse use) {
    String name = use.getName().isEmpty() ? "a form" : "the form '" + use.getName() + "'";
    if (use.getConfirmed()) {
      return "The sheet was read through " + name + ", which was confirmed.";
    }
    return use.getOrigin() == FormUse.Origin.GUESSED
        ? "Isolume guessed the sheet's form, and nobody has confirmed it."
        : "The sheet was read through " + name + ", which has open questions and is not confirmed.";
  }

  /** Names the readings that the user left out. Empty if there are none. */
  public static String leftOut(MeasurementSet set) {
    int more = set.getLeftOutCount() - MAX_LEFT_OUT;
    return set.getLeftOutCount() == 0
        ? ""
        : set.getLeftOutList().stream()
                .limit(MAX_LEFT_OUT)
                .map(use -> (use.getCells() + " " + use.getMeaning()).strip())
                .collect(Collectors.joining("; ", "Left out by the user, and not judged: ", ""))
            + (more > 0 ? "; and " + more + " more." : ".");
  }
}
