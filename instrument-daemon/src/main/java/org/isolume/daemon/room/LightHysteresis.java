package org.isolume.daemon.room;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.v1.LightRange;

/**
 * Decides when the light has stayed away from a table's for long enough, and what to build the next
 * for. Time is counted in readings.
 *
 * <p>Light in the outer 15% of the range in which the table holds must stay there for the whole
 * hold. Light outside that range must stay for a fifteenth of it and two readings, which a
 * passer-by's shadow does not. The next table is built as near the middle of the last twelve holds'
 * light as the present light allows, so that under broken cloud one table serves both sun and
 * shade.
 */
public final class LightHysteresis {
  private static final double INNER_SHARE = 0.85;

  /** A new table leaves the present light more room than that, which is the hysteresis. */
  private static final double NEW_SHARE = 0.65;

  /** TG18's limit for diagnosis, which is kept to under a looser policy too. */
  private static final double CONTRAST_LIMIT = 0.1;

  /** A table that is poor even in its own light is not replaced for less than this. */
  private static final double LEAST_GAIN = 0.025;

  private static final int URGENT_DIVISOR = 15;
  private static final int MEMORY_IN_HOLDS = 12;

  private final int hold;
  private final Deque<Double> recent = new ArrayDeque<>();
  private int away;
  private int outside;
  private int rest;

  /**
   * @param hold in readings
   */
  public LightHysteresis(int hold) {
    this.hold = Math.max(2, hold);
  }

  /** Takes a reading, and returns the illuminances to try a table for, best first; mostly none. */
  public List<Double> next(double lux, RoomTables.Outlook loaded) {
    recent.addFirst(lux);
    if (recent.size() > MEMORY_IN_HOLDS * hold) {
      recent.removeLast();
    }
    outside = holds(loaded, lux) && keepsContrast(loaded, lux, 1) ? 0 : outside + 1;
    away = outside == 0 && isInside(loaded, lux, INNER_SHARE) ? 0 : away + 1;
    int urgent = Math.max(2, hold / URGENT_DIVISOR);
    rest = outside == 0 && away == 0 ? 0 : Math.max(0, rest - 1);
    if (rest > 0 || (away < hold && outside < urgent)) {
      return List.of();
    }
    double[] stay =
        recent.stream()
            .limit(outside >= urgent ? urgent : hold)
            .mapToDouble(each -> each)
            .sorted()
            .toArray();
    double now = stay[stay.length / 2];
    // A table that was refused is tried again after a while, and not at every reading.
    rest = 2 * urgent;
    double[] lately = recent.stream().mapToDouble(each -> each).sorted().toArray();
    double middle =
        (Math.min(now, lately[lately.length / 20]) + Math.max(now, lately[lately.length * 19 / 20]))
            / 2;
    return Stream.of(middle, (middle + now) / 2, (middle + 3 * now) / 4, now)
        .map(each -> Math.rint(10 * each) / 10)
        .distinct()
        .toList();
  }

  /** A new table is loaded. */
  public void changed() {
    away = 0;
    outside = 0;
    rest = 0;
  }

  /** Whether the table is predicted to pass in this light. */
  public static boolean holds(RoomTables.Outlook outlook, double lux) {
    return outlook.predicted().hasRoomLight()
        && isWithin(outlook.predicted().getRoomLight(), outlook.builtForLux(), lux, 1);
  }

  /** Whether a new table is worth loading in this light. */
  public static boolean suits(RoomTables.Outlook outlook, double lux) {
    return holds(outlook, lux) && isInside(outlook, lux, NEW_SHARE);
  }

  private static boolean isInside(RoomTables.Outlook outlook, double lux, double share) {
    return isWithin(outlook.predicted().getAmbientHeadroom(), outlook.builtForLux(), lux, share)
        && keepsContrast(outlook, lux, share);
  }

  private static boolean keepsContrast(RoomTables.Outlook outlook, double lux, double share) {
    double best = outlook.contrastError(outlook.builtForLux());
    return outlook.contrastError(lux)
        <= Math.max(share * CONTRAST_LIMIT, best + share * LEAST_GAIN);
  }

  /** An end that is absent, or that is darkness, is no limit. */
  private static boolean isWithin(LightRange range, double built, double lux, double share) {
    return (range.getMinLux() <= 0 || lux >= built + share * (range.getMinLux() - built))
        && (!range.hasMaxLux() || lux <= built + share * (range.getMaxLux() - built));
  }
}
