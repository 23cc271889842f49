package org.isolume.daemon.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.ddc.Backlight;
import org.isolume.daemon.ddc.DdcException;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CieXy;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;

/**
 * Brings white to its target with the backlight, so that the table gives up no gray levels. It aims
 * at the dimmest setting that reaches the target, and the table trims what is left over.
 */
final class BacklightSearch {
  private static final String PHASE = "Setting the backlight";

  /** A monitor keeps its settings in a memory that wears out. */
  private static final int MAX_WRITES = 8;

  /** White may lack this share of the target, which is about a meter's noise. */
  private static final double SHORTFALL = 0.004;

  /** An excess that costs the table about two levels. */
  private static final double EXCESS = 0.02;

  private static final Duration STEP = Duration.ofMillis(700);
  private static final int MAX_WAITS = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Screen screen;
  private final PatchReader reader;
  private final Backlight backlight;

  /** What the meter is to read on the display's own white, in cd/m². */
  private final double wanted;

  private BacklightSearch(Screen screen, PatchReader reader, Backlight backlight, double wanted) {
    this.screen = screen;
    this.reader = reader;
    this.backlight = backlight;
    this.wanted = wanted;
  }

  /**
   * Takes a warm display with a linear video LUT, and returns what the report says of it.
   *
   * @param conditions the room light and the geometry
   */
  static String toWhite(
      Screen screen, PatchReader reader, CalibrationSettings settings, ReadingsInput conditions) {
    Optional<Backlight> backlight = screen.backlight();
    if (backlight.isEmpty()) {
      return "This screen has no backlight that can be set, so the table alone sets white.";
    }
    double own = settings.getMaxLuminance() - unseenRoomLight(conditions);
    BacklightSearch search =
        new BacklightSearch(
            screen, reader, backlight.orElseThrow(), own / whiteShare(reader, settings));
    try {
      return search.byDdc();
    } catch (DdcException e) {
      return search.byHand(String.valueOf(e.getMessage()));
    }
  }

  private String byDdc() {
    Backlight.Setting start = backlight.setting();
    TreeMap<Integer, Double> whites = new TreeMap<>(Map.of(start.now(), steadyWhite()));
    Set<Integer> sent = new HashSet<>(Set.of(start.now()));
    int now = start.now();
    while (sent.size() < MAX_WRITES && whites.values().stream().noneMatch(this::isOnTarget)) {
      int next = next(whites, start.max());
      if (!sent.add(next)) {
        break;
      }
      reader.report(PHASE, sent.size() - 1, MAX_WRITES);
      now = backlight.set(next);
      whites.put(now, steadyWhite());
      double span = (whites.lastKey() - whites.firstKey()) / (double) start.max();
      if (span >= 0.1 && whites.lastEntry().getValue() < 1.01 * whites.firstEntry().getValue()) {
        backlight.set(start.now());
        throw new DdcException(
            "The monitor takes a brightness by DDC/CI, but its light does not follow.");
      }
    }
    Map.Entry<Integer, Double> best =
        whites.entrySet().stream()
            .filter(each -> reaches(each.getValue()))
            .findFirst()
            .orElseGet(whites::lastEntry);
    if (best.getKey() != now && backlight.set(best.getKey()) != best.getKey()) {
      throw new DdcException(
          "The monitor did not return to a brightness of " + best.getKey() + ".");
    }
    reader.report(PHASE, MAX_WRITES, MAX_WRITES);
    return Text.format(
        "The monitor's brightness was %s %d of %d by DDC/CI, where its white reads %s cd/m².",
        best.getKey() == start.now() ? "left at" : "set from " + start.now() + " to",
        best.getKey(),
        start.max(),
        Text.number(best.getValue()));
  }

  /** The secant through the two settings nearest the target, kept between those that bracket it. */
  private int next(Map<Integer, Double> whites, int max) {
    int low = -1;
    int high = max + 1;
    for (Map.Entry<Integer, Double> each : whites.entrySet()) {
      if (reaches(each.getValue())) {
        high = Math.min(high, each.getKey());
      } else {
        low = Math.max(low, each.getKey());
      }
    }
    List<Map.Entry<Integer, Double>> nearest =
        whites.entrySet().stream()
            .sorted(Comparator.comparingDouble(each -> Math.abs(each.getValue() - wanted)))
            .toList();
    int from = nearest.get(0).getKey();
    double white = nearest.get(0).getValue();
    double slope =
        nearest.size() == 1
            ? 0
            : (nearest.get(1).getValue() - white) / (nearest.get(1).getKey() - from);
    if (!(slope > 0)) {
      // Most backlights keep about a fifth of their light at zero.
      slope = white / (from + 0.25 * max);
    }
    double guess = Math.ceil(from + (wanted - white) / slope);
    return low + 1 >= high ? from : (int) Math.max(low + 1, Math.min(high - 1, guess));
  }

  private String byHand(String why) {
    double first = white(2);
    if (isOnTarget(first)) {
      return "White was already on target, so the monitor's brightness was left alone.";
    }
    String aim =
        Text.format(
            "Set the monitor's brightness, with its own buttons, until white reads from %.0f to %.0f cd/m². Keep its menu away from the meter, and close it at the end.",
            Math.ceil(wanted), Math.floor(wanted * (1 + EXCESS)));
    double moved = first;
    Duration idleSince = screen.clock();
    // Someone who reads the meter by eye has a live reading already.
    for (double white = first; !backlight.guide(why + "\n" + aim + "\n" + advice(white), STEP); ) {
      white = reader.isManual() ? white : reader.glance();
      if (Math.abs(white / moved - 1) > EXCESS) {
        moved = white;
        idleSince = screen.clock();
      } else if (screen.clock().minus(idleSince).compareTo(PATIENCE) > 0) {
        break;
      }
    }
    return Text.format(
        "The monitor's brightness was left to the person at the screen, and its white then read %s cd/m². %s",
        Text.number(steadyWhite()), why);
  }

  private String advice(double white) {
    if (reader.isManual()) {
      return "Then press Enter.";
    }
    return Text.format(
        "Now %.0f cd/m²: %s",
        white,
        isOnTarget(white)
            ? "that is right. Press Enter."
            : (reaches(white) ? "turn it down." : "turn it up.") + " Enter goes on as it is.");
  }

  private boolean reaches(double white) {
    return white >= wanted * (1 - SHORTFALL);
  }

  private boolean isOnTarget(double white) {
    return reaches(white) && white <= wanted * (1 + EXCESS);
  }

  /** Many monitors fade to a new brightness over some seconds. */
  private double steadyWhite() {
    if (reader.isManual()) {
      return white(1);
    }
    screen.show(Rgb.WHITE);
    reader.pause(STEP);
    double before = reader.glance();
    for (int i = 0; i < MAX_WAITS; i++) {
      reader.pause(STEP);
      double now = reader.glance();
      if (Math.abs(now - before) <= 2 * SHORTFALL * now) {
        break;
      }
      before = now;
    }
    return white(2);
  }

  private double white(int readings) {
    return read(reader, Rgb.WHITE, readings).getLuminance();
  }

  private static PatchReading.Builder read(PatchReader reader, Rgb pixel, int readings) {
    MeasuredPatch patch = MeasuredPatch.through(UnaryOperator.identity(), pixel);
    reader.read(PHASE, patch, reader.isManual() ? 1 : readings);
    return patch.toMessage();
  }

  /** The share of the display's own white that is left at the white point that is asked for. */
  private static double whiteShare(PatchReader reader, CalibrationSettings settings) {
    if (!settings.hasWhitePoint()) {
      return 1;
    }
    List<Xyz> primaries = new ArrayList<>();
    for (Rgb primary : List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1))) {
      PatchReading.Builder reading = read(reader, primary, 1);
      if (!reading.hasChromaticity()) {
        return 1;
      }
      primaries.add(light(reading.getChromaticity(), reading.getLuminance()));
    }
    Matrix3 toXyz = Matrix3.ofColumns(primaries.get(0), primaries.get(1), primaries.get(2));
    double white = primaries.stream().mapToDouble(Xyz::y).sum();
    if (Math.abs(toXyz.determinant()) < 1e-4 * white * white * white) {
      return 1;
    }
    double[] drives = toXyz.inverse().apply(light(settings.getWhitePoint(), white).toArray());
    return 1 / Math.max(1, Arrays.stream(drives).max().orElseThrow());
  }

  private static Xyz light(CieXy color, double luminance) {
    return new Chromaticity(color.getX(), color.getY()).withLuminance(luminance);
  }

  /** The target is as seen, and a meter on the glass misses the room's part of that. */
  private static double unseenRoomLight(ReadingsInput conditions) {
    Ambient room = conditions.getAmbient();
    if (conditions.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC) {
      return 0;
    }
    return room.hasReflectedLuminance()
        ? room.getReflectedLuminance()
        : room.getIlluminanceLux() * room.getReflectionCoefficient();
  }
}
