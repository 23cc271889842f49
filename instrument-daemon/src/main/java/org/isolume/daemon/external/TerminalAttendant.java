package org.isolume.daemon.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.meter.RunCancelledException;

/** The person at this process's terminal. One thread reads their lines, for the meter too. */
public final class TerminalAttendant implements Attendant, Operator {
  /** With no keyboard, this is how long an instruction is given to be carried out. */
  private static final Duration UNANSWERED = Duration.ofSeconds(3);

  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>(1000);
  private final PrintWriter out;
  private final Thread reader;

  public TerminalAttendant(InputStream in, PrintWriter out) {
    this.out = out;
    reader = new Thread(() -> listen(in), "isolume-keyboard");
    reader.setDaemon(true);
    reader.start();
  }

  @Override
  public void tell(String text) {
    out.println(text);
    out.flush();
  }

  @Override
  public Optional<String> typed() {
    return Optional.ofNullable(lines.poll());
  }

  @Override
  public void await(String instruction) {
    tell(instruction);
    Optional<String> answer = nextLine();
    if (answer.isEmpty()) {
      pause(UNANSWERED);
    } else if (answer.get().equalsIgnoreCase("q")) {
      throw new RunCancelledException();
    }
  }

  @Override
  public String ask(String question) {
    tell(question);
    return nextLine()
        .orElseThrow(() -> new MeterException("Standard input ended before the run did."));
  }

  @Override
  public void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw cancelled();
    }
  }

  @Override
  public Duration clock() {
    return Duration.ofNanos(System.nanoTime());
  }

  /** Waits for a line, and returns nothing once the input has ended. */
  private Optional<String> nextLine() {
    try {
      while (reader.isAlive()) {
        String line = lines.poll(100, TimeUnit.MILLISECONDS);
        if (line != null) {
          return Optional.of(line);
        }
      }
      return typed();
    } catch (InterruptedException e) {
      throw cancelled();
    }
  }

  private void listen(InputStream in) {
    BufferedReader text = new BufferedReader(new InputStreamReader(in, UTF_8));
    try {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        lines.put(line.strip());
      }
    } catch (IOException | InterruptedException expected) {
      // Input that cannot be read has ended.
    }
  }

  private static RunCancelledException cancelled() {
    Thread.currentThread().interrupt();
    return new RunCancelledException();
  }
}
