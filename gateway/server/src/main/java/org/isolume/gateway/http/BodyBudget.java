package org.isolume.gateway.http;

import java.util.concurrent.atomic.AtomicLong;

/** How many bytes of request bodies may be in memory at once, over all requests. */
final class BodyBudget {
  /** A route that takes more than this does not hold its body in memory. */
  static final long MAX_HELD_BYTES = 256 << 20;

  private final long capacity;
  private final AtomicLong used = new AtomicLong();

  BodyBudget(long capacity) {
    this.capacity = capacity;
  }

  /** Parsing makes several copies of a body. */
  static BodyBudget ofHeap() {
    return new BodyBudget(Runtime.getRuntime().maxMemory() / 12);
  }

  static boolean covers(long routeLimit) {
    return routeLimit <= MAX_HELD_BYTES;
  }

  /** A route's limit, lowered to what this process has the memory for. */
  long limit(long routeLimit) {
    return covers(routeLimit) ? Math.min(routeLimit, capacity) : routeLimit;
  }

  void take(long bytes) {
    if (used.addAndGet(bytes) > capacity) {
      used.addAndGet(-bytes);
      throw new HttpProblem(503, "The gateway is busy with other large requests. Try again.");
    }
  }

  void giveBack(long bytes) {
    used.addAndGet(-bytes);
  }
}
