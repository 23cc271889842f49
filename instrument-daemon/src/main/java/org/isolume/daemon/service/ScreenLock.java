package org.isolume.daemon.service;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Grants exclusive use of the screen to one task at a time. Thread-safe.
 *
 * <p>At most one {@link ScreenLease} exists at a time. There is no queue: a caller that finds the
 * screen busy fails or tries again later. No lease is granted after {@link #close}.
 */
final class ScreenLock {
  private @Nullable ScreenLease current;
  private boolean closed;

  /** Returns a lease; empty if the screen is in use or the lock is closed. */
  synchronized Optional<ScreenLease> tryAcquire(String taskId, String activity) {
    if (current != null || closed) {
      return Optional.empty();
    }
    current = new ScreenLease(taskId, activity, this::release);
    return Optional.of(current);
  }

  synchronized Optional<ScreenLease> current() {
    return Optional.ofNullable(current);
  }

  /** Cancels the current lease, waits up to the timeout for its release, and grants no more. */
  synchronized void close(Duration timeout) throws InterruptedException {
    closed = true;
    current().ifPresent(ScreenLease::interruptForShutdown);
    long deadline = System.nanoTime() + timeout.toNanos();
    while (current != null && System.nanoTime() - deadline < 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private void release() {
    // A run needs several times the idle heap, which only a full collection hands back.
    System.gc();
    // AWT lets go of its images only after they have been through one.
    CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(System::gc);
    synchronized (this) {
      current = null;
      notifyAll();
    }
  }
}
