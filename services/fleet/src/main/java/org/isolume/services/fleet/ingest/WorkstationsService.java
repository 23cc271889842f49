package org.isolume.services.fleet.ingest;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.Metrics;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Threads;
import org.isolume.v1.Caller;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.Role;
import org.isolume.v1.WorkstationsGrpc;

/**
 * The Workstations gRPC service: one {@link DaemonSession} for each connected daemon, and what the
 * sessions share.
 *
 * <p>Sessions do their blocking work on one fixed pool. Replicas do not talk to each other: a
 * change increments the workstation's generation in the database, and each replica polls for those
 * of its own sessions in {@link #pushChanges}.
 */
public final class WorkstationsService extends WorkstationsGrpc.WorkstationsImplBase
    implements AutoCloseable {
  /** Half of the database's connections, which leaves the rest for people and the PACS. */
  private static final int THREADS = 8;

  /**
   * How far each poll overlaps the last, for slow transactions and replicas whose clocks differ.
   */
  private static final long OVERLAP_MILLIS = 300_000;

  private static final AtomicInteger CONNECTED = new AtomicInteger();

  static {
    Metrics.gauge("isolume.fleet.daemons", CONNECTED);
  }

  private final Database database;
  private final ComplianceClient compliance;
  private final Recorder recorder;
  private final ReadingsWriter readings;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Threads.named("fleet-link"));
  private final Set<DaemonSession> sessions = ConcurrentHashMap.newKeySet();
  private volatile boolean draining;
  private volatile long polledAt;

  public WorkstationsService(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
    recorder = new Recorder(database, compliance);
    readings = new ReadingsWriter(database);
  }

  @Override
  public StreamObserver<DaemonMessage> connect(StreamObserver<CentralMessage> reply) {
    Caller caller = Callers.current();
    DaemonSession session =
        new DaemonSession(
            this, caller.getWorkstationId(), (ServerCallStreamObserver<CentralMessage>) reply);
    sessions.add(session);
    CONNECTED.incrementAndGet();
    session.open();
    if (caller.getRole() != Role.ROLE_WORKSTATION || caller.getWorkstationId().isEmpty()) {
      session.fail(
          Status.PERMISSION_DENIED
              .withDescription("Only an enrolled workstation may connect.")
              .asRuntimeException());
    } else if (draining) {
      session.fail(stopping());
    }
    return session;
  }

  /**
   * Polls the workstations' generations, which any replica may have incremented, and tells their
   * sessions.
   */
  public void pushChanges() {
    if (sessions.isEmpty()) {
      return;
    }
    long now = database.clock().millis();
    Map<String, Long> generations = new HashMap<>();
    database
        .read(
            sql ->
                sql.list(
                    row -> Map.entry(row.getString(1), row.getLong(2)),
                    "select id, notice from workstation where noticed_at > ?",
                    polledAt - OVERLAP_MILLIS))
        .forEach(found -> generations.put(found.getKey(), found.getValue()));
    polledAt = now;
    for (DaemonSession session : sessions) {
      Long generation = generations.get(session.workstationId());
      if (generation != null) {
        session.onGenerationChanged(generation);
      }
    }
  }

  /** Ends every stream, so that the daemons dial another replica. */
  public void drain() {
    draining = true;
    sessions.forEach(session -> session.fail(stopping()));
  }

  @Override
  public void close() {
    drain();
    readings.close();
    Threads.stop(threads);
  }

  static StatusRuntimeException stopping() {
    return Status.UNAVAILABLE.withDescription("This replica is stopping.").asRuntimeException();
  }

  void remove(DaemonSession session) {
    if (sessions.remove(session)) {
      CONNECTED.decrementAndGet();
    }
  }

  Database database() {
    return database;
  }

  ComplianceClient compliance() {
    return compliance;
  }

  Recorder recorder() {
    return recorder;
  }

  ReadingsWriter readings() {
    return readings;
  }

  Executor threads() {
    return threads;
  }
}
