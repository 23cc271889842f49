package org.isolume.services.fleet.state;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.isolume.services.common.Uses;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.UsePolicy;

/** Which uses a display serves: its own, and every looser one. */
final class UseOrder {
  /** The built-in uses that are ranked, strictest first. */
  private static final List<String> STRICTEST_FIRST =
      List.of("mammography", "diagnostic", "modality", "review", "office");

  private UseOrder() {}

  static boolean isAssigned(FleetDisplay display) {
    return display.hasUseAssigned()
        ? display.getUseAssigned()
        : !display.getSource().equals(Runs.FROM_DAEMON)
            || !display.getUse().equals(UsePolicies.DEFAULT_USE);
  }

  /** Whether one use is the other, ranks above it, or has limits that imply all of the other's. */
  static boolean serves(UsePolicy own, UsePolicy asked) {
    int ownRank = STRICTEST_FIRST.indexOf(own.getUse());
    int askedRank = STRICTEST_FIRST.indexOf(asked.getUse());
    if (ownRank >= 0 && askedRank >= 0) {
      return ownRank <= askedRank;
    }
    return !Uses.asksMore(asked.getPolicy(), own.getPolicy());
  }

  /**
   * Whether being fit for a stricter use is enough. It is not once the looser use has been given
   * another policy, or asks for a test more often.
   */
  static boolean vouchesFor(UsePolicy own, UsePolicy asked) {
    return UsePolicies.hasFirstPolicy(own)
        && UsePolicies.hasFirstPolicy(asked)
        && asked.getChangeLimits().getLimitsCount() == 0
        && Stream.<ToIntFunction<UsePolicy>>of(
                UsePolicy::getTestIntervalDays,
                UsePolicy::getVisualIntervalDays,
                UsePolicy::getUniformityIntervalDays,
                UsePolicy::getRoomLightIntervalDays,
                UsePolicy::getSilenceHours)
            .allMatch(interval -> isAsOften(interval.applyAsInt(own), interval.applyAsInt(asked)))
        && own.getMeterGraceDays() <= asked.getMeterGraceDays();
  }

  /** An interval of zero means never. */
  private static boolean isAsOften(int own, int asked) {
    return asked == 0 || (own > 0 && own <= asked);
  }
}
