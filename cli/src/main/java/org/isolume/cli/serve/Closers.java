package org.isolume.cli.serve;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.LoggerFactory;

/** Closes things in the reverse of the order in which they were opened. */
final class Closers {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  synchronized <T extends AutoCloseable> T own(T thing) {
    open.push(thing);
    return thing;
  }

  void add(AutoCloseable step) {
    own(step);
  }

  synchronized void closeAll() {
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LoggerFactory.getLogger(Closers.class).warn("A step in stopping failed: {}", e.toString());
      }
    }
  }
}
