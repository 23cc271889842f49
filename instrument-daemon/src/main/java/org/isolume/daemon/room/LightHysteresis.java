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
 * <p>Light in the outer quarter of the range in which the table holds must stay there for the whole
 * hold. Light outside that range must stay for a tenth of it, which a passer-by's shadow does not.
 * When the light turns back soon after a change, as under broken cloud, the next table is built for
 * the middle of the two, so that it can serve both.
 */
public final class LightHysteresis {
  private static final double INNER_SHARE = 0.75;
  private static final int URGENT_DIVISOR = 10;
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
    outside = holds(loaded, lux) ? 0 : outside + 1;
    away = outside == 0 && isComfortable(loaded, lux) ? 0 : away + 1;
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
    return Stream.of(middle, (middle + now) / 2, now)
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

  /** Whether the light is well inside the range in which the table's contrast holds. */
  public static boolean isComfortable(RoomTables.Outlook outlook, double lux) {
    return isWithin(
        outlook.predicted().getAmbientHeadroom(), outlook.builtForLux(), lux, INNER_SHARE);
  }

  /** An end that is absent, or that is darkness, is no limit. */
  private static boolean isWithin(LightRange range, double built, double lux, double share) {
    return (range.getMinLux() <= 0 || lux >= built + share * (range.getMinLux() - built))
        && (!range.hasMaxLux() || lux <= built + share * (range.getMaxLux() - built));
  }
}
