package org.isolume.daemon.run;

import org.isolume.v1.PatchReading;
import org.isolume.v1.RunProgress;

/**
 * A listener for a run's progress, called on the run's thread. An exception from it ends the run.
 */
@FunctionalInterface
public interface Progress {
  Progress NONE = (phase, done, total) -> {};

  void update(String phase, int done, int total);

  /**
   * A patch has been read, and the run waits until this returns. The reading is not yet corrected
   * for drift, and a patch that is read again comes again. Rows count up through the whole run.
   */
  default void completed(String phase, PatchReading reading) {}

  /** How far the whole run has come. It is called for each patch, and each second of a wait. */
  default void estimated(RunProgress progress) {}
}
