package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestDaemon.cancelled;
import static org.isolume.services.fleet.TestDaemon.finished;
import static org.isolume.services.fleet.TestDaemon.monitor;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Durations;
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
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.EventBatch;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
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
 * One display's tests, drawn from a seed, with times that are days, late or from a wrong clock.
 * Each step is done to the service and told to the model.
 */
final class RandomHistory implements AutoCloseable {
  private static final List<String> ZONES =
      List.of("", "Europe/Oslo", "America/Los_Angeles", "Pacific/Auckland");
  private static final long MINUTE = 60_000;
  private static final long WORST_CLOCK = 26 * Times.HOUR;

  /** The steps that matter while a daemon is cut off, as choices of {@link #step}. */
  private static final List<Integer> TROUBLES =
      List.of(0, 0, 0, 3, 3, 6, 8, 9, 9, 9, 12, 12, 14, 14, 16, 16, 17);

  private record Spooled(
      Kind kind, String id, long time, long clockAhead, List<WorkstationEvent.Builder> events) {}

  final EvidenceModel model = new EvidenceModel();
  final List<String> steps = new ArrayList<>();
  final String displayId;

  private final TestFleet fleet;
  private final BuildCalibrationResponse calibration;
  private final Random random;
  private final String name;
  private final ZoneId zone;
  private final String room;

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
                            : wait < 39 ? 3 * Times.DAY : 150 * Times.DAY))));
    int choice =
        steps.isEmpty()
            ? (daemon == null ? 0 : random.nextInt(2) * 9)
            : troubled && daemon != null
                ? TROUBLES.get(random.nextInt(TROUBLES.size()))
                : random.nextInt(daemon == null ? 9 : 19);
    String what =
        switch (choice) {
          case 0, 1, 2 -> imported(true);
          case 3, 4 -> imported(false);
          case 5 -> visual();
          case 6 -> calibrate();
          case 7 -> voidOne();
          case 8 -> repeat();
          case 9, 10, 11 -> tested(Kind.PASS);
          case 12, 13 -> tested(Kind.FAILURE);
          case 14, 15 -> {
            offline = !offline;
            yield offline ? "outage" : "outage ends";
          }
          case 16 ->
              setClock(
                  List.of(0L, -2 * Times.HOUR, 2 * Times.HOUR, -WORST_CLOCK, WORST_CLOCK)
                      .get(random.nextInt(5)));
          case 17 -> restart();
          default -> cancelledPass();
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

    RecordRunRequest.Builder request =
        RecordRunRequest.newBuilder()
            .setDisplayId(displayId)
            .setRunId(id)
            .setInput(ReadingsInput.newBuilder().setMeasurements(readings(pass)));
    Span time = somePastTime(request::setMeasuredOn, request::setMeasuredAt);
    Runnable call = () -> fleet.client.history().recordRun(request.build());
    call.run();
    repeats.add(call);
    model.facts.add(new Fact(pass ? Kind.PASS : Kind.FAILURE, id, time, time, 0));
    return "import " + id + (pass ? ", a pass of " : ", a failure of ") + text(time);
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
    model.facts.add(new Fact(pass ? Kind.VISUAL_PASS : Kind.VISUAL_FAILURE, "", time, time, 0));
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
    model.facts.add(new Fact(Kind.CHANGE, "", time, time, 0));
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

  private String repeat() {
    if (!repeats.isEmpty()) {
      repeats.get(random.nextInt(repeats.size())).run();
    }
    return "repeated delivery";
  }

  private String tested(Kind kind) {

    String id = nextId();

    boolean cancelled = kind == Kind.FAILURE && random.nextInt(3) == 0;
    MeasurementSet.Builder readings = readings(kind == Kind.PASS);
    spool(
        kind,
        id,
        cancelled
            ? cancelled(id, readings)
            : new WorkstationEvent.Builder[] {finished(id, readings)});
    return "the daemon's " + kind + " " + id + (cancelled ? ", cancelled" : "");
  }

  private String cancelledPass() {
    spool(null, "", cancelled(nextId(), readings(true)));
    return "the daemon's run is cancelled on its way to a pass";
  }

  private void spool(Kind kind, String id, WorkstationEvent.Builder... events) {
    Arrays.stream(events).forEach(event -> event.setTime(Times.stamp(now() + clockAhead)));
    spool.add(new Spooled(kind, id, now(), clockAhead, List.of(events)));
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
        model.facts.add(new Fact(each.kind(), each.id(), truth, knowable, ++delivered));
      }
      spool.clear();
      restarted = false;
    }

    // A real daemon is heard every minute. Here that would be most of the work.
    if (now() - model.heardAt > Times.DAY || random.nextInt(4) == 0) {
      daemon.beat(Heartbeat.newBuilder(), monitor("left", "S1"));
      idleAt = now();

      model.heardAt = now();
    }
  }

  private static MeasurementSet.Builder readings(boolean pass) {
    return pass ? gsdf(400) : gamma();
  }

  private String workstation() {
    return fleet
        .client
        .inventory()
        .saveWorkstation(FleetWorkstation.newBuilder().setName(name).setRoomId(room).build())
        .getId();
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
