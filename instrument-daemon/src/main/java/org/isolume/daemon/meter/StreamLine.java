package org.isolume.daemon.meter;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A line made of two streams, such as a child process's or the terminal's. */
final class StreamLine implements Line {
  private static final int END = -1;

  private final BlockingQueue<Integer> received = new LinkedBlockingQueue<>(1 << 16);
  private final OutputStream out;
  private final String endedMessage;
  private final Runnable release;
  private final Thread listener;

  /** The far end has closed its stream. */
  static final class EndedException extends MeterException {
    private static final long serialVersionUID = 1;

    EndedException(String message) {
      super(message);
    }
  }

  StreamLine(InputStream in, OutputStream out, String endedMessage, Runnable release) {
    this.out = out;
    this.endedMessage = endedMessage;
    this.release = release;
    listener = new Thread(() -> listen(in), "isolume-meter");
    listener.setDaemon(true);
    listener.start();
  }

  @Override
  public void write(byte[] bytes) {
    try {
      out.write(bytes);
      out.flush();
    } catch (IOException e) {
      throw new MeterException(endedMessage, e);
    }
  }

  @Override
  public int read(Duration timeout) {
    Integer next;
    try {
      next = received.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MeterException("The wait for the meter was interrupted.", e);
    }
    if (next != null && next == END) {
      received.add(END);
      throw new EndedException(endedMessage);
    }
    return next == null ? -1 : next;
  }

  @Override
  public void discardInput() {
    received.removeIf(next -> next != END);
  }

  @Override
  public void close() {
    release.run();
    listener.interrupt();
  }

  private void listen(InputStream in) {
    try {
      int next;
      do {
        next = nextOf(in);
        received.put(next);
      } while (next != END);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static int nextOf(InputStream in) {
    try {
      return in.read();
    } catch (IOException e) {
      return END;
    }
  }
}
