package org.isolume.services.fleet.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Clock;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.AddedTrust;
import org.isolume.rpc.internal.ConnectionProblems;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The fleet's connection pool and transactions, on H2 or PostgreSQL. A database that cannot be
 * reached, or whose disk is full, gives UNAVAILABLE.
 *
 * <p>Thread-safe: work runs on the caller's thread, on a connection of its own. It is retried after
 * a deadlock, a duplicate key or a lost connection, so it must have no effect outside the database.
 * A failed commit is not retried, since it may have taken effect. A write returns only once it is
 * durable.
 */
public final class Database implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final int CONNECTIONS = 16;
  private static final int ATTEMPTS = 5;
  private static final int H2_IN_USE = 90020;
  private static final String DUPLICATE_KEY = "23505";
  private static final Set<String> CONFLICTS = Set.of("40001", "40P01", "90131", DUPLICATE_KEY);

  private final DatabaseSettings settings;
  private final HikariDataSource pool;
  private final Clock clock;
  private final StorageFault storage;
  private final AtomicLong commits = new AtomicLong();
  private final Map<Class<?>, Object> shared = new ConcurrentHashMap<>();
  private long syncedCommits;

  private Database(DatabaseSettings settings, HikariDataSource pool, Clock clock) {
    this.settings = settings;
    this.pool = pool;
    this.clock = clock;
    storage = new StorageFault(settings, () -> pool.getHikariPoolMXBean().softEvictConnections());
  }

  /** Connects and migrates. Replicas may do so at the same moment. */
  public static Database open(DatabaseSettings settings, Clock clock) {
    Database database = connect(settings, clock);
    try {
      database.migrate("latest");
      return database;
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Connects, and leaves the tables as they are. */
  public static Database connect(DatabaseSettings settings, Clock clock) {
    HikariConfig config = new HikariConfig();
    config.setPoolName("fleet");
    config.setJdbcUrl(settings.url());
    config.setUsername(settings.user());
    config.setPassword(settings.password());
    config.setMaximumPoolSize(CONNECTIONS);
    config.setMinimumIdle(2);
    config.setConnectionTimeout(10_000);
    if (settings.isEmbedded()) {
      // H2 closes its file with the last connection.
      config.setMaxLifetime(0);
      // When H2 opens its file again after a failed write, it sometimes drops these two from the
      // URL.
      config.setConnectionInitSql("set mode PostgreSQL; set default_null_ordering high");
    } else {
      config.addDataSourceProperty("ApplicationName", "isolume");
      config.addDataSourceProperty("reWriteBatchedInserts", "true");
      config.addDataSourceProperty("tcpKeepAlive", "true");
      config.addDataSourceProperty("socketTimeout", "600");
      config.addDataSourceProperty("logServerErrorDetail", "false");
      if (AddedTrust.isInstalled() && settings.verifiesWithDefaultTrust()) {
        // The driver would look only in ~/.postgresql/root.crt.
        config.addDataSourceProperty("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
      }
      // Commits wait for the disk, and a replica that vanishes does not keep its locks.
      config.setConnectionInitSql(
          "select set_config('synchronous_commit', 'on', false)"
              + " where current_setting('synchronous_commit') = 'off';"
              + " set idle_in_transaction_session_timeout = '2min'");
    }
    try {
      return new Database(settings, new HikariDataSource(config), clock);
    } catch (RuntimeException e) {
      if (!(e.getCause() instanceof SQLException cause)) {
        throw e;
      }
      if (settings.isEmbedded() && cause.getErrorCode() == H2_IN_USE) {
        throw new BadInputException(
            "The database "
                + settings
                + " is open in another process. Stop that one, or go through it with --server.",
            e);
      }
      throw Status.UNAVAILABLE
          .withDescription(
              "Cannot open the database "
                  + settings
                  + ": "
                  + ConnectionProblems.describe(cause).lines().findFirst().orElse(""))
          .withCause(e)
          .asRuntimeException();
    }
  }

  /** Brings the tables up to a version, or to "latest". */
  public void migrate(String version) {
    try {
      Flyway flyway = flyway().target(version).load();
      flyway.migrate();
      if (Arrays.stream(flyway.info().all())
          .anyMatch(step -> step.getState() == MigrationState.FUTURE_SUCCESS)) {
        throw new BadInputException(
            "A later release has migrated the database "
                + settings
                + ". Use that release, or restore a backup from before the upgrade into an empty database.");
      }
    } catch (FlywayException e) {
      throw new BadInputException(
          "Cannot bring the database " + settings + " up to date: " + e.getMessage(), e);
    }
    change(sql -> {});
  }

  /** The version that the tables are at. */
  public String version() {
    MigrationInfo current = flyway().load().info().current();
    return current == null ? "0" : current.getVersion().getVersion();
  }

  /** Whether this build can make the tables of a version. */
  public boolean knows(String version) {
    return Arrays.stream(flyway().load().info().all())
        .anyMatch(
            step ->
                step.getState().isResolved()
                    && step.getVersion() != null
                    && step.getVersion().getVersion().equals(version));
  }

  /** Runs queries, each of which sees all that was committed before it. */
  public <T> T read(Function<Sql, T> work) {
    return run(false, work);
  }

  /** Runs one transaction, and returns only once it is on the disk. */
  public <T> T write(Function<Sql, T> work) {
    return run(true, work);
  }

  /** As {@link #write}, for work that has no result. */
  public void change(Consumer<Sql> work) {
    write(
        sql -> {
          work.accept(sql);
          return true;
        });
  }

  /** Runs long reading work once, on the whole database as it stands at this moment. */
  public void snapshot(Consumer<Sql> work) {
    requireStorage(false);
    try (Connection connection = pool.getConnection()) {
      // Below serializable, H2 takes each table as it stands when it is first read.
      connection.setTransactionIsolation(
          settings.isEmbedded()
              ? Connection.TRANSACTION_SERIALIZABLE
              : Connection.TRANSACTION_REPEATABLE_READ);
      connection.setAutoCommit(false);
      Sql sql = new Sql(connection, this);
      if (!settings.isEmbedded()) {
        sql.update("set local idle_in_transaction_session_timeout = 0");
      }
      work.accept(sql);
    } catch (SQLException e) {
      throw explained(e);
    } catch (Sql.Failure e) {
      throw explained(e.reason());
    }
  }

  /** Whether it can be reached and written. */
  public boolean isReachable() {
    if (storage.present().isPresent()) {
      return false;
    }
    try (Connection connection = pool.getConnection()) {
      return connection.isValid(5);
    } catch (SQLException e) {
      return false;
    }
  }

  /** Makes a thread-safe object, such as a cache, available to all work on this database. */
  public <T> void share(Class<T> type, T object) {
    shared.put(type, object);
  }

  <T> T shared(Class<T> type) {
    return type.cast(Objects.requireNonNull(shared.get(type), type.getName()));
  }

  public Clock clock() {
    return clock;
  }

  @Override
  public void close() {
    pool.close();
  }

  private FluentConfiguration flyway() {
    return Flyway.configure(Database.class.getClassLoader())
        .dataSource(pool)
        .lockRetryCount(600)
        .locations("classpath:org/isolume/services/fleet/migrations");
  }

  /** PostgreSQL can still be read when its disk is full. */
  private void requireStorage(boolean writing) {
    StatusRuntimeException fault =
        writing || settings.isEmbedded() ? storage.present().orElse(null) : null;
    if (fault != null) {
      throw fault;
    }
  }

  private <T> T run(boolean transaction, Function<Sql, T> work) {
    requireStorage(transaction);
    for (int attempt = 1; ; attempt++) {
      SQLException problem;
      boolean committing = false;
      // The pool rolls back whatever was not committed.
      try (Connection connection = pool.getConnection()) {
        connection.setAutoCommit(!transaction);
        T result = work.apply(new Sql(connection, this));
        if (transaction) {
          committing = true;
          connection.commit();
          // Otherwise the pool rolls back what follows, and H2 then forgets its parsed statements.
          connection.setAutoCommit(true);
          makeDurable(new Sql(connection, this));
        }
        return result;
      } catch (SQLException e) {
        problem = e;
      } catch (Sql.Failure e) {
        problem = e.reason();
      }
      StatusRuntimeException full = storage.note(problem).orElse(null);
      if (full != null) {
        throw full;
      }
      if (isDisconnection(problem)) {
        // After a restart the pool's other connections are dead too.
        pool.getHikariPoolMXBean().softEvictConnections();
      }
      boolean worthRepeating =
          CONFLICTS.contains(state(problem))
              || (isDisconnection(problem)
                  && !(problem instanceof SQLTransientConnectionException));
      // A commit that failed may still have taken effect.
      if (committing || !worthRepeating || attempt == ATTEMPTS) {
        throw explained(problem);
      }
    }
  }

  /** H2 commits to memory. One forced write then covers every commit that came before it. */
  private void makeDurable(Sql committed) {
    if (!settings.isEmbedded()) {
      return;
    }
    long mine = commits.incrementAndGet();
    synchronized (this) {
      if (syncedCommits < mine) {
        long covered = commits.get();
        committed.update("checkpoint sync");
        syncedCommits = covered;
      }
    }
    // This fails if the file was closed meanwhile, when another's forced write did not cover the
    // commit.
    committed.number("select count(*) from flyway_schema_history");
  }

  private static RuntimeException explained(SQLException problem) {
    String state = state(problem);
    if (state.equals("22001")) {
      return new BadInputException("A name or text is too long to be stored.", problem);
    }
    if (state.equals(DUPLICATE_KEY)) {
      return Status.ALREADY_EXISTS
          .withDescription("That exists already.")
          .withCause(problem)
          .asRuntimeException();
    }
    if (isDisconnection(problem)
        || CONFLICTS.contains(state)
        || state.startsWith("53")
        || state.equals("HYT00")) {
      LOG.debug("The database is not available", problem);
      return Status.UNAVAILABLE
          .withDescription(
              "The database is not available (SQL state " + state + "). Try again shortly.")
          .withCause(problem)
          .asRuntimeException();
    }
    return new IllegalStateException("The database refused a statement", problem);
  }

  private static boolean isDisconnection(SQLException problem) {
    return problem instanceof SQLTransientConnectionException
        || state(problem).startsWith("08")
        || state(problem).startsWith("57P");
  }

  private static String state(SQLException problem) {
    return Objects.requireNonNullElse(problem.getSQLState(), "unknown");
  }
}
