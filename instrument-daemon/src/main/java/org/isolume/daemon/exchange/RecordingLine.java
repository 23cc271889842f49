package org.isolume.daemon.exchange;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.List;
import org.isolume.daemon.exchange.Exchange.Event;
import org.isolume.daemon.exchange.Exchange.Kind;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterException;

/** A line that adds all that passes on it to a list of events. */
record RecordingLine(Line line, List<Event> events) implements Line {
  @Override
  public void write(byte[] bytes) {
    try {
      line.write(bytes);
    } catch (MeterException e) {
      throw recorded(e);
    }
    append(Kind.SENT, new String(bytes, ISO_8859_1));
  }

  @Override
  public int read(Duration timeout) {
    int next = receive(timeout);
    if (next < 0) {
      events.add(new Event(Kind.TIMEOUT, ""));
    }
    return next;
  }

  /** Bytes that the driver did not expect are what a bug report needs most, so they are kept. */
  @Override
  public void discardInput() {
    int count = 0;
    while (count < MAX_REPLY && receive(Duration.ZERO) >= 0) {
      count++;
    }
    line.discardInput();
  }

  @Override
  public void pause(Duration time) {
    line.pause(time);
  }

  @Override
  public void close() {
    line.close();
  }

  private int receive(Duration timeout) {
    try {
      int next = line.read(timeout);
      if (next >= 0) {
        append(Kind.RECEIVED, String.valueOf((char) next));
      }
      return next;
    } catch (MeterException e) {
      throw recorded(e);
    }
  }

  private MeterException recorded(MeterException fault) {
    events.add(new Event(Kind.LINE_FAULT, String.valueOf(fault.getMessage())));
    return fault;
  }

  /** Joins bytes that go the same way, up to each line feed. */
  private void append(Kind kind, String bytes) {
    int last = events.size() - 1;
    if (last >= 0 && events.get(last).kind() == kind && !events.get(last).text().endsWith("\n")) {
      events.set(last, new Event(kind, events.get(last).text() + bytes));
    } else {
      events.add(new Event(kind, bytes));
    }
  }
}
