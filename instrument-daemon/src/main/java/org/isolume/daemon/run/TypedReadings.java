package org.isolume.daemon.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.daemon.meter.StepBackException;

/**
 * Takes a list of patches from a person. A reading that does not fit those before it is questioned
 * at once, and must be typed until two entries agree. The person can go back to any patch of the
 * list, since nothing is made from the readings until it ends.
 */
final class TypedReadings {
  /** No display's luminance falls faster than its drive to this power. */
  private static final double STEEPEST = 4;

  private static final double STEEPNESS_MARGIN = 0.5;

  private TypedReadings() {}

  /**
   * @param order brightest first
   * @param white has been read
   * @param whiteIsNext whether white came just before, through the same table, and may be corrected
   */
  static void read(
      PatchReader reader,
      String phase,
      List<MeasuredPatch> order,
      MeasuredPatch white,
      boolean whiteIsNext) {
    List<MeasuredPatch> patches = Stream.concat(Stream.of(white), order.stream()).toList();
    int first = whiteIsNext ? 0 : 1;
    for (int at = 1; at < patches.size(); ) {
      MeasuredPatch patch = patches.get(at);
      reader.report(phase, Math.max(0, at - 1), order.size());
      reader.allowStepBack(at > first);
      try {
        reader.read(phase, patch, 1);
        doubt(patch, patches.subList(0, at), white)
            .ifPresent(why -> reader.question(phase, patch, why));
        at++;
      } catch (StepBackException e) {
        patch.clearReadings();
        at--;
        patches.get(at).clearReadings();
      } finally {
        reader.allowStepBack(false);
      }
    }
  }

  private static Optional<String> doubt(
      MeasuredPatch patch, List<MeasuredPatch> before, MeasuredPatch white) {
    String typed = Text.number(patch.luminance()) + " cd/m²";
    MeasuredPatch brighter =
        before.stream().filter(it -> it.input().isGray()).reduce((one, next) -> next).orElse(null);
    if (patch.input().isGray()
        && brighter != null
        && !MeasuredPatch.agree(patch.luminance(), brighter.luminance())) {
      String other =
          " than the " + Text.number(brighter.luminance()) + " of " + brighter.label() + ".";
      double drive = patch.input().green() / brighter.input().green();
      if (patch.luminance() > brighter.luminance()) {
        return Optional.of(typed + " is brighter" + other);
      }
      if (patch.luminance() < STEEPNESS_MARGIN * Math.pow(drive, STEEPEST) * brighter.luminance()) {
        return Optional.of(typed + " is far darker" + other);
      }
    }
    return brighter != null && patch.isImplausible(white.luminance())
        ? Optional.of("That luminance, or its x and y, is unlikely for this patch.")
        : Optional.empty();
  }
}
