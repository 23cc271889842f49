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
 * @param thorough whether a calibration reads the 64 levels or more that PS3.14 D.1.1 advises, and
 *     maps single levels even where they seem even
 */
public record RunOptions(Duration warmUpLimit, int uniformityPoints, boolean thorough) {
  public static final RunOptions DEFAULT = new RunOptions(Duration.ofMinutes(30), 0);

  public RunOptions {
    if (warmUpLimit.isNegative()) {
      throw new BadInputException("The time to wait for warm-up cannot be negative.");
    }
    if (uniformityPoints != 0) {
      Spot.tour(uniformityPoints);
    }
  }

  public RunOptions(Duration warmUpLimit, int uniformityPoints) {
    this(warmUpLimit, uniformityPoints, false);
  }
}
