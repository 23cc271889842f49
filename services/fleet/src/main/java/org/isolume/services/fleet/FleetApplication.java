package org.isolume.services.fleet;

import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.isolume.services.fleet.access.AccessService;
import org.isolume.services.fleet.access.EnrolmentService;
import org.isolume.services.fleet.access.SiteGuard;
import org.isolume.services.fleet.alerts.AlertSender;
import org.isolume.services.fleet.alerts.AlertsService;
import org.isolume.services.fleet.archive.ArchiveService;
import org.isolume.services.fleet.audit.AuditReportsService;
import org.isolume.services.fleet.chain.Seals;
import org.isolume.services.fleet.evidence.TestJudge;
import org.isolume.services.fleet.followup.FollowUpsService;
import org.isolume.services.fleet.history.HistoryService;
import org.isolume.services.fleet.history.PartialRuns;
import org.isolume.services.fleet.history.SheetsService;
import org.isolume.services.fleet.ingest.WorkstationsService;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.InventoryService;
import org.isolume.services.fleet.inventory.WorkstationMoves;
import org.isolume.services.fleet.link.CheckLinksService;
import org.isolume.services.fleet.presentation.PresentationIndex;
import org.isolume.services.fleet.presentation.StudiesReadService;
import org.isolume.services.fleet.state.FleetMetrics;
import org.isolume.services.fleet.state.FleetService;
import org.isolume.services.fleet.state.ListSnapshots;
import org.isolume.services.fleet.state.OverviewRefresh;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.tasks.Schedules;
import org.isolume.services.fleet.tasks.TasksService;

/** One replica of the fleet service. Any number may share a PostgreSQL database. */
public final class FleetApplication implements AutoCloseable {
  private final Database database;
  private final List<BindableService> services = new ArrayList<>();
  private final Jobs jobs = new Jobs();

  private final WorkstationsService workstations;
  private final HistoryService history;
  private final ReplicaReadiness readiness;

  private FleetApplication(
      Database database, FleetSettings settings, Channel complianceChannel, Channel profile) {
    this.database = database;
    readiness = new ReplicaReadiness(database, this::retire);
    ComplianceClient compliance = new ComplianceClient(database, complianceChannel);
    database.share(TestJudge.class, new TestJudge(compliance));
    OverviewRefresh overview = new OverviewRefresh(database);
    AlertSender alertSender = new AlertSender(database, settings.mail(), settings.publicAddress());
    workstations = new WorkstationsService(database, compliance);
    history = new HistoryService(database, compliance, profile);
    services.add(new InventoryService(database, compliance));
    services.add(history);
    services.add(new SheetsService(database, compliance));
    services.add(new FleetService(database, overview));
    services.add(new TasksService(database, compliance));
    services.add(new AlertsService(database, alertSender, overview::catchUp));
    services.add(new FollowUpsService(database));
    services.add(new ArchiveService(database));
    services.add(new AuditReportsService(database));
    services.add(new CheckLinksService(database, settings.publicAddress()));
    services.add(workstations);
    jobs.add("update the overview", Duration.ofSeconds(1), overview::catchUp);
    jobs.add("drop old lists", Duration.ofMinutes(10), () -> ListSnapshots.dropOld(database));
    jobs.add(
        "judge stalled runs",
        Duration.ofMinutes(1),
        new PartialRuns(database, compliance)::checkStalled);
    jobs.add("run the schedules", Duration.ofSeconds(2), () -> Schedules.runDue(database));
    jobs.add("push changes to daemons", Duration.ofMillis(500), workstations::pushChanges);
    jobs.add("send alerts", Duration.ofSeconds(2), alertSender::run);
    jobs.add(
        "send weekly summaries",
        Duration.ofMinutes(1),
        () -> alertSender.sendSummaries(overview::catchUp));
    jobs.add("tidy unsent alerts", Duration.ofHours(1), alertSender::purgeUnsent);
    jobs.add("look for an upgrade", Duration.ofSeconds(2), readiness::lookForUpgrade);
    jobs.add("seal the history", Duration.ofMinutes(10), () -> Seals.sealDaily(database));

    jobs.add("update the metrics", Duration.ofSeconds(10), new FleetMetrics(database)::update);
    // Access.
    AccessService access = new AccessService(database, settings.publicAddress());
    services.add(access);
    services.add(new EnrolmentService(database));
    jobs.add("drop expired sessions", Duration.ofMinutes(10), access::dropExpired);

    // Presentation states.
    services.add(new PresentationIndex(database));
    StudiesReadService studies = new StudiesReadService(database, settings.studyDays());
    services.add(studies);
    jobs.add("drop expired studies", Duration.ofMinutes(10), studies::dropExpired);
  }

  /**
   * Opens and migrates the database. Neither channel is used before the first call or job.
   *
   * @param compliance reaches the Compliance service, which gives every verdict
   * @param profile reaches the Profile service, which builds calibrations' files
   */
  public static FleetApplication open(FleetSettings settings, Channel compliance, Channel profile) {
    Database database = Database.open(settings.database(), settings.clock());
    try {
      Displays.addMissingKeys(database);
      WorkstationMoves.addMissing(database);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
    return new FleetApplication(database, settings, compliance, profile);
  }

  /**
   * Returns the gRPC services. They trust the caller that {@link org.isolume.rpc.Callers} names.
   */
  public List<ServerServiceDefinition> services() {
    SiteGuard guard = new SiteGuard(database);
    return services.stream().map(service -> ServerInterceptors.intercept(service, guard)).toList();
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

  /** Whether it should be sent work. Answers within two seconds. */
  public boolean ready() {
    return readiness.isReady();
  }

  /** Leaves the daemons and the background work to the replicas of a later release. */
  private void retire() {
    drain();
    jobs.stopScheduling();
  }

  /** Sends the daemons to another replica. Call it first, or a server waits for their streams. */
  public void drain() {
    workstations.drain();
    history.drain();
  }

  @Override
  public void close() {
    drain();
    jobs.close();
    readiness.close();
    workstations.close();
    database.close();
  }
}
