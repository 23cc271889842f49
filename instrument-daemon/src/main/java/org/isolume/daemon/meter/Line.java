package org.isolume.daemon.meter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;

/** The bytes to and from a meter. */
public interface Line extends AutoCloseable {
  /** Longer than any meter's reply, so that endless garbage ends. */
  int MAX_REPLY = 512;

  void write(byte[] bytes);

  /** The next byte, or -1 if none comes in time. */
  int read(Duration timeout);

  /** Drops what has arrived, so that a late reply is never taken for the next one. */
  void discardInput();

  @Override
  void close();

  /** Sends a command, and returns the reply without its ending. */
  default String ask(String command, String ending, Duration timeout) {
    discardInput();
    write((command + ending).getBytes(ISO_8859_1));
    long deadline = System.nanoTime() + timeout.toNanos();
    StringBuilder reply = new StringBuilder();
    while (!reply.toString().endsWith(ending)) {
      int next = read(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())));
      if (next < 0 || reply.length() > MAX_REPLY) {
        throw new MeterException(
            "The meter "
                + (reply.isEmpty() ? "did not answer " : "gave a broken answer to ")
                + command
                + ". Check its cable, its power and that it is in remote mode.");
      }
      reply.append((char) next);
    }
    return reply.substring(0, reply.length() - ending.length());
  }
}
