package org.isolume.services.fleet.evidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.WorkstationMoves;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.jspecify.annotations.Nullable;

/**
 * The light that falls on one display: the last readings at its desk, or for its whole room.
 *
 * <p>A desk is a workstation for as long as it stays in one room. Its readings are those by hand,
 * by a daemon's meter, or with an imported test, on the chain of any display while that stood
 * there. The light that a daemon states with a test may only be a setting, so it must be tolerated
 * and replaces no reading. So it is with readings at other desks of the room, where this desk has
 * none.
 */
public final class DeskLight {
  /**
   * One statement of the light.
   *
   * @param lux null if it was given as reflected luminance, and the screen's reflection is unknown
   * @param reflected on this display, in cd/m²; null if it was given in lux, and the same is
   *     unknown
   * @param measured it was measured at this desk or for the whole room
   */
  public record Level(
      HistoryRecord record, @Nullable Double lux, @Nullable Double reflected, boolean measured) {}

  private final EvidenceReader evidence;
  private final Configuration own;
  private final long upTo;
  private final @Nullable Double reflection;
  private final WorkstationMoves.Desk desk;
  private final List<Level> found = new ArrayList<>();
  private final List<HistoryRecord> faults = new ArrayList<>();

  /** Nothing that is certainly before both of these moments can stand. */
  private long luxKnownAt = Long.MIN_VALUE;

  private long reflectedKnownAt = Long.MIN_VALUE;
  private final List<Level> inLux;
  private final List<Level> asReflected;

  DeskLight(EvidenceReader evidence, Configuration own, MonitorHistory history, long upTo) {
    this.evidence = evidence;
    this.own = own;
    this.upTo = upTo;
    reflection = reflection(own.display(), history);
    String workstationId = own.display().getWorkstationId();
    desk = evidence.desk(workstationId, upTo);
    Set<String> displays = new LinkedHashSet<>(List.of(own.display().getId()));
    displays.addAll(history.relatives().merged());
    displays.addAll(evidence.displaysEverOn(workstationId));
    List<HistoryRecord> inRoom =
        evidence.lightInRoom(desk.roomId()).stream().filter(this::hasHappened).toList();
    inRoom.stream()
        .filter(record -> record.getRoomLight().getWholeRoom())
        .forEach(record -> add(reading(record, true)));
    for (String id : displays) {
      Configuration configuration = evidence.configuration(id, upTo);
      boolean same = id.equals(own.display().getId()) || history.relatives().merged().contains(id);
      List<Configuration.Stay> stays = configuration.staysOn(workstationId);
      for (int i = 0; i < stays.size(); i++) {
        readChain(configuration, stays.get(i), same, i == 0);
      }
    }
    if (found.stream().noneMatch(Level::measured)) {
      inRoom.stream()
          .filter(
              record ->
                  inRoom.stream().noneMatch(later -> RecordOrder.isCertainlyAfter(later, record)))
          .forEach(record -> add(reading(record, false)));
    }
    inLux = standing(level -> level.lux() != null, luxKnownAt);
    asReflected = standing(level -> level.reflected() != null, reflectedKnownAt);
  }

  /**
   * The screen's reflection coefficient: the display's own, or else that of its last test with one.
   */
  public Optional<Double> reflection() {
    return Optional.ofNullable(reflection);
  }

  /** The statements in lux that no reading is certainly later than. All must be tolerated. */
  public List<Level> inLux() {
    return inLux;
  }

  /** The same of those that are known as reflected luminance on this display. */
  public List<Level> asReflected() {
    return asReflected;
  }

  /** When the light was last measured at this desk, certainly since the desk came to its room. */
  public Optional<Long> measuredAt() {
    return Stream.concat(inLux.stream(), asReflected.stream())
        .filter(
            level ->
                level.measured()
                    && (level.record().getRoomLight().getWholeRoom()
                        || RecordOrder.earliest(level.record()) >= desk.since()))
        .map(level -> HistoryChain.time(level.record()))
        .max(Comparator.naturalOrder());
  }

  /** When its workstation came to this room, if it came from another and no light is known here. */
  public Optional<Long> movedUnmeasuredAt() {
    return desk.since() > Long.MIN_VALUE && found.isEmpty()
        ? Optional.of(desk.since())
        : Optional.empty();
  }

  /** The fault of the desk's light meter, unless a reading is certainly later. */
  public Optional<HistoryRecord> stoppedMeter() {
    return faults.stream()
        .filter(
            fault ->
                found.stream()
                    .noneMatch(
                        level ->
                            level.measured()
                                && RecordOrder.isCertainlyAfter(level.record(), fault)))
        .findFirst();
  }

  /** The reflected light that a test was made in, by today's reflection coefficient. */
  @Nullable Double reflectedIn(HistoryRecord test) {
    FleetRun run = test.getRun();
    Double lux = statedLux(run);
    if (!run.hasAmbient()) {
      return lux == null || reflection == null ? null : lux * reflection;
    }
    // What a person has measured with a test since the display's was set is the newer fact.
    boolean replaced =
        own.display().hasReflectionCoefficient()
            && own.display().getReflectionCoefficient()
                != run.getAmbient().getReflectionCoefficient()
            && (Facts.isDaemons(run)
                || own.reflectionSetAt() >= Times.millis(test.getRecordedAt()));
    return lux != null && replaced
        ? lux * own.display().getReflectionCoefficient()
        : storedReflected(run);
  }

  static double storedReflected(FleetRun run) {
    Ambient ambient = run.getAmbient();
    return ambient.hasReflectedLuminance()
        ? ambient.getReflectedLuminance()
        : ambient.getIlluminanceLux() * ambient.getReflectionCoefficient();
  }

  private void readChain(
      Configuration display, Configuration.Stay stay, boolean same, boolean newestStay) {
    String id = display.display().getId();
    long start = Math.max(stay.start(), desk.since());
    long delay = evidence.watch(id).longestDelay();
    ChainView chain = evidence.chain(id, Math.min(upTo, stay.end()));
    boolean settingFound = !same || !newestStay;
    for (RecordSeries series : List.of(RecordSeries.ROOM_LIGHT, RecordSeries.RUNS)) {
      for (Iterator<HistoryRecord> records = chain.newestFirst(series); records.hasNext(); ) {
        HistoryRecord record = records.next();
        long known =
            series == RecordSeries.ROOM_LIGHT ? luxKnownAt : Math.min(luxKnownAt, reflectedKnownAt);
        if (HistoryChain.time(record) + delay < Math.max(start, known)) {
          break;
        }
        FleetRun run = record.getRun();
        boolean setting = Facts.isDaemons(run);
        if ((record.hasRun()
                && ((setting && settingFound) || !(run.hasAmbient() || run.hasStatedLux())))
            || !hasHappened(record)
            || RecordOrder.latest(record) < start
            || RecordOrder.earliest(record) > stay.end()) {
          continue;
        }
        if (record.hasRun()) {
          settingFound |= setting;
          add(withTest(record, display.display(), same));
        } else if (!record.getRoomLight().getFault().isEmpty()) {
          faults.add(record);
        } else if (!record.getRoomLight().getWholeRoom()) {
          add(reading(record, true));
          // A daemon's reading holds until its next.
          if (RecordOrder.isFromDaemon(record)) {
            break;
          }
        }
      }
    }
  }

  private Level reading(HistoryRecord record, boolean measured) {
    double lux = record.getRoomLight().getIlluminanceLux();
    return new Level(record, lux, reflection == null ? null : lux * reflection, measured);
  }

  private Level withTest(HistoryRecord test, FleetDisplay tested, boolean same) {
    FleetRun run = test.getRun();
    Double lux = statedLux(run);
    if (lux == null && tested.hasReflectionCoefficient()) {
      lux = storedReflected(run) / tested.getReflectionCoefficient();
    } else if (lux == null && same && reflection != null) {
      lux = storedReflected(run) / reflection;
    }
    Double here = lux == null || reflection == null ? null : lux * reflection;
    // A file without a date of its own may be older than any reading.
    boolean dated = !run.getUndated() && !evidence.isFileCopy(test, upTo);
    return new Level(test, lux, same ? reflectedIn(test) : here, !Facts.isDaemons(run) && dated);
  }

  private void add(Level level) {
    found.add(level);
    if (level.measured() && level.lux() != null) {
      luxKnownAt = Math.max(luxKnownAt, RecordOrder.earliest(level.record()));
    }
    if (level.measured() && level.reflected() != null) {
      reflectedKnownAt = Math.max(reflectedKnownAt, RecordOrder.earliest(level.record()));
    }
  }

  private List<Level> standing(Predicate<Level> usable, long knownAt) {
    List<Level> recent =
        found.stream()
            .filter(usable)
            .filter(
                level ->
                    RecordOrder.latest(level.record()) >= knownAt
                        || RecordOrder.isFromDaemon(level.record()))
            .toList();
    List<Level> standing =
        recent.stream()
            .filter(
                level ->
                    recent.stream()
                        .noneMatch(
                            later ->
                                later.measured()
                                    && RecordOrder.isCertainlyAfter(
                                        later.record(), level.record())))
            .toList();
    return standing.isEmpty() ? recent : standing;
  }

  private boolean hasHappened(HistoryRecord record) {
    return (RecordOrder.isDated(record) ? RecordOrder.earliest(record) : HistoryChain.time(record))
        <= upTo;
  }

  private static @Nullable Double statedLux(FleetRun run) {
    Ambient ambient = run.getAmbient();
    if (ambient.getReflectionCoefficient() > 0) {
      return storedReflected(run) / ambient.getReflectionCoefficient();
    }
    return run.hasStatedLux() ? run.getStatedLux() : null;
  }

  private static @Nullable Double reflection(FleetDisplay display, MonitorHistory history) {
    if (display.hasReflectionCoefficient()) {
      return display.getReflectionCoefficient();
    }
    for (HistoryRecord test : history.allTests(RecordSeries.RUNS)) {
      if (test.getRun().getAmbient().getReflectionCoefficient() > 0 && history.isOwn(test)) {
        return test.getRun().getAmbient().getReflectionCoefficient();
      }
    }
    return null;
  }
}
