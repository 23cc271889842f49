package org.isolume.daemon.meter;

import java.util.List;
import org.isolume.v1.MeterIdentity;

/** A meter's protocol, on a line that its caller owns. */
interface Driver extends Meter {
  /** Returns the modes that the meter reads in, and what was changed to reach them, in words. */
  default List<String> settings() {
    return List.of();
  }

  @Override
  default MeterIdentity identity() {
    return Meter.super.identity().toBuilder().addAllSettings(settings()).build();
  }

  /** Ends remote mode with the session, so that the meter's own keys work again. */
  default void leave() {}
}
