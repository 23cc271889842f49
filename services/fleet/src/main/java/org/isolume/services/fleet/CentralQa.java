package org.isolume.services.fleet;

import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ServerServiceDefinition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.isolume.services.fleet.access.AccessService;
import org.isolume.services.fleet.access.EnrolmentService;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.InventoryGrpc;

/** One replica of the fleet service. Any number may share a PostgreSQL database. */
public final class CentralQa implements AutoCloseable {
  private final Database database;
  private final List<BindableService> services = new ArrayList<>();
  private final Jobs jobs = new Jobs();

  private CentralQa(Database database) {
    this.database = database;
    services.add(new InventoryGrpc.InventoryImplBase() {});

    // Access.
    AccessService access = new AccessService(database);
    services.add(access);
    services.add(new EnrolmentService(database));
    jobs.add("drop expired sessions", Duration.ofMinutes(10), access::dropExpired);

    // Presentation states.

  }

  /**
   * Opens and migrates the database. Neither channel is used before the first call or job.
   *
   * @param compliance reaches the Compliance service, which gives every verdict
   * @param profile reaches the Profile service, which builds calibrations' files
   */
  public static CentralQa open(FleetSettings settings, Channel compliance, Channel profile) {
    return new CentralQa(Database.open(settings.database(), settings.clock()));
  }

  /** They believe the caller that {@link org.isolume.rpc.Callers} names. */
  public List<ServerServiceDefinition> services() {
    return services.stream().map(BindableService::bindService).toList();
  }

  /** Starts schedules, alerts and the other background work, which a one-shot command does not. */
  public void startJobs() {
    jobs.start();
  }

  /** Does each piece of background work once, on this thread. */
  public void runJobsOnce() {
    jobs.runOnce();
  }

  public Database database() {
    return database;
  }

  public boolean ready() {
    return database.isReachable();
  }

  /** Sends the daemons to another replica. Call it first, or a server waits for their streams. */
  public void drain() {}

  @Override
  public void close() {
    drain();
    jobs.close();
    database.close();
  }
}
