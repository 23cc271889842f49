package org.isolume.services.fleet;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a physicist would conclude who had heard all that central QA has, and knew which monitor and
 * which desk each piece was about. It keeps the true state of each thing as of its last
 * measurement, and does its own photometry. It has no records, chains or verdicts, and uses none of
 * Isolume's code.
 */
final class WorldOracle {
  enum Answer {
    UNFIT,
    /** What was told does not settle it, or a figure is within 2% of its limit. */
    OPEN,
    FIT;

    Answer and(Answer other) {
      return compareTo(other) < 0 ? this : other;
    }

    Answer or(Answer other) {
      return compareTo(other) > 0 ? this : other;
    }

    static Answer of(boolean fit) {
      return fit ? FIT : UNFIT;
    }
  }

  /** The limits of TG270 for mammography, and of TG18 for primary and secondary displays. */
  enum Purpose {
    MAMMOGRAPHY(350, 250, 450, 1.2, 0.10),
    DIAGNOSTIC(170, 250, 1e9, 0, 0.10),
    REVIEW(100, 100, 1e9, 0, 0.20);

    private final double white;
    private final double leastRatio;
    private final double mostRatio;
    private final double black;
    private final double contrast;

    Purpose(double white, double leastRatio, double mostRatio, double black, double contrast) {
      this.white = white;
      this.leastRatio = leastRatio;
      this.mostRatio = mostRatio;
      this.black = black;
      this.contrast = contrast;
    }

    String use() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A panel's light: calibrated from 1.4 to 440 cd/m² in 0.1 of room light, or else on gamma 2.2.
   */
  record TrueCurve(double backlight, boolean calibrated) {
    double emitted(int step) {
      double share = step / 17.0;
      return backlight
          * (calibrated
              ? luminance(jnd(1.4) + share * (jnd(440) - jnd(1.4))) - 0.1
              : 1.3 + 438.6 * Math.pow(share, 2.2));
    }
  }

  /** What has been told of one monitor. */
  static final class Heard {
    Purpose purpose = Purpose.DIAGNOSTIC;
    boolean assigned;
    double reflection = 0.005;
    TrueCurve ends;
    TrueCurve curve;
    long curveAt;
    boolean uneven;
    boolean looksWrong;
    boolean faulty;
    boolean retired;

    /** Where its ends and its curve were measured, and where it has been seen last. */
    HeardDesk endsOn;

    HeardDesk curveOn;
    HeardDesk on;
    boolean travelledSinceEnds;
    boolean travelledSinceCurve;
    boolean handledSinceCurve;
    int pixelsAtCurve;
    int pixels;
  }

  /** A reading of the light. */
  record Lux(double value, long at) {}

  /** What has been told of a room's light. */
  static final class HeardRoom {
    Lux light;
    final Set<Double> atDesks = new HashSet<>();
  }

  /** What has been told of one computer. */
  static final class HeardDesk {
    HeardRoom room;
    Lux light;
    long heardAt;
    List<Heard> connected = List.of();
  }

  private static final long DAY = 86_400_000;
  private static final Map<List<Object>, double[]> RESPONSE_ERRORS = new ConcurrentHashMap<>();

  private WorldOracle() {}

  /** Whether a computer may be read on, for a purpose or with null for each monitor's own. */
  static Answer mayRead(HeardDesk desk, Purpose asked, long now) {
    Answer some = Answer.UNFIT;
    Answer none = Answer.FIT;
    for (Heard monitor : desk.connected) {
      Answer own = mayRead(monitor, desk, monitor.purpose, now);
      boolean meant = asked == null || monitor.purpose.compareTo(asked) <= 0;
      if (monitor.on != desk) {
        // It has turned up elsewhere, and this computer has not said what is on it now.
        none = none.and(Answer.OPEN);
      } else if (meant) {
        Answer fit = asked == null ? own : own.or(mayRead(monitor, desk, asked, now));
        some = some.or(fit);
        none = none.and(fit);
      } else if (!monitor.assigned) {
        none = none.and(own);
      }
    }
    return some.and(none);
  }

  static Answer mayRead(Heard monitor, HeardDesk desk, Purpose purpose, long now) {
    if (monitor.curve == null
        || monitor.on != desk
        || monitor.curveOn != desk
        || monitor.handledSinceCurve
        || monitor.pixels != monitor.pixelsAtCurve
        || monitor.retired
        || monitor.faulty
        || monitor.uneven
        || monitor.looksWrong
        || now - monitor.curveAt > 50 * DAY
        || now - desk.heardAt > 3 * DAY) {
      return Answer.UNFIT;
    }
    // Back on the computer that it was tested on, it may or may not be as it was.
    Answer fit = monitor.travelledSinceCurve ? Answer.OPEN : Answer.FIT;
    Lux light =
        Stream.of(desk.light, desk.room.light)
            .filter(Objects::nonNull)
            .max(Comparator.comparingLong(Lux::at))
            .orElse(null);
    if (light != null) {
      fit = fit.and(inLight(monitor, purpose, light.value()));
    } else {
      // The light here is unknown. It is enough that the monitor is good in any that may be here.
      Set<Answer> answers =
          Stream.concat(Stream.of(0.0, 20.0), desk.room.atDesks.stream())
              .map(lux -> inLight(monitor, purpose, lux))
              .collect(Collectors.toSet());
      fit = fit.and(answers.size() == 1 ? answers.iterator().next() : Answer.OPEN);
    }
    for (Heard partner : desk.connected) {
      if (partner != monitor
          && partner.on == desk
          && partner.purpose == monitor.purpose
          && !partner.retired
          && partner.endsOn == desk) {
        double ratio = partner.ends.emitted(17) / monitor.ends.emitted(17);
        Answer matched = atMost(Math.max(ratio, 1 / ratio), 1.10);
        fit = fit.and(partner.travelledSinceEnds ? matched.or(Answer.OPEN) : matched);
      }
    }
    return fit;
  }

  private static Answer inLight(Heard monitor, Purpose limits, double lux) {
    double reflected = lux * monitor.reflection;
    double white = monitor.ends.emitted(17) + reflected;
    double black = monitor.ends.emitted(0) + reflected;
    double[] errors =
        RESPONSE_ERRORS.computeIfAbsent(
            List.of(monitor.curve, reflected), key -> responseErrors(monitor.curve, reflected));
    return atMost(limits.white, white)
        .and(atMost(limits.black, black))
        .and(atMost(limits.leastRatio, white / black))
        .and(atMost(white / black, limits.mostRatio))
        .and(atMost(reflected, monitor.ends.emitted(0) * 2 / 3))
        .and(atMost(errors[0], limits.contrast))
        .and(limits == Purpose.MAMMOGRAPHY ? atMost(errors[1], limits.contrast) : Answer.FIT);
  }

  /** TG18's worst contrast error, and TG270's worst error of a step in JNDs. */
  private static double[] responseErrors(TrueCurve curve, double reflected) {
    double first = jnd(curve.emitted(0) + reflected);
    double step = (jnd(curve.emitted(17) + reflected) - first) / 17;
    double[] worst = new double[2];
    for (int i = 1; i <= 17; i++) {
      double low = curve.emitted(i - 1) + reflected;
      double high = curve.emitted(i) + reflected;
      double wanted = contrast(luminance(first + (i - 1) * step), luminance(first + i * step));
      worst[0] = Math.max(worst[0], Math.abs(contrast(low, high) / wanted - 1));
      worst[1] = Math.max(worst[1], Math.abs((jnd(high) - jnd(low)) / step - 1));
    }
    return worst;
  }

  private static double contrast(double low, double high) {
    return 2 * (high - low) / (high + low);
  }

  private static Answer atMost(double value, double limit) {
    return Math.abs(value - limit) < 0.02 * limit ? Answer.OPEN : Answer.of(value <= limit);
  }

  /** DICOM PS3.14, equation 7-1. */
  private static double luminance(double jnd) {
    double x = Math.log(jnd);
    double above =
        -1.3011877
            + x * (8.0242636e-2 + x * (1.3646699e-1 + x * (-2.5468404e-2 + x * 1.3635334e-3)));
    double below =
        1
            + x
                * (-2.5840191e-2
                    + x
                        * (-1.0320229e-1
                            + x * (2.8745620e-2 + x * (-3.1978977e-3 + x * 1.2992634e-4))));
    return Math.pow(10, above / below);
  }

  private static double jnd(double luminance) {
    double low = 1;
    double high = 1023;
    for (int i = 0; i < 30; i++) {
      double middle = (low + high) / 2;
      if (luminance(middle) < luminance) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
