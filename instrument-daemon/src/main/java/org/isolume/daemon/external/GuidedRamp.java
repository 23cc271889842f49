package org.isolume.daemon.external;

import static org.isolume.daemon.external.LightWatch.same;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.daemon.external.LightWatch.Observation;
import org.isolume.daemon.external.PatternSeries.Gray;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;

/**
 * A series of patterns that a person shows: white, black, each gray up to white, and black again;
 * then, to confirm them, each from white down to black.
 *
 * <p>The meter cannot see which pattern is showing, so these rules keep a reading from being filed
 * under the wrong one:
 *
 * <ul>
 *   <li>A light that is no brighter than the last pattern's, as a repeated or earlier pattern is,
 *       counts only when the person types the pattern's number.
 *   <li>A step of more than 1.5 or less than half the expected size, as a skipped pattern or a menu
 *       gives, counts only after the pattern before it has been shown again and the step has
 *       recurred. So a display that really has such a step is measured as it is.
 *   <li>A menu can give a likely light by chance. The pattern's own then follows, and the pattern
 *       is shown again.
 *   <li>White is known beforehand, and must come at the last pattern and no sooner. That catches a
 *       skip that the size of its step did not.
 *   <li>A pattern that is shown again must read as it did, or the pass is void.
 *   <li>A menu that was taken for a pattern is found on the way down, where the pattern differs.
 *       The pattern is then shown a third time, and the light that recurs stands.
 * </ul>
 */
final class GuidedRamp {
  private static final Duration BRIEFLY = Duration.ofSeconds(1);
  private static final Duration LINGERING = Duration.ofSeconds(3);
  private static final double LARGEST_STEP = 1.5;
  private static final double SMALLEST_STEP = 0.5;
  private static final int RECHECKS = 3;

  /** The readings contradict each other, so none of this pass can be used. */
  static final class VoidPassException extends RuntimeException {
    private static final long serialVersionUID = 1;

    VoidPassException(String message) {
      super(message);
    }
  }

  private final List<Gray> grays;
  private final LightWatch watch;
  private final Attendant attendant;
  private final double addedLuminance;
  private final List<Light> taken = new ArrayList<>();
  private final Set<String> rechecked = new LinkedHashSet<>();

  /** Lights that were questioned once, such as what a viewer shows between images. */
  private final List<Double> interludes = new ArrayList<>();

  /** Lights that came on the way down while another pattern was asked for. */
  private final List<Double> strays = new ArrayList<>();

  private final Set<String> replaced = new LinkedHashSet<>();

  private double white;

  /** In JNDs: the last step that needed no second look, and at first the mean step. */
  private double usualStep;

  /**
   * @param addedLuminance the room light that the meter does not see, in cd/m²
   */
  GuidedRamp(List<Gray> grays, LightWatch watch, Attendant attendant, double addedLuminance) {
    this.grays = grays;
    this.watch = watch;
    this.attendant = attendant;
    this.addedLuminance = addedLuminance;
  }

  /** Returns one light for each gray, and leaves black showing. */
  List<Light> measure() {
    attendant.beginWith(grays.get(grays.size() - 1));
    white = watch.steady().luminance();
    attendant.tell("  White is " + amount(white) + ".");
    while (taken.size() < grays.size()) {
      if (taken.isEmpty()) {
        take(black());
        usualStep = (jnd(white) - jnd(last())) / (grays.size() - 1);
      } else {
        nextGray().ifPresentOrElse(this::take, taken::clear);
      }
    }
    attendant.tell("Last, black once more, to be sure of it.");
    showAgain(0);
    return lights();
  }

  /** The lights of {@link #measure}, with any that {@link #measureDownwards} has replaced. */
  List<Light> lights() {
    return List.copyOf(taken);
  }

  /** Returns another light for each gray, from black to white, and leaves black showing. */
  List<Light> measureDownwards() {
    List<Light> lights = new ArrayList<>();
    for (int index = grays.size() - 1; index >= 0; index--) {
      lights.add(0, confirm(index));
    }
    return lights;
  }

  private Light confirm(int index) {
    Gray gray = grays.get(index);
    double first = taken.get(index).luminance();
    Light second = awaitLight(gray, first, true);
    if (same(second.luminance(), first)) {
      return second;
    }
    // Black and white have been seen twice already.
    if (index == 0 || index == grays.size() - 1) {
      throw changed("The light of " + gray.name(), first, second.luminance());
    }
    attendant.tell("  " + amount(second.luminance()) + " differs from before. Go back to check.");
    showAgain(index + 1);
    Light third = awaitLight(gray, second.luminance(), true);
    if (same(third.luminance(), second.luminance())) {
      taken.set(index, second);
      replaced.add(gray.name());
    } else if (!same(third.luminance(), first)) {
      throw new VoidPassException("The light of " + gray.name() + " differs each time.");
    }
    return third;
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        Text.format(
            "White moved by %+.1f%% during the first pass, which is not corrected for. Warm-up was not waited for.",
            Math.round(1000 * (last() / white - 1)) / 10.0));
    if (!rechecked.isEmpty()) {
      notes.add(
          "Shown again with the pattern before it, because its step was unexpected: "
              + String.join(", ", rechecked)
              + ".");
    }
    if (!replaced.isEmpty()) {
      notes.add(
          "The first reading was left out, because two later showings differed from it: "
              + String.join(", ", replaced)
              + ".");
    }
    return notes;
  }

  private Light black() {
    Gray black = grays.get(0);
    attendant.askFor(black);
    while (true) {
      Observation seen = watch.next(answer(black));
      if (seen.vouched() && seen.luminance() >= white / 2) {
        throw new MeterException(
            "The meter reads "
                + amount(white)
                + " on white and "
                + amount(seen.luminance())
                + " on black, so it does not see the patterns.");
      }
      if (seen.vouched() || (seen.luminance() < white / 20 && watch.holds(LINGERING))) {
        return seen.light();
      }
    }
  }

  /** Returns nothing if what was taken for black was not. */
  private Optional<Light> nextGray() {
    Gray gray = grays.get(taken.size());
    double doubted = Double.NaN;
    for (int round = 0; round <= RECHECKS; round++) {
      Optional<Light> light = candidate(gray);
      if (light.isEmpty()) {
        return light;
      }
      double luminance = light.get().luminance();
      // After a step that was too small, even a likely light must come twice.
      if (isExpected(luminance) && (round == 0 || luminance < doubted)) {
        usualStep = jnd(luminance) - jnd(last());
        return light;
      }
      if (same(luminance, doubted)) {
        return light;
      }
      doubted = luminance;
      rechecked.add(gray.name());
      attendant.tell(
          "  "
              + amount(luminance)
              + (isExpected(luminance)
                  ? " differs from the first time."
                  : jnd(luminance) - jnd(last()) > usualStep
                      ? " is a larger step than expected. Was a pattern skipped?"
                      : " is a smaller step than expected. Was a pattern repeated?")
              + " Go back to check.");
      for (int earlier = 0; earlier < taken.size() - 1; earlier++) {
        // This gray may have been shown once already, in place of that one.
        if (same(luminance, taken.get(earlier).luminance())
            && !same(last(), taken.get(earlier).luminance())) {
          showAgain(earlier);
        }
      }
      showAgain(taken.size() - 1);
    }
    throw new VoidPassException("The light of " + gray.name() + " differs each time.");
  }

  /** Waits for a light that could be this gray's. */
  private Optional<Light> candidate(Gray gray) {
    attendant.askFor(gray);
    boolean isWhite = taken.size() == grays.size() - 1;
    while (true) {
      Observation seen = watch.next(answer(gray));
      double luminance = seen.luminance();
      boolean fitsWhite = same(luminance, white);
      if (seen.vouched()) {
        if (isWhite && !fitsWhite) {
          throw changed("White", white, luminance);
        }
        return Optional.of(seen.light());
      }
      boolean rose = luminance > last() && !same(luminance, last());
      boolean possible = rose && (isWhite ? fitsWhite : luminance < white && !fitsWhite);
      if (!fitsWhite && !(possible && isExpected(luminance)) && couldBeLast(luminance)) {
        interludes.add(luminance);
        attendant.tell("  " + amount(luminance) + " is not expected here. Go back to check.");
        showAgain(taken.size() - 1);
        attendant.askFor(gray);
        continue;
      }
      if (!watch.holds(possible && isExpected(luminance) ? BRIEFLY : LINGERING)) {
        continue;
      }
      if (possible) {
        return Optional.of(seen.light());
      }
      if (taken.size() == 1 && !rose && !same(luminance, last())) {
        attendant.tell("  " + amount(luminance) + " is darker than what was taken for black.");
        return Optional.empty();
      }
      attendant.tell("  " + amount(luminance) + " " + objection(luminance) + ifItIs(gray));
      attendant.askFor(gray);
    }
  }

  private String objection(double luminance) {
    for (int i = taken.size() - 1; i >= 0; i--) {
      if (same(luminance, taken.get(i).luminance())) {
        return "is what " + grays.get(i).name() + " read.";
      }
    }
    return luminance < last()
        ? "is darker than the last pattern."
        : same(luminance, white)
            ? "is white already. Was a pattern skipped?"
            : "does not fit white, which was " + amount(white) + ".";
  }

  private void showAgain(int index) {
    Gray gray = grays.get(index);
    double before = taken.get(index).luminance();
    double now = awaitLight(gray, before, false).luminance();
    if (!same(now, before)) {
      throw changed("The light of " + gray.name(), before, now);
    }
  }

  /**
   * Waits for the light of before, or any that the person vouches for.
   *
   * @param strict whether it must stay, and not be one that has come in place of another pattern,
   *     as a menu between all the images does
   */
  private Light awaitLight(Gray gray, double before, boolean strict) {
    attendant.askFor(gray);
    while (true) {
      Observation seen = watch.next(answer(gray));
      double luminance = seen.luminance();
      boolean fits = same(luminance, before);
      if (seen.vouched() || (fits && !strict)) {
        return seen.light();
      }
      if (!fits && strict) {
        strays.add(luminance);
      }
      if (!watch.holds(fits ? BRIEFLY : LINGERING)) {
        continue;
      }
      if (fits
          && Stream.concat(interludes.stream(), strays.stream())
              .noneMatch(other -> same(other, luminance))) {
        return seen.light();
      }
      attendant.tell(
          "  "
              + amount(luminance)
              + (fits
                  ? " has also come in place of another pattern."
                  : " is not the " + amount(before) + " of before.")
              + ifItIs(gray));
      attendant.askFor(gray);
    }
  }

  /** A display far from the GSDF has steps far from the mean, but each is like the one before. */
  private boolean isExpected(double luminance) {
    double step = jnd(luminance) - jnd(last());
    double before =
        taken.size() < 2 ? usualStep : jnd(last()) - jnd(taken.get(taken.size() - 2).luminance());
    return luminance > last()
        && isNew(luminance)
        && (isLike(step, usualStep) || isLike(step, before));
  }

  /**
   * Whether this could be the last gray's true light, had something in passing been taken for it.
   */
  private boolean couldBeLast(double luminance) {
    return taken.size() > 1
        && isNew(luminance)
        && interludes.stream().noneMatch(other -> same(other, luminance))
        && jnd(luminance) - jnd(last()) < usualStep;
  }

  private boolean isNew(double luminance) {
    return taken.stream().noneMatch(light -> same(light.luminance(), luminance));
  }

  private static boolean isLike(double step, double other) {
    return step > SMALLEST_STEP * other && step < LARGEST_STEP * other;
  }

  private void take(Light light) {
    taken.add(light);
    attendant.tell(
        Text.format("  %d of %d: %s.", taken.size(), grays.size(), amount(light.luminance())));
  }

  private double last() {
    return taken.get(taken.size() - 1).luminance();
  }

  private double jnd(double luminance) {
    return Gsdf.jndOrFirst(Math.min(Gsdf.MAX_LUMINANCE, luminance + addedLuminance));
  }

  private static VoidPassException changed(String what, double before, double now) {
    return new VoidPassException(
        what
            + " was "
            + amount(before)
            + " and is now "
            + amount(now)
            + ": a pattern was mistaken, the meter moved, or the display or the room is not steady.");
  }

  private static String ifItIs(Gray gray) {
    return " If this is the right one, type " + answer(gray) + " and Enter.";
  }

  private static String answer(Gray gray) {
    return String.valueOf(gray.number());
  }

  private static String amount(double luminance) {
    return Text.number(luminance) + " cd/m²";
  }
}
