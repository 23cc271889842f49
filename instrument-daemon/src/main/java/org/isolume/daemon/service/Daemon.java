package org.isolume.daemon.service;

import io.grpc.Channel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.daemon.central.CentralClient;
import org.isolume.daemon.central.Credentials;
import org.isolume.daemon.central.Workstation;
import org.isolume.daemon.config.ComputerFolder;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.screen.MonitorArrivals;
import org.isolume.daemon.status.ViewerStatuses;
import org.isolume.daemon.store.Claim;
import org.isolume.daemon.store.ComputerState;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.Spool;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The workstation daemon. It works without central QA, and sends its spooled events once connected.
 *
 * <p>A lock file admits one daemon for each data folder, and another one for each {@link
 * ComputerState}. Scheduled jobs check the displays, read the monitors' settings and the room
 * light, tell the desk and run due tasks; each catches its own faults, so none stops the others.
 * {@link CentralClient} has a thread of its own, and local calls run on gRPC's. They share the
 * {@link Spool}, the {@link TaskState} and the {@link ScreenLock}, which are thread-safe.
 */
public final class Daemon implements AutoCloseable {
  /** Held in the data folder for as long as a daemon runs. */
  static final String LOCK = "lock";

  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final Duration LOCK_WAIT = Duration.ofMillis(500);
  private static final Duration TASK_CHECK = Duration.ofSeconds(1);
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(15);

  private final Settings settings;
  private final Claim claim;
  private final @Nullable Claim turn;
  private final @Nullable ComputerState computer;
  private final Hardware hardware;
  private final Spool spool;
  private final TaskState taskState;
  private final LutGuard guard;
  private final SettingsWatch monitors;
  private final RoomWatch room;
  private final RoomFollower follower;
  private final StatusReporter statusReporter;
  private final ScreenLock screenLock = new ScreenLock();
  private final TaskRunner tasks;
  private final CentralClient central;
  private final LocalServer localServer;
  private final ViewerServer viewerServer;
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(5);
  private final Map<String, String> problems = new ConcurrentSkipListMap<>();
  private final PolicyVersions policyVersions;
  private volatile Hello hello = Hello.getDefaultInstance();

  private Daemon(
      Settings settings,
      Claim claim,
      @Nullable ComputerState computer,
      @Nullable Claim turn,
      Hardware hardware,
      Channel services) {
    this.turn = turn;
    this.computer = computer;
    this.settings = settings;
    this.claim = claim;
    this.hardware = hardware;
    policyVersions = new PolicyVersions(services);
    spool = openStores(settings.data(), computer);
    taskState = new TaskState(spool);
    taskState.recover();
    guard = new LutGuard(hardware, settings.data(), spool);
    room = new RoomWatch(hardware, settings, spool);
    monitors = new SettingsWatch(hardware, settings.data(), spool, guard);
    statusReporter =
        new StatusReporter(
            settings,
            hardware,
            monitors,
            key -> screenLock.current().isPresent() || guard.isInUse(key));
    follower = new RoomFollower(settings, guard, services, statusReporter::remark);
    RunExecutor runs =
        new RunExecutor(settings, hardware, taskState, guard, monitors, room, services);
    tasks =
        new TaskRunner(
            taskState,
            screenLock,
            runs,
            () -> hello.getDisplaysList(),
            settings.warning().putOff());
    central = new CentralClient(new Reporter(), spool);
    attempt("Displays", this::watchDisplays);
    viewerServer =
        new ViewerServer(
            settings.viewers(), use -> ViewerStatuses.of(status(), hardware.layout(), use));
    localServer =
        new LocalServer(
            settings, new MeasurementService(this::status, hardware, screenLock, runs, settings));
  }

  /**
   * Loads each display's calibration, and returns with the daemon running.
   *
   * @param services the profile and compliance services
   */
  public static Daemon start(Settings settings, Channel services) {
    ComputerState computer = computerState(settings).orElse(null);
    Claim turn =
        computer == null
            ? null
            : Claim.await(computer.lock(), LOCK_WAIT)
                .orElseThrow(
                    () -> new BadInputException("A daemon is already running on this computer."));
    return start(settings, services, computer, turn);
  }

  /**
   * @param turn the computer's lock, which the daemon releases, even if it fails to start
   */
  static Daemon start(
      Settings settings, Channel services, @Nullable ComputerState computer, @Nullable Claim turn) {
    Settings.Emulation emulation = settings.emulation();
    Claim claim = null;
    Hardware hardware = null;
    Daemon daemon;
    try {
      claim = claimData(settings);
      hardware =
          emulation == null
              ? new RealHardware(settings)
              : new EmulatedHardware(settings, emulation);
      daemon = new Daemon(settings, claim, computer, turn, hardware, services);
    } catch (RuntimeException e) {
      try (turn;
          Claim held = claim;
          Hardware opened = hardware) {
        throw e;
      }
    }
    daemon.repeat("Displays", settings.lutCheck(), daemon::watchDisplays);
    daemon.repeat("Room light", settings.room().interval(), daemon::watchRoom);
    daemon.repeat("Monitors", settings.control().interval(), daemon::watchMonitors);
    daemon.repeat("Status", TASK_CHECK, () -> daemon.statusReporter.tick(daemon::status));
    daemon.repeat("Tasks", TASK_CHECK, daemon.tasks::runDue);
    daemon.repeat("Web viewers", Duration.ofSeconds(10), daemon.viewerServer::listen);
    daemon.central.start();
    return daemon;
  }

  /** The state of a computer that is enrolled for all its users. */
  static Optional<ComputerState> computerState(Settings settings) {
    Optional<ComputerState> state = stateOfEnrolment(settings);
    if (state.isPresent() && !state.get().exists()) {
      throw new BadInputException(
          "This computer's results belong in "
              + state.get().folder()
              + ", which is missing. Have an administrator run 'isolume daemon enrol --computer --if-needed'.");
    }
    return state;
  }

  private static Optional<ComputerState> stateOfEnrolment(Settings settings) {
    return Credentials.ofComputer(settings)
        .map(
            it ->
                ComputerFolder.state(
                    Objects.requireNonNull(settings.computer()), it.workstationId()));
  }

  static Claim claimData(Settings settings) {
    return Claim.await(settings.data().resolve(LOCK), LOCK_WAIT)
        .orElseThrow(
            () ->
                new BadInputException(
                    "A daemon is already running with its data in " + settings.data() + "."));
  }

  private static Spool openStores(Path data, @Nullable ComputerState computer) {
    Path own = data.resolve("spool");
    ComputerState.tie(data, computer);
    if (computer == null) {
      return new Spool(own);
    }
    DisplayFolder.shareAll(data);
    if (Spool.isIn(own)) {
      new TaskState(new Spool(own)).recover();
    }
    return Spool.ofComputer(computer, own);
  }

  /** Returns the measurement service's address, as HOST:PORT. */
  public String address() {
    return localServer.address();
  }

  public DaemonStatus status() {
    DaemonStatus.Builder status =
        DaemonStatus.newBuilder()
            .setWorkstation(settings.workstation())
            .setConnected(central.isConnected())
            .setSpooledEvents(spool.waiting())
            .addAllTasks(taskState.tasks())
            .addAllProblems(problems.values());
    for (AttachedDisplay display : hello.getDisplaysList()) {
      status
          .addDisplaysBuilder()
          .setAttached(display)
          .setLut(guard.status(display.getKey()))
          .setKnown(new DisplayFolder(settings.data(), display.getKey()).known());
    }
    credentials().map(Credentials::server).ifPresent(status::setServer);
    central.problem().ifPresent(status::addProblems);
    room.illuminanceLux().ifPresent(status::setIlluminanceLux);
    screenLock.current().ifPresent(lease -> lease.report(status));
    return statusReporter.withStates(status.build());
  }

  /** Aborts any run and puts its display's table back. Calibrations stay loaded. */
  @Override
  public void close() {
    try (turn;
        claim;
        hardware;
        room;
        statusReporter;
        central;
        localServer;
        viewerServer) {
      timer.shutdown();
      screenLock.close(SHUTDOWN_TIMEOUT);
      timer.awaitTermination(SHUTDOWN_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Checks every display. If the desktop cannot be queried, no display is reported as attached. */
  private void watchDisplays() {
    List<AttachedDisplay> displays = List.of();
    try {
      displays = hardware.displays();
      attempt("Moved displays", this::settleArrivals);
    } finally {
      updateHello(displays);
    }
    for (AttachedDisplay display : displays) {
      attempt(display.getKey(), () -> guard.check(display.getKey()));
    }
  }

  private void settleArrivals() {
    for (MonitorArrivals.Arrival arrival : hardware.arrivals()) {
      guard.loadAgain(arrival.key());
      if (!arrival.notice().isEmpty()) {
        LOG.info("{}: {}", arrival.key(), arrival.notice());
        statusReporter.remark(arrival.key(), arrival.notice());
      }
    }
  }

  private void watchMonitors() {
    for (AttachedDisplay display : hello.getDisplaysList()) {
      attempt(display.getConnector() + "'s settings", () -> monitors.poll(display.getKey()));
    }
  }

  private void watchRoom() {
    room.read();
    Optional<Double> lux = room.illuminanceLux();
    if (lux.isPresent() && settings.room().followAfter() != null) {
      for (AttachedDisplay display : hello.getDisplaysList()) {
        attempt(
            display.getConnector() + " does not follow the room",
            () -> follower.follow(display.getKey(), lux.orElseThrow()));
      }
    }
  }

  private void updateHello(List<AttachedDisplay> displays) {
    Hello now =
        Hello.newBuilder()
            .setWorkstation(settings.workstation())
            .addAllDisplays(displays)
            .putAllPolicyVersions(policyVersions.get())
            .build();
    MeterSetup meter = settings.measuring().meter();
    if (meter != null) {
      now =
          now.toBuilder()
              .setMeter(
                  MeterIdentity.newBuilder()
                      .setModel(meter.model().name())
                      .setEmulated(settings.emulation() != null))
              .build();
    }
    if (!now.equals(hello)) {
      hello = now;
      guard.forgetAllBut(displays);
      if (settings.room().followAfter() == null) {
        displays.forEach(it -> new DisplayFolder(settings.data(), it.getKey()).clearRoomTable());
      }
      spool.append(WorkstationEvent.newBuilder().setAttached(now));
    }
  }

  /** None once the computer's enrolment has changed, since this spool is then the wrong one. */
  private Optional<Credentials> credentials() {
    return Credentials.of(settings)
        .filter(it -> stateOfEnrolment(settings).equals(Optional.ofNullable(computer)))
        .map(it -> it.with(settings));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // attempt() lets nothing escape.
  private void repeat(String job, Duration interval, Runnable work) {
    timer.scheduleWithFixedDelay(
        () -> attempt(job, work), 0, interval.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Runs a job. A fault is logged once, and shown in the status until the job succeeds. */
  private void attempt(String job, Runnable work) {
    try {
      work.run();
      problems.remove(job);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      String problem = job + ": " + RunExecutor.why(e);
      if (!problem.equals(problems.put(job, problem))) {
        LOG.warn("{}", problem);
      }
    }
  }

  private final class Reporter implements Workstation {
    @Override
    public Optional<Credentials> credentials() {
      return Daemon.this.credentials();
    }

    @Override
    public Hello hello() {
      return hello;
    }

    @Override
    public Heartbeat heartbeat() {
      Heartbeat.Builder beat = Heartbeat.newBuilder().setSpooledEvents(spool.waiting());
      hello.getDisplaysList().forEach(display -> beat.addLuts(guard.status(display.getKey())));
      room.illuminanceLux().ifPresent(beat::setIlluminanceLux);
      return beat.build();
    }

    @Override
    public void welcomed(Welcome welcome) {
      for (KnownDisplay known : welcome.getDisplaysList()) {
        String key = known.getDisplayKey();
        if (hello.getDisplaysList().stream().anyMatch(display -> display.getKey().equals(key))) {
          attempt(
              key,
              () -> {
                new DisplayFolder(settings.data(), key).remember(known);
                guard.check(key);
              });
        }
      }
    }

    @Override
    public void offered(DaemonTask task) {
      tasks.offer(task);
    }
  }
}
