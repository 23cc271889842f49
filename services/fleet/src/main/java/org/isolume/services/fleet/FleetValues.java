package org.isolume.services.fleet;

import com.google.protobuf.Timestamp;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Times;

/**
 * The fleet's rules for names and times, for clients that validate input before they send it and
 * print times as the fleet does. Invalid values throw {@link org.isolume.core.BadInputException}.
 */
public final class FleetValues {
  private FleetValues() {}

  /** Rejects a name that is blank, too long or more than one line. */
  public static void requireName(String what, String value) {
    RequestFields.name(what, value);
  }

  /** Formats the date in UTC, such as 2026-03-02. */
  public static String day(Timestamp time) {
    return Times.day(Times.millis(time));
  }

  /** Formats the time to the minute, such as 2026-03-02 14:30 UTC. */
  public static String minute(Timestamp time) {
    return Times.minute(Times.millis(time));
  }
}
