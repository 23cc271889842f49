package org.isolume.gateway;

import java.util.concurrent.atomic.AtomicLong;

/** Finds how far a writer gets while nobody reads. A busy machine can only make it seem less. */
final class Stalls {
  private Stalls() {}

  static long await(AtomicLong progress) throws InterruptedException {
    long before;
    do {
      before = progress.get();
      Thread.sleep(300);
    } while (before == 0 || progress.get() != before);
    return before;
  }
}
