package org.isolume.daemon.exchange;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.isolume.daemon.exchange.Exchange.Event;
import org.isolume.daemon.exchange.Exchange.Kind;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterException;

/**
 * The meter's side of a saved exchange. A reply arrives only once the bytes before it have been
 * sent, exactly as they were then.
 */
final class ReplayLine implements Line {
  private final Deque<Event> script = new ArrayDeque<>();
  private final Deque<Integer> arrived = new ArrayDeque<>();

  ReplayLine(List<Event> events) {
    events.stream().filter(event -> event.kind() != Kind.RESULT).forEach(script::add);
  }

  @Override
  public void write(byte[] bytes) {
    String left = new String(bytes, ISO_8859_1);
    while (!left.isEmpty()) {
      deliver();
      Event next = script.poll();
      if (next != null && next.kind() == Kind.TIMEOUT) {
        continue;
      }
      if (next != null && next.kind() == Kind.LINE_FAULT) {
        throw new MeterException(next.text());
      }
      String recorded = next == null ? "" : next.text();
      int common = Math.min(left.length(), recorded.length());
      if (next == null || !left.regionMatches(0, recorded, 0, common)) {
        throw new MeterException(
            "The driver now sends "
                + Exchange.escape(left)
                + (next == null
                    ? " after the exchange has ended."
                    : " where the exchange has " + Exchange.escape(recorded) + "."));
      }
      if (common < recorded.length()) {
        script.addFirst(new Event(Kind.SENT, recorded.substring(common)));
      }
      left = left.substring(common);
    }
  }

  @Override
  public int read(Duration timeout) {
    deliver();
    if (!arrived.isEmpty()) {
      return arrived.remove();
    }
    if (nextIs(Kind.LINE_FAULT)) {
      throw new MeterException(script.remove().text());
    }
    if (nextIs(Kind.TIMEOUT)) {
      script.remove();
    }
    return -1;
  }

  @Override
  public void discardInput() {
    deliver();
    arrived.clear();
  }

  @Override
  public void pause(Duration time) {}

  @Override
  public void close() {}

  private void deliver() {
    while (nextIs(Kind.RECEIVED)) {
      script.remove().text().chars().forEach(arrived::add);
    }
  }

  private boolean nextIs(Kind kind) {
    return !script.isEmpty() && script.element().kind() == kind;
  }
}
