package org.isolume.daemon.service;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The screen does one thing at a time, and whoever wants it takes a turn. */
final class ScreenLock {
  private @Nullable ScreenLease current;
  private boolean closed;

  /** Empty while another has it. */
  synchronized Optional<ScreenLease> tryTake(String taskId, String activity) {
    if (current != null || closed) {
      return Optional.empty();
    }
    current = new ScreenLease(taskId, activity, this::release);
    return Optional.of(current);
  }

  synchronized Optional<ScreenLease> current() {
    return Optional.ofNullable(current);
  }

  /** Stops the present turn, waits for it to tidy up, and gives no more. */
  synchronized void close(Duration patience) throws InterruptedException {
    closed = true;
    current().ifPresent(ScreenLease::interruptForShutdown);
    long deadline = System.nanoTime() + patience.toNanos();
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
