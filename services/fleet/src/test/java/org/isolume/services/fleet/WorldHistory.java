package org.isolume.services.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.FieldMask;
import com.google.protobuf.util.Timestamps;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.isolume.services.fleet.WorldOracle.Heard;
import org.isolume.services.fleet.WorldOracle.HeardDesk;
import org.isolume.services.fleet.WorldOracle.HeardRoom;
import org.isolume.services.fleet.WorldOracle.Lux;
import org.isolume.services.fleet.WorldOracle.Purpose;
import org.isolume.services.fleet.WorldOracle.TrueCurve;
import org.isolume.v1.CellUse;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventBatch;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.Hello;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListMergesRequest;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MergeRecordsRequest;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.Room;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.UpdateDisplayRequest;
import org.isolume.v1.UpdateWorkstationRequest;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VoidRecordRequest;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.isolume.v1.WorkstationInfo;
import org.isolume.v1.WorkstationState;

/**
 * Two computers, their monitors, two rooms and the people who handle them, drawn from a seed.
 * Things change unseen. What somebody measures or reports is told to central QA and to the oracle
 * alike.
 */
final class WorldHistory {
  private static final List<Double> BACKLIGHTS = List.of(1.0, 1.0, 0.95, 0.78, 0.3);
  private static final List<Double> LUXES = List.of(10.0, 20.0, 20.0, 45.0, 400.0);
  private static final Map<TrueCurve, double[]> GRAYS = new ConcurrentHashMap<>();

  private static final class Panel {
    final Heard heard = new Heard();
    String serial;
    String model = "RX360";
    String recordId;
    TrueCurve curve = new TrueCurve(1, true);
    boolean uneven;
    boolean looksWrong;
    int width = 2048;
    int height = 1536;
    boolean switchedOff;
    MeasurementSet.Builder lastFile;
  }

  private static final class Place {
    final HeardRoom heard = new HeardRoom();
    String id;
    double lux = 20;
  }

  private final class Computer {
    final HeardDesk heard = new HeardDesk();
    final List<Panel> panels = new ArrayList<>();
    final List<EventBatch> kept = new ArrayList<>();
    String title;
    String host;
    String enrolledId;
    String recordId;
    Place room;
    boolean hasLightMeter;

    /** Null while it is off. */
    TestDaemon daemon;

    /** Starts the daemon if need be, which says what it sees and sends what central QA lacks. */
    void report() {
      boolean starting = daemon == null;
      if (starting) {
        daemon = new TestDaemon(server.channel(), server.clock, enrolledId);
        daemon.clockAhead = Duration.ZERO;
      }
      List<Panel> seen = panels.stream().filter(panel -> !panel.switchedOff).toList();
      Hello.Builder hello =
          Hello.newBuilder().setWorkstation(WorkstationInfo.newBuilder().setHostName(host));
      seen.forEach(
          panel ->
              hello.addDisplays(
                  TestDaemon.monitor(key(panel), panel.serial)
                      .setModel(panel.model)
                      .setManufacturer("ENC")
                      .setWidth(panel.width)
                      .setHeight(panel.height)));
      tick();
      daemon.send(
          DaemonMessage.newBuilder()
              .setHello(hello)
              .addAllDeliveredJournals(
                  starting
                      ? kept.stream().map(EventBatch::getJournalId).distinct().toList()
                      : List.of()));
      Welcome welcome = daemon.next(CentralMessage::hasWelcome).getWelcome();
      kept.stream()
          .filter(
              batch ->
                  batch.getEvents(0).getSequence()
                      > welcome.getStoredThroughOrDefault(batch.getJournalId(), Long.MAX_VALUE))
          .forEach(batch -> daemon.deliver(batch.toBuilder().clearClockSteps().build()));
      recordId = welcome.getWorkstationId();
      heard.heardAt = server.clock.millis();
      heard.connected = seen.stream().map(panel -> panel.heard).toList();
      for (Panel panel : seen) {
        welcome.getDisplaysList().stream()
            .filter(known -> known.getDisplayKey().equals(key(panel)))
            .forEach(known -> panel.recordId = known.getDisplayId());
        boolean arrived = panel.heard.on != heard;
        panel.heard.travelledSinceCurve |= arrived;
        panel.heard.travelledSinceEnds |= arrived;
        panel.heard.on = heard;
        panel.heard.pixels = panel.width * panel.height;
      }
      readLightMeter();
    }

    void readLightMeter() {
      if (hasLightMeter
          && daemon != null
          && heard.connected.stream().anyMatch(monitor -> !monitor.retired)) {
        send(
            WorkstationEvent.newBuilder()
                .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(room.lux)));
        heard.light = new Lux(room.lux, server.clock.millis());
      }
    }

    void send(WorkstationEvent.Builder event) {
      tick();
      kept.add(daemon.batch(event));
      daemon.deliver(kept.get(kept.size() - 1));
    }

    void switchOff() {
      if (daemon != null) {
        daemon.close();
        daemon = null;
      }
    }
  }

  final List<String> steps = new ArrayList<>();
  private final WorldServer server;
  private final Random random;
  private final String name;
  private final List<Place> rooms = List.of(new Place(), new Place());
  private final List<Computer> computers = new ArrayList<>();
  private int numbers;

  WorldHistory(WorldServer server, long seed) {
    this.server = server;
    random = new Random(new SplittableRandom(seed).nextLong());
    name = "H" + seed;
    for (Place room : rooms) {
      room.id =
          server
              .inventory()
              .saveRoom(Room.newBuilder().setSiteId("site").setName(next()).build())
              .getId();
    }
    for (int i = 0; i < 2; i++) {
      Computer computer = new Computer();
      computers.add(computer);
      computer.title = next();
      computer.host = computer.title + ".example.org";
      computer.room = any(rooms);
      computer.heard.room = computer.room.heard;
      computer.hasLightMeter = random.nextInt(5) == 0;
      computer.enrolledId =
          server
              .inventory()
              .saveWorkstation(
                  FleetWorkstation.newBuilder()
                      .setName(computer.title)
                      .addAeTitles(computer.title)
                      .setRoomId(computer.room.id)
                      .build())
              .getId();
      for (int k = i == 0 ? 2 : 1; k > 0; k--) {
        Panel panel = new Panel();
        panel.serial = UUID.nameUUIDFromBytes(next().getBytes(UTF_8)).toString().substring(24);
        computer.panels.add(panel);
        if (random.nextInt(5) == 0) {
          steps.add(panel.serial + " is entered by hand before its daemon is installed");
          server
              .inventory()
              .saveDisplay(
                  FleetDisplay.newBuilder()
                      .setName(next())
                      .setModel("RadiForce RX360")
                      .setSerialNumber(panel.serial.toUpperCase(Locale.ROOT))
                      .build());
        }
      }
      computer.report();
      for (Panel panel : computer.panels) {
        assign(panel, random.nextInt(4) == 0 ? any(List.of(Purpose.values())) : Purpose.DIAGNOSTIC);
        steps.add(
            panel.serial
                + " on "
                + computer.title
                + (computer.hasLightMeter ? " (light meter)" : "")
                + " is for "
                + panel.heard.purpose
                + ": "
                + testFully(computer, panel));
      }
    }
  }

  /** Lets something happen, and somebody perhaps measure it. */
  void step() {
    Computer computer = any(computers);
    String done = "is switched on";
    if (computer.daemon == null) {
      computer.report();
    } else {
      List<Panel> seen =
          computer.panels.stream()
              .filter(panel -> !panel.switchedOff && panel.serial.length() > 1)
              .toList();
      done =
          seen.isEmpty() || random.nextInt(4) == 0 ? handle(computer) : handle(computer, any(seen));
    }
    steps.add(computer.title + " " + done);
  }

  /** What happens between a backup and the loss of the database. Only daemons will remember it. */
  void stepThatIsLost() {
    for (Computer computer : computers) {
      for (Panel panel : computer.panels) {
        if (computer.daemon != null
            && !panel.switchedOff
            && panel.serial.length() > 1
            && random.nextInt(3) == 0) {
          steps.add(
              "after the backup, "
                  + panel.serial
                  + " "
                  + wear(panel)
                  + ": "
                  + testByDaemon(computer, panel));
        }
      }
    }
  }

  /** Stops the daemons, and returns what starts those again that were running. */
  Runnable interrupt() {
    List<Computer> running =
        computers.stream().filter(computer -> computer.daemon != null).toList();
    running.forEach(Computer::switchOff);
    return () -> running.forEach(Computer::report);
  }

  /**
   * Asks about each computer by its AE title, with and without a use, and about each monitor on it.
   */
  void ask(FleetWorldTest.Tally tally) {
    long now = server.clock.millis();
    for (Computer computer : computers) {
      for (Purpose purpose : Arrays.asList(null, any(List.of(Purpose.values())))) {
        WorkstationState state =
            server
                .fleet()
                .getWorkstationState(
                    GetWorkstationStateRequest.newBuilder()
                        .setAeTitle(computer.title)
                        .setUse(purpose == null ? "" : purpose.use())
                        .build());
        tally.add(
            this,
            computer.title + " for " + purpose,
            purpose != null,
            WorldOracle.mayRead(computer.heard, purpose, now),
            state.getMayRead(),
            state.getDisplaysList());
        for (Panel panel : purpose == null ? computer.panels : List.<Panel>of()) {
          state.getDisplaysList().stream()
              .filter(
                  display ->
                      display.getDisplay().getId().equals(panel.recordId)
                          && computer.heard.connected.contains(panel.heard))
              .forEach(
                  display ->
                      tally.add(
                          this,
                          panel.serial,
                          false,
                          WorldOracle.mayRead(
                              panel.heard, computer.heard, panel.heard.purpose, now),
                          display.getMayRead(),
                          List.of(display)));
        }
      }
    }
  }

  @Override
  public String toString() {
    return name + "\n  " + String.join("\n  ", steps);
  }

  private String handle(Computer computer) {
    switch (random.nextInt(6)) {
      case 0, 1 -> {
        return reimage(computer);
      }
      case 2, 3 -> {
        computer.room = rooms.get(1 - rooms.indexOf(computer.room));
        tick();
        server
            .inventory()
            .updateWorkstation(
                UpdateWorkstationRequest.newBuilder()
                    .setWorkstationId(computer.recordId)
                    .setWorkstation(FleetWorkstation.newBuilder().setRoomId(computer.room.id))
                    .setUpdateMask(FieldMask.newBuilder().addPaths("room_id"))
                    .build());
        computer.heard.room = computer.room.heard;
        computer.heard.light = null;
        computer.readLightMeter();
        return "is moved to room " + rooms.indexOf(computer.room);
      }
      default -> {
        Panel lid =
            computer.panels.stream()
                .filter(panel -> panel.switchedOff || panel.serial.length() == 1)
                .findFirst()
                .orElse(null);
        if (lid == null) {
          lid = new Panel();
          lid.serial = "1";
          lid.model = "Laptop";
          computer.panels.add(lid);
          computer.report();
        }
        lid.switchedOff = !lid.switchedOff;
        computer.report();
        return (lid.switchedOff ? "no longer sees " : "sees ") + lid.serial;
      }
    }
  }

  private String handle(Computer computer, Panel panel) {
    Heard heard = panel.heard;
    return panel.serial
        + " "
        + switch (random.nextInt(26)) {
          case 0, 1, 2 -> testFully(computer, panel);
          case 3, 4, 5 -> wear(panel) + ": " + testInPart(computer, panel);
          case 6, 7 -> wear(panel) + ": " + testFully(computer, panel);
          case 8 -> {
            panel.curve = new TrueCurve(1, true);
            panel.uneven = false;
            panel.looksWrong = false;
            yield "is repaired: "
                + (random.nextBoolean() ? testFully(computer, panel) : testInPart(computer, panel));
          }
          case 9 -> testInPart(computer, panel);
          case 10, 11, 12 -> {
            computer.room.lux = any(LUXES);
            computers.forEach(Computer::readLightMeter);
            yield "has "
                + computer.room.lux
                + " lux: "
                + (random.nextBoolean()
                    ? measureLight(computer, panel)
                    : testByHand(computer, panel, true));
          }
          case 13, 14, 15 -> move(computer, panel);
          case 16 -> {
            assign(panel, any(List.of(Purpose.values())));
            yield "is now for " + heard.purpose;
          }
          case 17 -> {
            heard.reflection = any(List.of(0.003, 0.005, 0.03));
            edit(
                panel,
                "reflection_coefficient",
                FleetDisplay.newBuilder().setReflectionCoefficient(heard.reflection));
            yield "is found to reflect " + heard.reflection;
          }
          case 18 -> {
            heard.retired = !heard.retired;
            edit(panel, "retired", FleetDisplay.newBuilder().setRetired(heard.retired));
            heard.handledSinceCurve |= !heard.retired;
            computer.readLightMeter();
            yield heard.retired ? "is retired, and left plugged in" : "is in use again";
          }
          case 19 -> {
            heard.faulty = !heard.faulty;
            edit(
                panel,
                "reported_fault",
                FleetDisplay.newBuilder().setReportedFault(heard.faulty ? "Flickers" : ""));
            heard.handledSinceCurve |= !heard.faulty;
            yield heard.faulty ? "is reported to flicker" : "no longer flickers";
          }
          case 20 -> {
            int width = panel.width;
            boolean turned = random.nextBoolean();
            panel.width = turned ? panel.height : 1024 + 2048 - Math.max(width, panel.height);
            panel.height = turned ? width : panel.width * 3 / 4;
            computer.report();
            yield "is set to " + panel.width + " by " + panel.height;
          }
          case 21, 22 -> mistype(panel);
          case 23 -> {
            if (panel.lastFile != null) {
              record(panel, panel.lastFile);
            }
            yield "has its last file imported again, with today's date";
          }
          case 24 -> {
            panel.switchedOff = true;
            computer.report();
            yield "is switched off";
          }
          default -> answerOffers();
        };
  }

  private String wear(Panel panel) {
    switch (random.nextInt(5)) {
      case 0 -> panel.curve = new TrueCurve(panel.curve.backlight(), false);
      case 1 -> panel.uneven = true;
      case 2 -> panel.looksWrong = true;
      default -> panel.curve = new TrueCurve(any(BACKLIGHTS), panel.curve.calibrated());
    }
    return "wears to "
        + panel.curve
        + (panel.uneven ? ", uneven" : "")
        + (panel.looksWrong ? ", streaked" : "");
  }

  private String testFully(Computer computer, Panel panel) {
    return random.nextBoolean()
        ? testByDaemon(computer, panel)
        : testByHand(computer, panel, random.nextBoolean());
  }

  private String testByDaemon(Computer computer, Panel panel) {
    computer.send(
        TestDaemon.finished(next(), grays(panel, IntStream.rangeClosed(0, 17)))
            .setDisplayKey(key(panel)));
    hearCurve(computer, panel);
    return "its daemon tests it";
  }

  private String testByHand(Computer computer, Panel panel, boolean withLight) {
    MeasurementSet.Builder readings = grays(panel, IntStream.rangeClosed(0, 17));
    if (withLight) {
      readings
          .getAmbientBuilder()
          .setIlluminanceLux(computer.room.lux)
          .setReflectionCoefficient(panel.heard.reflection);
    }
    // A file is told from another by its readings, and a meter never gives all the same twice.
    if (panel.lastFile == null) {
      readings.getReadingsBuilder(9).setLuminance(readings.getReadings(9).getLuminance() + 0.001);
      panel.lastFile = readings.addCells(CellUse.newBuilder().setCells("A1:B18"));
    }
    record(panel, readings);
    hearCurve(computer, panel);
    if (withLight) {
      computer.heard.light = new Lux(computer.room.lux, server.clock.millis());
    }
    return withLight
        ? "tested by hand in " + computer.room.lux + " lux"
        : "tested by hand, with the light left blank";
  }

  private String testInPart(Computer computer, Panel panel) {
    int choice = random.nextInt(3);
    if (choice == 0) {
      record(panel, grays(panel, IntStream.of(0, 3, 7, 10, 14, 17)));
      hearEnds(computer, panel);
      return "six grays are checked";
    }
    if (choice == 1) {
      MeasurementSet.Builder spots = MeasurementSet.newBuilder();
      IntStream.rangeClosed(1, 9)
          .forEach(
              spot ->
                  spots
                      .addUniformityBuilder()
                      .setSpotValue(spot)
                      .setDrive(TestFleet.gray(0.8))
                      .setLuminance(panel.uneven && spot == 1 ? 80 : 150));
      record(panel, spots);
      panel.heard.uneven = panel.uneven;
      return "its uniformity is measured";
    }
    VisualTestGuide guide =
        server.history().listVisualTests(ListVisualTestsRequest.getDefaultInstance()).getTests(0);
    RecordVisualTestRequest.Builder answers =
        RecordVisualTestRequest.newBuilder().setDisplayId(panel.recordId).setTest(guide.getId());
    guide
        .getQuestionsList()
        .forEach(question -> answers.putAnswers(question.getId(), !panel.looksWrong));
    tick();
    server.history().recordVisualTest(answers.build());
    panel.heard.looksWrong = panel.looksWrong;
    return "it is looked at";
  }

  private String measureLight(Computer computer, Panel panel) {
    boolean wholeRoom = random.nextBoolean();
    tick();
    server
        .history()
        .recordRoomLight(
            RecordRoomLightRequest.newBuilder()
                .setDisplayId(panel.recordId)
                .setIlluminanceLux(computer.room.lux)
                .setWholeRoom(wholeRoom)
                .build());
    Lux light = new Lux(computer.room.lux, server.clock.millis());
    if (wholeRoom) {
      computer.room.heard.light = light;
    } else {
      computer.heard.light = light;
      computer.room.heard.atDesks.add(light.value());
    }
    return wholeRoom ? "measured for room " + rooms.indexOf(computer.room) : "measured at its desk";
  }

  /**
   * Moves a monitor to the other computer, or swaps it with one there. The first may be off
   * meanwhile.
   */
  private String move(Computer from, Panel panel) {
    Computer to = computers.get(1 - computers.indexOf(from));
    Panel swapped =
        random.nextInt(3) > 0
            ? null
            : to.panels.stream()
                .filter(
                    other ->
                        other.serial.length() > 1
                            && !other.switchedOff
                            && !other.heard.retired
                            && !other.heard.faulty)
                .findFirst()
                .orElse(null);
    if (panel.heard.retired || panel.heard.faulty) {
      return "stays where it is";
    }
    boolean off = swapped == null && random.nextBoolean();
    from.panels.remove(panel);
    to.panels.add(panel);
    if (swapped != null) {
      to.panels.remove(swapped);
      from.panels.add(swapped);
    }
    if (off) {
      from.switchOff();
    } else {
      from.report();
    }
    to.report();
    for (Panel moved : swapped == null ? List.of(panel) : List.of(panel, swapped)) {
      // Whoever installs it enters what they know of it.
      assign(moved, moved.heard.purpose);
    }
    return "is "
        + (swapped == null ? "moved to " : "swapped with " + swapped.serial + " of ")
        + to.title
        + (off ? " while its own is off" : "")
        + (random.nextInt(4) > 0 ? ": " + testFully(to, panel) : "");
  }

  /**
   * Enrols it anew with the code for all computers. Under another name, somebody merges the
   * records.
   */
  private String reimage(Computer computer) {
    if (computer.panels.stream()
        .noneMatch(panel -> panel.serial.length() > 1 && !panel.switchedOff)) {
      return "is left alone";
    }
    boolean renamed = random.nextInt(3) == 0;
    String before = computer.recordId;
    computer.switchOff();
    computer.kept.clear();
    computer.host = renamed ? next() : computer.host.replaceFirst("\\..*", "");
    tick();
    computer.enrolledId =
        server
            .inventory()
            .saveWorkstation(FleetWorkstation.newBuilder().setName(computer.host).build())
            .getId();
    computer.report();
    if (renamed) {
      computer.switchOff();
      tick();
      ifImplemented(
          () ->
              server
                  .inventory()
                  .mergeRecords(
                      MergeRecordsRequest.newBuilder()
                          .addWorkstationIds(before)
                          .addWorkstationIds(computer.recordId)
                          .build()));
      computer.report();
    }
    return "is re-imaged" + (renamed ? " under another name, and merged" : "");
  }

  /** Makes a mistake and puts it right, or makes an edit that changes nothing in the world. */
  private String mistype(Panel panel) {
    switch (random.nextInt(3)) {
      case 0 -> {
        edit(panel, "manufacturer", FleetDisplay.newBuilder().setManufacturer("EIZO Corporation"));
        edit(panel, "model", FleetDisplay.newBuilder().setModel("RadiForce RX360"));
        return "has its maker's and its model's names tidied";
      }
      case 1 -> {
        edit(panel, "serial_number", FleetDisplay.newBuilder().setSerialNumber(panel.serial + "0"));
        edit(panel, "serial_number", FleetDisplay.newBuilder().setSerialNumber(panel.serial));
        return "has its serial number mistyped and put right";
      }
      default -> {
        tick();
        HistoryRecord wrong =
            server
                .history()
                .recordRoomLight(
                    RecordRoomLightRequest.newBuilder()
                        .setDisplayId(panel.recordId)
                        .setIlluminanceLux(any(List.of(2.0, 2000.0)))
                        .setWholeRoom(true)
                        .build());
        server
            .history()
            .voidRecord(
                VoidRecordRequest.newBuilder()
                    .setDisplayId(panel.recordId)
                    .setPosition(wrong.getPosition())
                    .setReason("Mistyped")
                    .build());
        return "has its room's light mistyped and voided";
      }
    }
  }

  /** Somebody who knows the monitors merges the records of each, where that is offered. */
  private String answerOffers() {
    for (Computer computer : computers) {
      ifImplemented(
          () ->
              server
                  .inventory()
                  .listMerges(
                      ListMergesRequest.newBuilder().setWorkstationId(computer.recordId).build())
                  .getMergesList()
                  .stream()
                  .filter(
                      offer ->
                          offer.getStatus() == RecordMerge.Status.OFFERED
                              && offer.getDisplaysCount() > 0)
                  .limit(1)
                  .forEach(
                      offer -> {
                        tick();
                        List<String> ids =
                            offer.getDisplaysList().stream().map(FleetDisplay::getId).toList();
                        String kept =
                            server
                                .inventory()
                                .mergeRecords(
                                    MergeRecordsRequest.newBuilder().addAllDisplayIds(ids).build())
                                .getDisplays(0)
                                .getId();
                        computers.stream()
                            .flatMap(each -> each.panels.stream())
                            .filter(panel -> ids.contains(panel.recordId))
                            .forEach(panel -> panel.recordId = kept);
                      }));
    }
    return "prompts somebody to answer the offers to merge";
  }

  private void assign(Panel panel, Purpose purpose) {
    tick();
    server
        .inventory()
        .updateDisplay(
            UpdateDisplayRequest.newBuilder()
                .setDisplayId(panel.recordId)
                .setDisplay(
                    FleetDisplay.newBuilder()
                        .setUse(purpose.use())
                        .setReflectionCoefficient(panel.heard.reflection))
                .setUpdateMask(
                    FieldMask.newBuilder().addPaths("use").addPaths("reflection_coefficient"))
                .build());
    panel.heard.purpose = purpose;
    panel.heard.assigned = true;
  }

  private void edit(Panel panel, String field, FleetDisplay.Builder value) {
    tick();
    server
        .inventory()
        .updateDisplay(
            UpdateDisplayRequest.newBuilder()
                .setDisplayId(panel.recordId)
                .setDisplay(value)
                .setUpdateMask(FieldMask.newBuilder().addPaths(field))
                .build());
  }

  private void record(Panel panel, MeasurementSet.Builder readings) {
    tick();
    server
        .history()
        .recordRun(
            RecordRunRequest.newBuilder()
                .setDisplayId(panel.recordId)
                .setMeasuredAt(Timestamps.fromMillis(server.clock.millis()))
                .setInput(ReadingsInput.newBuilder().setMeasurements(readings))
                .build());
  }

  private void hearCurve(Computer computer, Panel panel) {
    Heard heard = panel.heard;
    hearEnds(computer, panel);
    heard.curve = panel.curve;
    heard.curveOn = computer.heard;
    heard.curveAt = server.clock.millis();
    heard.pixelsAtCurve = heard.pixels;
    heard.travelledSinceCurve = false;
    heard.handledSinceCurve = false;
  }

  private static void hearEnds(Computer computer, Panel panel) {
    panel.heard.ends = panel.curve;
    panel.heard.endsOn = computer.heard;
    panel.heard.travelledSinceEnds = false;
  }

  private static MeasurementSet.Builder grays(Panel panel, IntStream steps) {
    double[] all =
        GRAYS.computeIfAbsent(
            panel.curve,
            curve -> IntStream.rangeClosed(0, 17).mapToDouble(curve::emitted).toArray());
    MeasurementSet.Builder set = MeasurementSet.newBuilder();
    steps.forEach(
        step ->
            set.addReadingsBuilder().setDrive(TestFleet.gray(step / 17.0)).setLuminance(all[step]));
    return set;
  }

  /** A release may lack the call. */
  private static void ifImplemented(Runnable call) {
    try {
      call.run();
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.UNIMPLEMENTED) {
        throw e;
      }
    }
  }

  private static String key(Panel panel) {
    return "K" + panel.serial;
  }

  private void tick() {
    server.clock.advance(Duration.ofMillis(20_003));
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String next() {
    return name + "-" + ++numbers;
  }
}
