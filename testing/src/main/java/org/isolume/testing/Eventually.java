package org.isolume.testing;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Polling assertions, for what another thread or process is about to do. */
public final class Eventually {
  private static final Duration DEADLINE = Duration.ofMinutes(2);

  private Eventually() {}

  /** Repeats assertions until they hold, and throws their failure on timeout. */
  public static void holds(Runnable assertions) {
    long deadline = System.nanoTime() + DEADLINE.toNanos();
    while (true) {
      try {
        assertions.run();
        return;
      } catch (AssertionError e) {
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(40));
      }
    }
  }
}
