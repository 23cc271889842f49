package org.isolume.services.compliance.check;

import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.services.common.Uses;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.FileDisplay;

/** Holds a display to the limits of the use that its sheet states, where those ask for more. */
public final class SheetUse {
  private SheetUse() {}

  /**
   * The result under the stated use's policy, unless the usual result is worse.
   *
   * @param request that gave the usual result, with a policy that the user did not choose
   */
  public static CheckedDisplay weigh(
      CheckRequest request, FileDisplay display, CheckedDisplay usual) {
    String stated = display.getMeasurements().getDetails().getUse();
    Optional<Uses> use = Uses.statedIn(stated);
    // One standard's policy for a use does not also have to meet another's.
    if (use.isEmpty()
        || use.equals(Uses.statedIn(Policies.chosenBy(request).getId()))
        || !Uses.asksMore(Policies.builtIn(use.get().policyId()), Policies.chosenBy(request))) {
      return usual;
    }
    FileDisplay noted =
        noted(
            display,
            ", so the display is held to "
                + use.get().policyId()
                + ". Choose a policy to judge it by another.");
    CheckedDisplay strict =
        CheckedDisplay.of(request.toBuilder().setPolicyId(use.get().policyId()).build(), noted);
    return rank(usual) < rank(strict) ? usual : strict;
  }

  /** The same for a check, which may have chosen its policy. */
  static CheckedDisplay unlessChosen(
      CheckRequest request, FileDisplay display, CheckedDisplay usual) {
    boolean chosen = request.hasPolicy() || !request.getPolicyId().isEmpty();
    if (chosen) {
      return usual;
    }
    String stated = display.getMeasurements().getDetails().getUse();
    if (stated.isBlank() || Uses.statedIn(stated).isPresent()) {
      return weigh(request, display, usual);
    }
    return CheckedDisplay.of(
        request,
        noted(
            display,
            ", which Isolume does not know, so the usual limits apply. If that use has stricter limits, choose its policy."));
  }

  private static FileDisplay noted(FileDisplay display, String consequence) {
    FileDisplay.Builder noted = display.toBuilder();
    String stated = display.getMeasurements().getDetails().getUse();
    noted
        .getMeasurementsBuilder()
        .addNotes("The sheet gives the use as " + Text.quote(stated) + consequence);
    return noted.build();
  }

  private static int rank(CheckedDisplay checked) {
    return DisplaysSummary.WORST_FIRST.indexOf(checked.reply().getVerdict());
  }
}
