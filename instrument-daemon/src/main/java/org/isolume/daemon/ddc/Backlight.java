package org.isolume.daemon.ddc;

import java.time.Duration;

/**
 * A monitor's brightness control. Like a table, a setting is on trial until the screen keeps it,
 * and restoring the screen undoes it.
 */
public interface Backlight {
  /** A brightness, in the monitor's own units from zero. */
  record Setting(int now, int max) {}

  /**
   * @throws org.isolume.daemon.ddc.DdcException if the monitor does not answer
   */
  Setting setting();

  /**
   * Returns the value that was read back.
   *
   * @throws org.isolume.daemon.ddc.DdcException if the monitor did not take it
   */
  int set(int value);

  /**
   * Shows an instruction clear of the patch, while a person may turn the control. Returns whether
   * Enter was pressed within the time.
   */
  boolean guide(String text, Duration time);
}
