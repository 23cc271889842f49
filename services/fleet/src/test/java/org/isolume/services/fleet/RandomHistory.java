package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.cancelled;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Durations;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.isolume.services.fleet.EvidenceModel.Fact;
import org.isolume.services.fleet.EvidenceModel.Kind;
import org.isolume.services.fleet.EvidenceModel.Span;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.EventBatch;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VoidRecordRequest;
import org.isolume.v1.WorkstationEvent;

/**
 * One display's life, drawn from a seed. Each step is done to the service and told to the model.
 */
final class RandomHistory implements AutoCloseable {
  private static final List<String> ZONES =
      List.of("", "Europe/Oslo", "America/Los_Angeles", "Pacific/Auckland");
  private static final long MINUTE = 60_000;
  private static final long WORST_CLOCK = 26 * Times.HOUR;

  /** The steps that matter while a daemon is cut off, as choices of {@link #step}. */
  private static final List<Integer> TROUBLES =
      List.of(0, 0, 0, 6, 6, 13, 23, 25, 25, 25, 31, 31, 34, 34, 37, 37, 39);

  private record Spooled(
      Kind kind,
      String id,
      long time,
      long clockAhead,
      boolean byOldMeter,
      List<WorkstationEvent.Builder> events) {}

  final EvidenceModel model = new EvidenceModel();
  final List<String> steps = new ArrayList<>();
  final String displayId;

  private final TestFleet fleet;
  private final BuildCalibrationResponse calibration;
  private final Random random;
  private final String name;
  private final ZoneId zone;
  private final String room;
  private final FleetDisplay firstVersion;
  private final List<Spooled> spool = new ArrayList<>();
  private final List<Runnable> repeats = new ArrayList<>();
  private final boolean troubled;
  private TestDaemon daemon;
  private boolean stampsMessages;
  private boolean offline;
  private boolean restarted;
  private long clockAhead;
  private long idleAt = Long.MAX_VALUE;
  private int delivered;
  private int ids;
  private AttachedDisplay.Builder[] plugged = {monitor("left", "S1")};

  RandomHistory(TestFleet fleet, BuildCalibrationResponse calibration, long seed) {
    this.fleet = fleet;
    this.calibration = calibration;
    random = new Random(new SplittableRandom(seed).nextLong());
    name = "history" + seed;
    troubled = random.nextInt(3) == 0;
    int place = random.nextInt(ZONES.size());
    zone = ZONES.get(place).isEmpty() ? ZoneOffset.UTC : ZoneId.of(ZONES.get(place));
    room = "room-" + place;
    String workstation = workstation();
    if (random.nextInt(3) > 0) {
      daemon = new TestDaemon(fleet, workstation);
      stampsMessages = random.nextInt(4) > 0;
      setClock(0);
      displayId = daemon.hello().getDisplayId();
      model.heardAt = now();
    } else {
      displayId =
          fleet
              .save(
                  FleetDisplay.newBuilder()
                      .setName(name)
                      .setWorkstationId(workstation)
                      .setSerialNumber("S1"))
              .getId();
    }
    firstVersion = display();
  }

  static void makePlaces(TestFleet fleet) {
    for (int i = 0; i < ZONES.size(); i++) {
      fleet
          .client
          .inventory()
          .saveSite(
              Site.newBuilder()
                  .setId("site-" + i)
                  .setName("Site " + i)
                  .setTimeZone(ZONES.get(i))
                  .build());
      fleet
          .client
          .inventory()
          .saveRoom(
              Room.newBuilder().setId("room-" + i).setSiteId("site-" + i).setName("Room").build());
    }
  }

  void step() {
    int wait = random.nextInt(troubled ? 31 : 40);
    fleet.clock.advance(
        Duration.ofMillis(
            MINUTE
                + (long)
                    (random.nextDouble()
                        * (wait < 30
                            ? 4 * Times.HOUR
                            : wait < 39 ? 3 * Times.DAY : 60 * Times.DAY))));
    int choice =
        steps.isEmpty()
            ? random.nextInt(2) * 12
            : troubled && daemon != null
                ? TROUBLES.get(random.nextInt(TROUBLES.size()))
                : random.nextInt(daemon == null ? 24 : 42);
    String what =
        switch (choice) {
          case 0, 1, 2, 3, 4, 5 -> imported(true);
          case 6, 7, 8 -> imported(false);
          case 9 -> visual();
          case 10 -> calibrate();
          case 11 -> move();
          case 12 -> daemon == null ? imported(true) : tested(Kind.PASS);
          case 13 ->
              change("swap", display().toBuilder().setSerialNumber("S" + nextId()).setModel("M2"));
          case 14 ->
              change(
                  "new use",
                  display().toBuilder()
                      .setUse(display().getUse().equals("review") ? "diagnostic" : "review"));
          case 15, 16 -> fault();
          case 17 ->
              harmless(
                  "bare save",
                  FleetDisplay.newBuilder().setId(displayId).setName(name + " renamed"));
          case 18 -> harmless("stale page", firstVersion.toBuilder().setNotes("By the window"));
          case 19 -> harmless("blank filled in", display().toBuilder().setManufacturer("ACME"));
          case 20, 21 -> voidOne();
          case 22 -> expireMeter();
          case 23, 24 -> repeat();
          case 25, 26, 27, 28, 29, 30 -> tested(Kind.PASS);
          case 31, 32, 33 -> tested(Kind.FAILURE);
          case 34, 35, 36 -> {
            offline = !offline;
            yield offline ? "outage" : "outage ends";
          }
          case 37, 38 ->
              setClock(
                  List.of(0L, -2 * Times.HOUR, 2 * Times.HOUR, -WORST_CLOCK, WORST_CLOCK)
                      .get(random.nextInt(5)));
          case 39 -> restart();
          case 40 -> cancelledPass();
          default -> replug();
        };
    steps.add(Instant.ofEpochMilli(now()) + " " + what);
    if (daemon != null && !offline) {
      deliver();
    }
    offline |= troubled && steps.size() == 1;
  }

  /** Ends an outage, so that what waits is delivered. */
  void reconnect() {
    if (daemon != null && offline) {
      offline = false;
      fleet.clock.advance(Duration.ofMinutes(7));
      steps.add(Instant.ofEpochMilli(now()) + " outage ends");
      deliver();
    }
  }

  @Override
  public void close() {
    if (daemon != null) {
      daemon.close();
      daemon = null;
    }
  }

  @Override
  public String toString() {
    return name
        + " in "
        + zone
        + (stampsMessages ? "" : ", without a measured clock")
        + "\n  "
        + String.join("\n  ", steps);
  }

  private String imported(boolean pass) {
    String id = nextId();
    boolean oldMeter = random.nextInt(4) == 0;
    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder()
            .setDisplayId(displayId)
            .setRunId(id)
            .setInput(ReadingsInput.newBuilder().setMeasurements(readings(pass, oldMeter)));
    Span time = somePastTime(request::setMeasuredOn, request::setMeasuredAt);
    Runnable call = () -> fleet.client.history().recordRun(request.build());
    call.run();
    repeats.add(call);
    model.facts.add(new Fact(pass ? Kind.PASS : Kind.FAILURE, id, time, time, 0, oldMeter));
    return "import "
        + id
        + (pass ? ", a pass of " : ", a failure of ")
        + text(time)
        + (oldMeter ? " by the old meter" : "");
  }

  private String visual() {
    boolean pass = random.nextBoolean();
    VisualTestGuide guide =
        fleet
            .client
            .history()
            .listVisualTests(ListVisualTestsRequest.getDefaultInstance())
            .getTests(0);
    RecordVisualTestRequest.Builder request =
        RecordVisualTestRequest.newBuilder().setDisplayId(displayId).setTest(guide.getId());
    guide.getQuestionsList().forEach(question -> request.putAnswers(question.getId(), pass));
    Span time = somePastTime(request::setPerformedOn, request::setPerformedAt);
    fleet.client.history().recordVisualTest(request.build());
    model.facts.add(
        new Fact(pass ? Kind.VISUAL_PASS : Kind.VISUAL_FAILURE, "", time, time, 0, false));
    return "visual " + (pass ? "pass of " : "failure of ") + text(time);
  }

  private String calibrate() {
    RecordCalibrationRequest.Builder request =
        RecordCalibrationRequest.newBuilder()
            .setDisplayId(displayId)
            .setCalibrationId(nextId())
            .setCalibration(calibration);
    Span time = somePastTime(request::setMadeOn, request::setMadeAt);
    fleet.client.history().recordCalibration(request.build());
    model.facts.add(new Fact(Kind.CHANGE, "", time, time, 0, false));
    return "calibration of " + text(time);
  }

  /** Now or up to two days ago, as a moment or as its day. */
  private Span somePastTime(Consumer<String> day, Consumer<Timestamp> moment) {
    long time = now() - (random.nextBoolean() ? 0 : (long) (random.nextDouble() * 2 * Times.DAY));
    if (random.nextInt(3) > 0) {
      moment.accept(Times.stamp(time));
      return new Span(time, time);
    }
    LocalDate date = LocalDate.ofInstant(Instant.ofEpochMilli(time), zone);
    day.accept(date.toString());
    return new Span(
        date.atStartOfDay(zone).toInstant().toEpochMilli(),
        Math.min(now(), date.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli() - 1));
  }

  private String move() {
    close();
    model.heardAt = Long.MAX_VALUE;
    model.unplugged = false;
    return change("move", display().toBuilder().setWorkstationId(workstation()));
  }

  private String fault() {
    model.fault = !model.fault;
    return model.fault
        ? harmless("fault", display().toBuilder().setReportedFault("Flickers"))
        : change("fault cleared", display().toBuilder().clearReportedFault());
  }

  private String change(String what, FleetDisplay.Builder display) {
    Span time = new Span(now(), now());
    model.facts.add(new Fact(Kind.CHANGE, "", time, time, 0, false));
    return harmless(what, display);
  }

  private String harmless(String what, FleetDisplay.Builder display) {
    try {
      fleet.save(display);
    } catch (StatusRuntimeException e) {
      assertThat(e.getStatus().getCode()).isEqualTo(Status.Code.ABORTED);
      assertThat(what).isEqualTo("stale page");
    }
    return what;
  }

  private String voidOne() {
    List<String> runs = model.facts.stream().map(Fact::id).filter(id -> !id.isEmpty()).toList();
    if (runs.isEmpty()) {
      return "nothing";
    }
    String id = runs.get(Math.max(0, runs.size() - 1 - random.nextInt(2)));
    fleet
        .client
        .history()
        .voidRecord(
            VoidRecordRequest.newBuilder()
                .setDisplayId(displayId)
                .setRunId(id)
                .setReason("Another display's")
                .build());
    model.voided.add(id);
    return "void " + id;
  }

  private String expireMeter() {
    if (!model.oldMeterExpired) {
      fleet
          .client
          .inventory()
          .saveMeter(
              FleetMeter.newBuilder()
                  .setModel("Old")
                  .setSerialNumber(name)
                  .setCalibratedAt(fleet.daysAgo(3650))
                  .build());
    }
    model.oldMeterExpired = true;
    return "the old meter is found to be out of date";
  }

  private String repeat() {
    if (!repeats.isEmpty()) {
      repeats.get(random.nextInt(repeats.size())).run();
    }
    return "repeated delivery";
  }

  private String tested(Kind kind) {
    if (plugged.length == 0 || !plugged[0].getKey().equals("left")) {
      return replug();
    }
    String id = nextId();
    boolean oldMeter = random.nextInt(4) == 0;
    boolean cancelled = kind == Kind.FAILURE && random.nextInt(3) == 0;
    MeasurementSet.Builder readings = readings(kind == Kind.PASS, oldMeter);
    spool(
        kind,
        id,
        oldMeter,
        cancelled
            ? cancelled(id, readings)
            : new WorkstationEvent.Builder[] {finished(id, readings)});
    return "the daemon's "
        + kind
        + " "
        + id
        + (cancelled ? ", cancelled" : "")
        + (oldMeter ? " by the old meter" : "");
  }

  private String cancelledPass() {
    spool(null, "", false, cancelled(nextId(), readings(true, false)));
    return "the daemon's run is cancelled on its way to a pass";
  }

  private void spool(Kind kind, String id, boolean oldMeter, WorkstationEvent.Builder... events) {
    Arrays.stream(events).forEach(event -> event.setTime(Times.stamp(now() + clockAhead)));
    spool.add(new Spooled(kind, id, now(), clockAhead, oldMeter, List.of(events)));
  }

  private String setClock(long ahead) {
    clockAhead = ahead;
    daemon.clockAhead = stampsMessages ? Duration.ofMillis(ahead) : null;
    return "the daemon's clock is " + ahead / MINUTE + " minutes ahead";
  }

  private String restart() {
    restarted = !spool.isEmpty();
    return "the daemon restarts";
  }

  private String replug() {
    boolean present = plugged.length > 0 && plugged[0].getKey().equals("left");
    plugged =
        !present
            ? new AttachedDisplay.Builder[] {monitor("left", "S1")}
            : random.nextBoolean()
                ? new AttachedDisplay.Builder[0]
                : new AttachedDisplay.Builder[] {monitor("other", "S-other").setConnector("left")};
    return present ? "the monitor is taken away" : "the monitor is back";
  }

  private void deliver() {
    if (!spool.isEmpty()) {
      long ahead = clockAhead;
      LongSummaryStatistics clocks =
          LongStream.concat(spool.stream().mapToLong(Spooled::clockAhead), LongStream.of(ahead))
              .summaryStatistics();
      EventBatch.Builder batch =
          daemon
              .batch(
                  spool.stream()
                      .flatMap(each -> each.events().stream())
                      .toArray(WorkstationEvent.Builder[]::new))
              .toBuilder()
              .clearClockSteps();
      boolean watched = stampsMessages && !restarted;
      if (watched) {
        batch
            .getClockStepsBuilder()
            .setForward(Durations.fromMillis(ahead - clocks.getMin()))
            .setBack(Durations.fromMillis(clocks.getMax() - ahead));
      }
      assertThat(daemon.deliver(batch.build()).getRefusedList()).isEmpty();
      repeats.add(
          () -> {
            if (daemon != null && !offline) {
              daemon.deliver(batch.build());
            }
          });
      for (Spooled each : spool) {
        boolean exact =
            watched
                ? clocks.getMin() == clocks.getMax()
                : each.time() == now() && each.clockAhead() == 0 && ahead == 0;
        Span truth = new Span(each.time(), each.time());
        Span knowable =
            exact
                ? truth
                : new Span(
                    idleAt == Long.MAX_VALUE ? 0 : Math.min(idleAt, each.time() - 2 * WORST_CLOCK),
                    now());
        model.facts.add(
            new Fact(each.kind(), each.id(), truth, knowable, ++delivered, each.byOldMeter()));
      }
      spool.clear();
      restarted = false;
    }
    boolean unplugged = plugged.length == 0 || !plugged[0].getKey().equals("left");
    // A real daemon is heard every minute. Here that would be most of the work.
    if (unplugged != model.unplugged
        || now() - model.heardAt > Times.DAY
        || random.nextInt(4) == 0) {
      daemon.beat(Heartbeat.newBuilder(), plugged);
      idleAt = now();
      model.unplugged = unplugged;
      model.heardAt = now();
    }
  }

  private MeasurementSet.Builder readings(boolean pass, boolean oldMeter) {
    MeasurementSet.Builder readings = pass ? gsdf(400) : gamma();
    return oldMeter
        ? readings.setMeter(MeterIdentity.newBuilder().setModel("Old").setSerialNumber(name))
        : readings;
  }

  private String workstation() {
    return fleet
        .client
        .inventory()
        .saveWorkstation(FleetWorkstation.newBuilder().setName(name).setRoomId(room).build())
        .getId();
  }

  private FleetDisplay display() {
    return fleet.state(displayId).getDisplay();
  }

  private String nextId() {
    return name + "-" + ++ids;
  }

  private long now() {
    return fleet.clock.millis();
  }

  private static String text(Span time) {
    return Instant.ofEpochMilli(time.from())
        + (time.from() == time.to() ? "" : " to " + Instant.ofEpochMilli(time.to()));
  }
}
