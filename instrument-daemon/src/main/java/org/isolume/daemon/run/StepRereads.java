package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.qa.GrayResponse;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.Metric;
import org.isolume.v1.PatchReading;

/**
 * Reads the steps between the TG18 grays again, so that neither noise nor a jump in brightness
 * decides the verdict.
 *
 * <p>A step is estimated from its two grays, read one after the other. A jump therefore spoils one
 * estimate of one step, and the step's value is the median of its estimates. A step is in doubt if
 * an estimate is near the limit, or would be past it had all of white's movement been a jump at
 * that step. It stays in doubt until its last two estimates fall on the same side of the limit as
 * the median.
 */
final class StepRereads {
  private static final int STEPS = 17;
  private static final int MAX_ESTIMATES = 7;

  /** As a share of the limit. */
  private static final double NEAR = 0.25;

  /** The jump that is allowed for where white is not watched, as a share of the luminance. */
  private static final double UNSEEN_JUMP = 0.02;

  /** In cd/m². It keeps the ratio to a black of zero finite. */
  private static final double FLOOR = 1e-4;

  private final double contrastLimit;
  private final double jndStepLimit;
  private final double addedLuminance;

  /** Takes any verdict under the run's policy and room light. */
  StepRereads(CheckResponse rehearsal) {
    contrastLimit = limit(rehearsal, Metric.CONTRAST_ERROR);
    jndStepLimit = limit(rehearsal, Metric.JND_STEP_ERROR);
    MeasurementSet conditions = rehearsal.getMeasurements();
    addedLuminance =
        conditions.getGeometry() == MeterGeometry.METER_GEOMETRY_CONTACT
            ? conditions.getAmbient().getReflectedLuminance()
            : 0;
  }

  /** Reads every step a second time, which shows a jump that was undone before the next white. */
  void settleAll(String phase, Series series) {
    correct(
        phase,
        series,
        (steps, walk) -> {
          // Downwards as the first pass went: a jump and its undoing then spoil different steps.
          walk.along(steps, true);
          walk.untilSettled(inDoubt(steps, series.largestJump()), 4);
        });
  }

  /**
   * Settles the steps in doubt, and then reads the grays of a response that passes again. A jump
   * that was undone before the next white has shifted the grays that were read meanwhile, and that
   * may be only one. So each gray needs a reading from outside the pass, with a white between.
   */
  void settleAndRecheck(String phase, Series series, EarlierGrays earlier) {
    correct(
        phase,
        series,
        (steps, walk) -> {
          walk.untilSettled(inDoubt(steps, series.largestJump()), 3);
          if (steps.stream().noneMatch(Step::fails)) {
            walk.untilSettled(recheck(steps, walk, earlier), 3);
          }
        });
  }

  /** For typed readings: asks again for white, and for the steps where a jump could hide a flaw. */
  void settleTyped(String phase, Series series) {
    correct(
        phase,
        series,
        (steps, walk) -> {
          double moved = Math.abs(logRatio(steps.get(STEPS - 1).upper(), walk.read(STEPS)));
          List<Step> open = inDoubt(steps, Math.max(UNSEEN_JUMP, moved));
          walk.along(open, true);
          walk.untilSettled(open.stream().filter(Step::hasFailedOnce).toList(), 3);
          series.note(
              "The readings were typed, so a jump in brightness of over 2% that was undone could have been missed. Automatic brightness must be off.");
        });
  }

  private static List<Step> inDoubt(List<Step> steps, double jump) {
    return steps.stream().filter(step -> step.isInDoubt(jump)).toList();
  }

  /**
   * Reads again the grays of each step that has one estimate, unless they have a reading from
   * outside the pass already. Returns the steps that would fail by those readings.
   */
  private static List<Step> recheck(List<Step> steps, Walk walk, EarlierGrays earlier) {
    double white = steps.get(STEPS - 1).upper();
    Map<Integer, Double> again = new HashMap<>();
    earlier.sharesOfWhite().forEach((level, share) -> again.put(level, share * white));
    again.putAll(walk.latest);
    // White has just been read again.
    again.put(STEPS, white);
    List<Step> open = new ArrayList<>();
    for (int index = STEPS - 1; index >= 0; index--) {
      Step step = steps.get(index);
      if (step.estimates.size() == 1) {
        double above = logRatio(step.upper(), again.computeIfAbsent(index + 1, walk::read));
        double below = logRatio(step.lower(), again.computeIfAbsent(index, walk::read));
        if (step.wouldFailAfter(above - below)) {
          open.add(0, step);
        }
      }
    }
    return open;
  }

  /** Corrects a series that holds the 18 TG18 grays and no others, by what is read again. */
  private void correct(String phase, Series series, BiConsumer<List<Step>, Walk> rereading) {
    if (Double.isInfinite(contrastLimit) && Double.isInfinite(jndStepLimit)) {
      return;
    }
    double[] grays = series.grays().stream().mapToDouble(PatchReading::getLuminance).toArray();
    List<Step> steps = IntStream.range(0, STEPS).mapToObj(i -> new Step(grays, i)).toList();
    rereading.accept(steps, new Walk(phase, series));
    // Black and white stay as read. What the steps do not add up to is shared as drift, among those
    // that pass, so that it cannot bring a flaw within the limit.
    List<Step> passing = steps.stream().filter(step -> !step.fails()).toList();
    List<Step> sharing = passing.size() > STEPS / 2 ? passing : steps;
    double share = steps.stream().mapToDouble(Step::change).sum() / sharing.size();
    double logFactor = 0;
    for (int level = 1; level < STEPS; level++) {
      Step step = steps.get(level - 1);
      logFactor += step.change() - (sharing.contains(step) ? share : 0);
      series.correct(gray(level), Math.exp(logFactor));
    }
  }

  private static Rgb gray(int level) {
    return Rgb.gray(15 * level / 255.0);
  }

  private static double logRatio(double low, double high) {
    return Math.log((high + FLOOR) / (low + FLOOR));
  }

  private static double limit(CheckResponse reply, Metric metric) {
    return reply.getPolicy().getLimitsList().stream()
            .filter(each -> each.getMetric() == metric && !each.getAdvisory())
            .mapToDouble(Limit::getValue)
            .min()
            .orElse(Double.POSITIVE_INFINITY)
        / 100;
  }

  /** Reads steps in order. Where one begins at the gray that is showing, that reading serves. */
  private static final class Walk {
    private final String phase;
    private final Series series;
    private final Map<Integer, Double> latest = new HashMap<>();
    private int level = -1;
    private double luminance;

    Walk(String phase, Series series) {
      this.phase = phase;
      this.series = series;
    }

    void along(List<Step> steps, boolean down) {
      for (int i = 0; i < steps.size(); i++) {
        Step step = steps.get(down ? steps.size() - 1 - i : i);
        double first = read(step.index + (down ? 1 : 0));
        double second = read(step.index + (down ? 0 : 1));
        step.estimates.add(down ? logRatio(second, first) : logRatio(first, second));
      }
    }

    void untilSettled(List<Step> steps, int fewestEstimates) {
      List<Step> open = steps;
      for (boolean down = true; !open.isEmpty(); down = !down) {
        along(open, down);
        open = open.stream().filter(step -> !step.isSettled(fewestEstimates)).toList();
      }
    }

    double read(int next) {
      if (next != level) {
        level = next;
        luminance = series.readAfresh(phase, gray(next));
        latest.put(next, luminance);
      }
      return luminance;
    }
  }

  /** The step from one gray to the next, as logarithms of the ratio of their luminances. */
  private final class Step {
    private final double[] grays;
    private final int index;
    private final List<Double> estimates = new ArrayList<>();

    Step(double[] grays, int index) {
      this.grays = grays;
      this.index = index;
      estimates.add(logRatio(grays[index], grays[index + 1]));
    }

    boolean isInDoubt(double jump) {
      double first = estimates.get(0);
      if (estimates.size() > 1
          && estimates.stream().allMatch(each -> shareOfLimit(each) > 1 + NEAR)) {
        return false;
      }
      return estimates.stream().anyMatch(each -> shareOfLimit(each) > 1 - NEAR)
          || Math.max(shareOfLimit(first - jump), shareOfLimit(first + jump)) > 1;
    }

    double lower() {
      return grays[index];
    }

    double upper() {
      return grays[index + 1];
    }

    boolean fails() {
      return shareOfLimit(median()) > 1;
    }

    boolean hasFailedOnce() {
      return estimates.stream().anyMatch(each -> shareOfLimit(each) > 1);
    }

    boolean wouldFailAfter(double shift) {
      return shareOfLimit(estimates.get(0) + shift) > 1;
    }

    boolean isSettled(int fewest) {
      int count = estimates.size();
      double share = shareOfLimit(median());
      return count >= MAX_ESTIMATES
          || (count >= fewest
              && Math.abs(share - 1) > NEAR
              && estimates.subList(count - 2, count).stream()
                  .allMatch(each -> (shareOfLimit(each) > 1) == (share > 1)));
    }

    double change() {
      return grays[index] == 0 ? 0 : median() - estimates.get(0);
    }

    private double median() {
      double[] sorted = estimates.stream().mapToDouble(each -> each).sorted().toArray();
      return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The step's error if it had this size, where 1 is the limit. Black and white do not move. */
    private double shareOfLimit(double estimate) {
      double[] seen = grays.clone();
      double change = estimate - estimates.get(0);
      seen[Math.max(1, index)] *= Math.exp(index == 0 ? change : -change);
      Arrays.setAll(seen, i -> Math.min(Gsdf.MAX_LUMINANCE, seen[i] + addedLuminance));
      GrayResponse.Step step = GrayResponse.of(seen).steps().get(index);
      return Math.max(
          Math.abs(step.contrastError()) / contrastLimit,
          Math.abs(step.jndStepError()) / jndStepLimit);
    }
  }
}
