package org.isolume.daemon.run;

import org.isolume.v1.PatchReading;

/** Told how a run is getting on, on the run's own thread. What it throws ends the run. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, done, total) -> {};

  void update(String stage, int done, int total);

  /**
   * A patch has been read, and the run waits until this returns. The reading is not yet corrected
   * for drift, and a patch that is read again comes again. Rows count up through the whole run.
   */
  default void completed(String stage, PatchReading reading) {}
}
