package org.isolume.services.fleet.evidence;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.inventory.Relatives;
import org.isolume.services.fleet.inventory.WorkstationMoves;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.UsePolicy;
import org.jspecify.annotations.Nullable;

/**
 * The queries behind {@link Facts}, each of which is made once. It is used within one database call
 * that writes no history, on one thread.
 */
public final class EvidenceReader {
  private static final int MAX_OVERLAPPING_LUTS = 100;

  record Watch(long lastSeenAt, long longestDelay, long clockOffset) {}

  private record Stretch(long start, long end) {}

  private final Sql sql;
  private final @Nullable Stretch stretch;
  private final Map<List<String>, Optional<FleetMeter>> meters = new HashMap<>();
  private final Map<String, Watch> watches = new HashMap<>();
  private final Map<String, HistoryRecord> firsts = new HashMap<>();
  private final Map<String, ChainWindow> windows = new HashMap<>();
  private final Map<String, List<String>> displaysEverOn = new HashMap<>();
  private final Map<List<Object>, ChainReader> readers = new HashMap<>();
  private final Map<List<Object>, Configuration> configurations = new HashMap<>();
  private final Map<String, Relatives> relatives = new HashMap<>();
  private final Map<String, WorkstationMoves> moves = new HashMap<>();
  private final Map<String, List<HistoryRecord>> roomLight = new HashMap<>();
  private final Map<String, Boolean> fileCopies = new HashMap<>();
  private final Map<String, Long> metersRetiredAt = new HashMap<>();
  private final Map<String, List<HistoryRecord>> luts = new HashMap<>();

  /** Spares the shared judge's comparison of whole policies, which are here the same objects. */
  private final Map<List<Object>, JudgedTest> judged = new HashMap<>();

  private final Map<String, byte[]> results = new HashMap<>();

  private EvidenceReader(Sql sql, @Nullable Stretch stretch) {
    this.sql = sql;
    this.stretch = stretch;
  }

  /** For one moment, of which only the newest records are read. */
  public static EvidenceReader forOneMoment(Sql sql) {
    return new EvidenceReader(sql, null);
  }

  /** For many moments from one to another, of which each display's records are read at once. */
  public static EvidenceReader between(Sql sql, long start, long end) {
    return new EvidenceReader(sql, new Stretch(start, end));
  }

  /** Frees what was read about displays, before going on to others. */
  public void forgetDisplays() {
    Stream.of(
            watches,
            firsts,
            windows,
            displaysEverOn,
            readers,
            configurations,
            relatives,
            moves,
            luts,
            fileCopies,
            judged,
            results)
        .forEach(Map::clear);
  }

  /** A display's records that can begin to count in the stretch, void or not, oldest first. */
  public List<HistoryRecord> records(String displayId) {
    return window(displayId).records();
  }

  /** Reads the results of all a display's tests in the stretch at once, before each is judged. */
  public void readResults(String displayId) {
    results.clear();
    results.putAll(
        Contents.findAll(
            sql,
            records(displayId).stream()
                .filter(HistoryRecord::hasRun)
                .map(test -> test.getRun().getResultHash())
                .toList()));
  }

  public Optional<FleetMeter> meter(MeterIdentity identity) {
    return meters.computeIfAbsent(
        List.of(identity.getModel(), identity.getSerialNumber()),
        key -> Meters.find(sql, identity));
  }

  public List<String> displaysEverOn(String workstationId) {
    return workstationId.isEmpty()
        ? List.of()
        : displaysEverOn.computeIfAbsent(workstationId, id -> HistoryChain.displaysEverOn(sql, id));
  }

  Watch watch(String displayId) {
    return watches.computeIfAbsent(
        displayId,
        id ->
            sql.first(
                    row ->
                        new Watch(
                            row.getLong(1),
                            Math.max(row.getLong(2), RecordOrder.DAY_AFTER),
                            row.getLong(3)),
                    "select d.last_seen_at, d.longest_delay, w.clock_offset from display d left join workstation w on w.id = d.workstation_id where d.id = ?",
                    id)
                .orElseThrow(() -> RequestFields.notFound("display", id)));
  }

  ChainView chain(String displayId, long upTo) {
    return stretch != null && window(displayId).holds(upTo)
        ? window(displayId).upTo(upTo)
        : readers.computeIfAbsent(
            List.of(displayId, upTo), key -> new ChainReader(sql, displayId, upTo));
  }

  Configuration configuration(String displayId, long upTo) {
    List<HistoryRecord> edits =
        Lists.newArrayList(chain(displayId, upTo).newestFirst(RecordSeries.EDITS));
    return configurations.computeIfAbsent(
        List.of(displayId, edits.size()),
        key -> {
          edits.sort(Comparator.comparingLong(HistoryRecord::getPosition));
          // Readings that were imported are older than the display's first record.
          return Configuration.of(edits.isEmpty() ? List.of(first(displayId)) : edits);
        });
  }

  Relatives relatives(String displayId) {
    return relatives.computeIfAbsent(displayId, id -> Relatives.of(sql, Displays.get(sql, id)));
  }

  WorkstationMoves.Desk desk(String workstationId, long upTo) {
    return moves(workstationId).deskAt(upTo);
  }

  /** The readings that were made by hand in a room, and are not void. */
  List<HistoryRecord> lightInRoom(String roomId) {
    return roomId.isEmpty()
        ? List.of()
        : roomLight.computeIfAbsent(
            roomId,
            id ->
                HistoryChain.bySubject(sql, id, Kind.ROOM_LIGHT).stream()
                    .filter(record -> record.getVoidedBy() == 0)
                    .toList());
  }

  /**
   * The records on other chains that can change a display's state in the stretch: those of its
   * monitor, of its workstations' other displays, and of its rooms' light.
   */
  public List<HistoryRecord> recordsAround(String displayId) {
    Set<String> others = new TreeSet<>(relatives(displayId).merged());
    others.addAll(relatives(displayId).doubtful());
    List<HistoryRecord> found = new ArrayList<>();
    for (String workstationId : workstationsOf(displayId)) {
      others.addAll(displaysEverOn(workstationId));
      moves(workstationId).roomIds().forEach(room -> found.addAll(lightInRoom(room)));
    }
    others.remove(displayId);
    for (String id : others) {
      boolean neighbour =
          !relatives(displayId).merged().contains(id)
              && !relatives(displayId).doubtful().contains(id);
      records(id).stream()
          .filter(record -> !(neighbour && record.hasVisualTest()))
          .forEach(found::add);
    }
    return found;
  }

  /** When the workstations that a display has been on were moved to other rooms. */
  public List<Long> movesAround(String displayId) {
    return workstationsOf(displayId).stream().flatMap(id -> moves(id).times().stream()).toList();
  }

  JudgedTest judge(FleetRun run, UsePolicy policy, TestJudge.Lighting light) {
    return judged.computeIfAbsent(
        List.of(run.getResultHash(), run.getTargetValue(), policy, light),
        key -> sql.shared(TestJudge.class).judge(run, () -> result(run), policy, light));
  }

  private CheckResponse result(FleetRun run) {
    byte[] read = results.get(run.getResultHash());
    return Sql.parse(
        CheckResponse.parser(), read == null ? Contents.get(sql, run.getResultHash()) : read);
  }

  /** Whether a test is an earlier one's file, stored again under a later date. */
  boolean isFileCopy(HistoryRecord test, long upTo) {
    return FileCopies.mayBeCopy(test)
        && fileCopies.computeIfAbsent(
            test.getRun().getId(),
            id -> FileCopies.hasOriginal(sql, chain(test.getDisplayId(), upTo), test));
  }

  long retiredAt(FleetMeter meter) {
    return metersRetiredAt.computeIfAbsent(meter.getId(), id -> Meters.retiredAt(sql, id));
  }

  private List<String> workstationsOf(String displayId) {
    return configuration(displayId, Objects.requireNonNull(stretch).end()).edits().stream()
        .map(edit -> edit.getDisplay().getWorkstationId())
        .distinct()
        .toList();
  }

  private WorkstationMoves moves(String workstationId) {
    return moves.computeIfAbsent(workstationId, id -> WorkstationMoves.of(sql, id));
  }

  private HistoryRecord first(String displayId) {
    return firsts.computeIfAbsent(
        displayId,
        id -> HistoryChain.first(sql, id).orElseThrow(() -> RequestFields.notFound("display", id)));
  }

  /** The reports of the video LUT that may be the last before a test, newest first. */
  List<HistoryRecord> lutsBefore(HistoryRecord test) {
    boolean reported = RecordOrder.isFromDaemon(test);
    return luts.computeIfAbsent(
        test.getPosition() + " " + test.getDisplayId(),
        key ->
            sql.list(
                HistoryChain.RECORD,
                HistoryChain.newestQuery(Kind.LUT, " and seq < ?", MAX_OVERLAPPING_LUTS),
                test.getDisplayId(),
                reported ? RecordOrder.latest(test) : RecordOrder.earliest(test),
                reported ? test.getPosition() : Long.MAX_VALUE));
  }

  private ChainWindow window(String displayId) {
    Stretch asked = Objects.requireNonNull(stretch);
    return windows.computeIfAbsent(
        displayId, id -> new ChainWindow(sql, id, asked.start(), asked.end()));
  }
}
