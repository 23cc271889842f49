package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;

/** A byte channel to a meter, such as a serial port. */
public interface Line extends AutoCloseable {
  /** Longer than any meter's reply, so that endless garbage ends. */
  int MAX_REPLY = 512;

  void write(byte[] bytes);

  /** Returns the next byte, or -1 on timeout. */
  int read(Duration timeout);

  /** Drops what has arrived, so that a late reply is never taken for the next one. */
  void discardInput();

  @Override
  void close();

  /** Waits for the meter. An emulated line returns at once. */
  default void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MeterException("The wait for the meter was interrupted.", e);
    }
  }

  /** Writes one byte a character. */
  default void send(String text) {
    write(text.getBytes(ISO_8859_1));
  }

  /** Sends a command, and returns the reply without its ending. */
  default String ask(String command, String ending, Duration timeout) {
    discardInput();
    send(command + ending);
    return replyTo(command, ending, timeout);
  }

  /** Waits for the reply to a command that was sent, and returns it without its ending. */
  default String replyTo(String command, String ending, Duration timeout) {
    String reply = readUntil(ending, timeout);
    if (!reply.endsWith(ending)) {
      throw Replies.missing(command, !reply.isEmpty());
    }
    return reply.substring(0, reply.length() - ending.length());
  }

  /** Returns what arrives up to and with the ending, or without it when the time is up. */
  default String readUntil(String ending, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    StringBuilder reply = new StringBuilder();
    while (!reply.toString().endsWith(ending) && reply.length() <= MAX_REPLY) {
      int next = read(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())));
      if (next < 0) {
        break;
      }
      reply.append((char) next);
    }
    return reply.toString();
  }
}
