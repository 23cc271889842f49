package org.isolume.services.fleet.store;

import com.google.common.base.Throwables;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether the database's disk has refused a write, and the probe that finds out when it takes them
 * again.
 *
 * <p>H2 closes its file after a failed write, and loses what it had committed only to memory. None
 * of that was acknowledged. The probe opens the file again on a connection of its own, so that a
 * failure is immediate. Thread-safe: one caller at a time probes, at most once a second, and no
 * other waits.
 */
final class StorageFault {
  private static final Logger LOG = LoggerFactory.getLogger(StorageFault.class);
  private static final String POSTGRESQL_DISK_FULL = "53100";
  private static final int H2_CLOSED = 90098;
  private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** More than most transactions need, so that the first real write does not fail again. */
  private static final int PROBE_BYTES = 1 << 19;

  private final DatabaseSettings settings;
  private final Runnable dropConnections;
  private final ReentrantLock probing = new ReentrantLock();

  /** Empty while there is no fault. */
  private volatile String cause = "";

  private volatile long probedAt;

  StorageFault(DatabaseSettings settings, Runnable dropConnections) {
    this.settings = settings;
    this.dropConnections = dropConnections;
  }

  /**
   * The error for callers, if this problem is a failure of the storage. It then stands until a
   * probe succeeds.
   */
  Optional<StatusRuntimeException> note(SQLException problem) {
    return causeOf(problem)
        .map(
            found -> {
              probedAt = System.nanoTime();
              if (begins(found)) {
                LOG.error(
                    "The database {} cannot be written: {}. Calls are refused until it can.",
                    settings,
                    found);
              }
              return unavailable(found);
            });
  }

  /** The error for callers while the fault stands. Probes first, if that is due. */
  Optional<StatusRuntimeException> present() {
    if (!cause.isEmpty() && System.nanoTime() - probedAt >= PROBE_NANOS && probing.tryLock()) {
      try {
        probe();
        LOG.info("The database {} can be written again.", settings);
        cause = "";
      } catch (SQLException e) {
        LOG.debug("The database still cannot be written", e);
        causeOf(e).ifPresent(found -> cause = found);
      } finally {
        probedAt = System.nanoTime();
        probing.unlock();
      }
    }
    return Optional.of(cause).filter(found -> !found.isEmpty()).map(StorageFault::unavailable);
  }

  private synchronized boolean begins(String found) {
    boolean first = cause.isEmpty();
    if (first) {
      cause = found;
    }
    return first;
  }

  private void probe() throws SQLException {
    if (settings.isEmbedded()) {
      dropConnections.run();
    }
    byte[] incompressible = new byte[PROBE_BYTES];
    ThreadLocalRandom.current().nextBytes(incompressible);
    try (Connection connection =
            DriverManager.getConnection(settings.url(), settings.user(), settings.password());
        Statement statement = connection.createStatement()) {
      try (PreparedStatement insert =
          connection.prepareStatement("insert into write_probe (id, body) values (?, ?)")) {
        insert.setInt(1, ThreadLocalRandom.current().nextInt());
        insert.setBytes(2, incompressible);
        insert.executeUpdate();
        if (settings.isEmbedded()) {
          statement.execute("checkpoint sync");
        }
        statement.execute("delete from write_probe");
      } catch (SQLException e) {
        if (settings.isEmbedded()) {
          statement.execute("shutdown immediately");
        }
        throw e;
      }
    }
  }

  private Optional<String> causeOf(SQLException problem) {
    if (!settings.isEmbedded()) {
      return Optional.of("its disk is full")
          .filter(full -> POSTGRESQL_DISK_FULL.equals(problem.getSQLState()));
    }
    return Throwables.getCausalChain(problem).stream()
        .filter(IOException.class::isInstance)
        .map(failure -> String.valueOf(failure.getMessage()))
        .map(
            said ->
                said.matches("(?is).*(no space|not enough space|quota).*")
                    ? "its disk is full (" + said + ")"
                    : said)
        .findFirst()
        .or(
            () ->
                Optional.of("its file was closed after a failed write")
                    .filter(closed -> problem.getErrorCode() == H2_CLOSED)
                    .map(closed -> cause.isEmpty() ? closed : cause));
  }

  private static StatusRuntimeException unavailable(String cause) {
    return Status.UNAVAILABLE
        .withDescription(
            "The database cannot be written: "
                + cause
                + ". Central QA goes on by itself once there is room.")
        .asRuntimeException();
  }
}
