package org.isolume.daemon.central;

import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isolume.daemon.store.Spool;
import org.isolume.rpc.internal.ConnectionProblems;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The daemon's client of central QA, which keeps one stream open and reconnects with exponential
 * backoff.
 *
 * <p>One thread owns the connection and runs each {@link CentralStream} in turn. Other threads only
 * read volatile fields or signal it through a semaphore. Events are never held here: what was not
 * acknowledged stays in the {@link Spool} for the next stream.
 */
public final class CentralClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CentralClient.class);
  private static final long FIRST_WAIT_MILLIS = 500;
  private static final long LONGEST_WAIT_MILLIS = 30_000;
  private static final Duration STEADY = Duration.ofSeconds(30);

  private final Workstation workstation;
  private final Spool spool;
  private final Thread thread = new Thread(this::reconnectLoop, "central");
  private final Semaphore wakeUp = new Semaphore(0);
  private final ClockWatch clock =
      new ClockWatch(
          System::currentTimeMillis, () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
  private volatile @Nullable CentralStream stream;
  private volatile String problem = "";
  private volatile boolean closed;

  public CentralClient(Workstation workstation, Spool spool) {
    this.workstation = workstation;
    this.spool = spool;
  }

  public void start() {
    clock.onEvent(true);
    spool.onEvent(
        () -> {
          clock.onEvent(spool.waiting() <= 1);
          wake();
        });
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns whether the server has sent its welcome on the current stream. */
  public boolean isConnected() {
    CentralStream now = stream;
    return now != null && now.isWelcomed();
  }

  /** Returns why the last attempt failed, or empty while connected. */
  public Optional<String> problem() {
    return isConnected() || problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }

  /** Waits up to two seconds for the last acknowledgements. The rest is sent at the next start. */
  @Override
  public void close() {
    for (int i = 0; i < 40 && isConnected() && spool.waiting() > 0; i++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
    closed = true;
    thread.interrupt();
    try {
      thread.join(TimeUnit.SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void wake() {
    if (wakeUp.availablePermits() == 0) {
      wakeUp.release();
    }
  }

  private void reconnectLoop() {
    long wait = FIRST_WAIT_MILLIS;
    Optional<Credentials> used = Optional.empty();
    long due = System.nanoTime();
    try {
      while (!closed) {
        try {
          Optional<Credentials> credentials = workstation.credentials();
          if (credentials.isPresent()
              && (System.nanoTime() - due >= 0 || !credentials.equals(used))) {
            used = credentials;
            long began = System.nanoTime();
            boolean useful = runStream(credentials.orElseThrow());
            boolean steady = useful || System.nanoTime() - began > STEADY.toNanos();
            wait = steady ? FIRST_WAIT_MILLIS : Math.min(2 * wait, LONGEST_WAIT_MILLIS);
            // The jitter keeps a fleet from reconnecting to a restarted server all at once.
            due =
                System.nanoTime()
                    + TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextLong(wait / 2, wait));
          }
        } catch (RuntimeException e) {
          report(String.valueOf(e.getMessage()));
          due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LONGEST_WAIT_MILLIS);
        }
        Thread.sleep(FIRST_WAIT_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs one stream until it breaks, and returns whether any batch was acknowledged on it. */
  private boolean runStream(Credentials credentials) throws InterruptedException {
    ManagedChannel channel = credentials.open();
    CentralStream next = new CentralStream(workstation, spool, clock, wakeUp);
    try {
      stream = next;
      Status end = next.run(channel, credentials);
      if (next.isWelcomed()) {
        problem = "";
      }
      report(explain(end, credentials.server()));
      return next.wasAcknowledged();
    } finally {
      stream = null;
      channel.shutdownNow();
    }
  }

  private void report(String next) {
    if (!next.equals(problem) && !closed) {
      LOG.warn("{} Events wait in the spool.", next);
    }
    problem = next;
  }

  private static String explain(Status status, String server) {
    Throwable cause = status.getCause();
    String detail =
        ConnectionProblems.of(status)
            .orElse(
                Objects.requireNonNullElse(
                    cause == null ? status.getDescription() : cause.getMessage(),
                    status.getCode().name()))
            .replaceFirst("\\.$", "");
    return switch (status.getCode()) {
      case UNAUTHENTICATED, PERMISSION_DENIED ->
          "Central QA at " + server + " refuses this workstation (" + detail + "). Enrol it again.";
      default -> "No stream to central QA at " + server + ": " + detail + ".";
    };
  }
}
