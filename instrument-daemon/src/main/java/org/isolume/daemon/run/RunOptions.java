package org.isolume.daemon.run;

import java.time.Duration;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Spot;

/**
 * The options of a measuring run.
 *
 * @param warmUpLimit the longest to wait for white to stop drifting; zero does not wait
 * @param uniformityPoints 5 or 9 to add uniformity to the verdict, which needs someone to move the
 *     meter; otherwise 0
 */
public record RunOptions(Duration warmUpLimit, int uniformityPoints) {
  public static final RunOptions DEFAULT = new RunOptions(Duration.ofMinutes(30), 0);

  public RunOptions {
    if (warmUpLimit.isNegative()) {
      throw new BadInputException("The time to wait for warm-up cannot be negative.");
    }
    if (uniformityPoints != 0) {
      Spot.tour(uniformityPoints);
    }
  }
}
