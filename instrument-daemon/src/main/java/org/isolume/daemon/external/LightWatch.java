package org.isolume.daemon.external;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.color.Chromaticity;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RunCancelledException;

/** Reads a meter over and over, and reports each light that stays. */
final class LightWatch {
  private static final Duration BETWEEN_READINGS = Duration.ofMillis(250);
  private static final Duration STEADY_FOR = Duration.ofSeconds(1);
  private static final int STEADY_READINGS = 3;
  private static final Duration HINT_AFTER = Duration.ofSeconds(10);
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** Two lights are the same within this share, and this many cd/m² more. */
  private static final double SAME = 0.025;

  private static final double SAME_IN_THE_DARK = 0.02;

  /**
   * @param vouched whether the person said that this is what was asked for
   */
  record Observation(Light light, boolean vouched) {
    double luminance() {
      return light.luminance();
    }
  }

  private final Meter meter;
  private final Attendant attendant;

  /** The luminance that was last reported. */
  private double current;

  LightWatch(Meter meter, Attendant attendant) {
    this.meter = meter;
    this.attendant = attendant;
  }

  static boolean same(double one, double other) {
    return within(1, one, other);
  }

  /** Returns the light as it is now, once it is steady. */
  Light steady() {
    return watch(true, "").light();
  }

  /**
   * Waits for a steady light other than the last one reported, or for the person to type the
   * answer. A reading that is typed in needs neither.
   */
  Observation next(String answer) {
    return watch(false, answer);
  }

  /** Whether the light that was last reported stays for this long, as one in passing does not. */
  boolean holds(Duration time) {
    Duration end = attendant.clock().plus(time);
    while (!meter.isManual() && attendant.clock().compareTo(end) < 0) {
      attendant.pause(BETWEEN_READINGS);
      if (!same(meter.read().luminance(), current)) {
        // Whatever stays next is news, even if it is this light again.
        current = Double.NaN;
        return false;
      }
    }
    return true;
  }

  private Observation watch(boolean vouchedAtFirst, String answer) {
    if (meter.isManual()) {
      return report(meter.read(), true);
    }
    boolean vouched = vouchedAtFirst;
    boolean hinted = vouched;
    List<Light> run = new ArrayList<>();
    Duration start = attendant.clock();
    Duration runStart = start;
    while (attendant.clock().minus(start).compareTo(PATIENCE) < 0) {
      Optional<String> typed = attendant.typed();
      if (typed.filter("q"::equalsIgnoreCase).isPresent()) {
        throw new RunCancelledException();
      }
      if (!vouched && typed.filter(text -> says(text, answer)).isPresent()) {
        vouched = true;
        run.clear();
      } else if (!vouched
          && (typed.isPresent()
              || (!hinted && attendant.clock().minus(start).compareTo(HINT_AFTER) > 0))) {
        attendant.tell(
            "  Waiting for the light to change. If that is done already, type "
                + answer
                + " and Enter. q stops.");
        hinted = true;
      }
      Light light = meter.read();
      if (run.isEmpty() || !within(0.5, light.luminance(), run.get(0).luminance())) {
        run.clear();
        runStart = attendant.clock();
      }
      run.add(light);
      if (run.size() >= STEADY_READINGS
          && attendant.clock().minus(runStart).compareTo(STEADY_FOR) >= 0) {
        // The first may still hold some of the change.
        Light mean = mean(run.subList(1, run.size()));
        if (vouched || !same(mean.luminance(), current)) {
          return report(mean, vouched);
        }
        run.clear();
      }
      attendant.pause(BETWEEN_READINGS);
    }
    throw new MeterException(
        "No new, steady light came in " + PATIENCE.toMinutes() + " minutes, so the run has ended.");
  }

  private Observation report(Light light, boolean vouched) {
    current = light.luminance();
    return new Observation(light, vouched);
  }

  private static boolean says(String text, String answer) {
    return !answer.isEmpty() && text.replaceAll("^0+(?=\\d)|%$", "").equalsIgnoreCase(answer);
  }

  private static boolean within(double share, double one, double other) {
    return Math.abs(one - other) <= share * (SAME * Math.max(one, other) + SAME_IN_THE_DARK);
  }

  private static Light mean(List<Light> lights) {
    List<Chromaticity> colors =
        lights.stream().map(Light::chromaticity).filter(Objects::nonNull).toList();
    return new Light(
        lights.stream().mapToDouble(Light::luminance).sum() / lights.size(),
        colors.isEmpty()
            ? null
            : new Chromaticity(
                colors.stream().mapToDouble(Chromaticity::x).sum() / colors.size(),
                colors.stream().mapToDouble(Chromaticity::y).sum() / colors.size()));
  }
}
