package org.isolume.services.fleet.inventory;

import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.chain.Voidings;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayConnection;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.RecordMerge;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VoidRecordRequest;

/**
 * Makes one record of two that are one monitor, and parts them again. No chain is rewritten: the
 * older record takes the newer one's place, the newer is retired, and the older's state reads both
 * chains.
 */
public final class DisplayMerges {
  /** A daemon that saw a monitor this long after another did was looking at another monitor. */
  private static final long OVERLAP = 120_000;

  private DisplayMerges() {}

  /** The other records in use or retired that have a display's serial number today, undecided. */
  public static List<FleetDisplay> twins(Sql sql, FleetDisplay display) {
    return Relatives.of(sql, display).twins().stream()
        .map(id -> Displays.get(sql, id))
        .filter(
            twin ->
                twin.getMergedInto().isEmpty()
                    && Serials.areSame(twin.getSerialNumber(), display.getSerialNumber()))
        .toList();
  }

  /**
   * The record of a monitor that has arrived at a workstation, if it is certain: just one has its
   * serial number and its model, and no daemon can still be seeing that one.
   */
  public static Optional<FleetDisplay> recognize(Sql sql, FleetDisplay arrived) {
    List<FleetDisplay> twins = twins(sql, arrived);
    return Optional.of(twins)
        .filter(found -> found.size() == 1)
        .map(found -> found.get(0))
        .filter(twin -> canBeOne(twin, arrived) && (twin.getKey().isEmpty() || isGone(sql, twin)));
  }

  /** Moves a monitor's record to where it has arrived. */
  public static void follow(Sql sql, FleetDisplay known, FleetDisplay arrived) {
    HistoryChain.lock(sql, known.getId());
    FleetDisplay before = Displays.get(sql, known.getId());
    Displays.stopWatching(sql, known.getId());
    Displays.store(sql, before, inPlaceOf(sql, before, arrived).build(), sql.now());
    Workstations.incrementGeneration(sql, before.getWorkstationId());
  }

  /** Makes the other records with a display's serial number unknown, since it has turned up. */
  public static void doubtTwins(Sql sql, FleetDisplay display) {
    String place =
        display.getWorkstationId().isEmpty()
            ? display.getName()
            : Workstations.get(sql, display.getWorkstationId()).getName();
    for (FleetDisplay twin : display.getRetired() ? List.<FleetDisplay>of() : twins(sql, display)) {
      // One daemon tells two monitors with one serial number apart by their connectors.
      boolean beside =
          !twin.getKey().isEmpty() && twin.getWorkstationId().equals(display.getWorkstationId());
      if (!twin.getRetired() && !beside && !isGone(sql, twin)) {
        recordConnection(
            sql,
            twin.getId(),
            DisplayConnection.newBuilder().setSeenOn(place).setSeenAs(display.getId()));
      }
    }
  }

  /**
   * Merges a display that its daemon misses with the one that has turned up since, if no daemon saw
   * the two at once.
   */
  public static void mergeIfMoved(Sql sql, FleetDisplay gone) {
    List<FleetDisplay> twins = twins(sql, gone);
    if (twins.size() == 1
        && canBeOne(gone, twins.get(0))
        && isWatched(sql, twins.get(0))
        && Displays.lastSeenAt(sql, gone.getId()) <= addedAt(sql, twins.get(0)) + OVERLAP
        && addedAt(sql, gone) < addedAt(sql, twins.get(0))) {
      decide(sql, List.of(gone.getId(), twins.get(0).getId()), true);
    }
  }

  /** Records that two displays are one monitor, or that they are two. */
  static RecordMerge decide(Sql sql, List<String> ids, boolean same) {
    ids.stream().sorted().forEach(id -> HistoryChain.lock(sql, Displays.get(sql, id).getId()));
    Optional<RecordMerge> earlier = MergeDecisions.between(sql, MergeDecisions.DISPLAY, ids);
    if (earlier
        .filter(merge -> (merge.getStatus() == RecordMerge.Status.MERGED) == same)
        .isPresent()) {
      return earlier.get();
    }
    RecordMerge.Builder pair =
        pair(sql, Displays.get(sql, ids.get(0)), Displays.get(sql, ids.get(1)));
    for (FleetDisplay display : pair.getDisplaysList()) {
      if (!display.getMergedInto().isEmpty()) {
        throw RequestFields.cannot(
            Text.quote(display.getName())
                + " has been merged into another display. Undo that first.");
      }
    }
    RecordMerge decision =
        MergeDecisions.store(
            sql, pair, same ? RecordMerge.Status.MERGED : RecordMerge.Status.DIFFERENT);
    if (same) {
      merge(
          sql,
          Displays.get(sql, pair.getDisplays(0).getId()),
          Displays.get(sql, pair.getDisplays(1).getId()));
    }
    ids.forEach(id -> Staleness.ofDisplay(sql, id));
    return decision;
  }

  static RecordMerge undo(Sql sql, List<String> ids) {
    ids.stream().sorted().forEach(id -> HistoryChain.lock(sql, Displays.get(sql, id).getId()));
    RecordMerge merge = MergeDecisions.merged(sql, MergeDecisions.DISPLAY, ids);
    FleetDisplay kept = merge.getDisplays(0);
    FleetDisplay other = merge.getDisplays(1);
    FleetDisplay joined = Displays.get(sql, kept.getId());
    if (!joined.getMergedInto().isEmpty()) {
      throw RequestFields.cannot(
          Text.quote(kept.getName())
              + " has since been merged into another display. Undo that first.");
    }
    boolean changedSince =
        HistoryChain.all(
                sql, kept.getId(), Kind.CALIBRATION, Kind.SETTINGS_CHANGE, Kind.OTHER_RUN, Kind.LUT)
            .stream()
            .anyMatch(
                record ->
                    record.getPosition() > kept.getVersion()
                        && record.getLut().getState() != VideoLutState.VIDEO_LUT_STATE_LOADED
                        && record.getLut().getState()
                            != VideoLutState.VIDEO_LUT_STATE_UNCALIBRATED);
    long lastSeen = Displays.lastSeenAt(sql, kept.getId());
    RecordMerge undone = MergeDecisions.store(sql, merge.toBuilder(), RecordMerge.Status.DIFFERENT);
    restore(sql, kept, true);
    // If its table or its settings have changed meanwhile, its time in retirement ends its pass.
    restore(sql, other, !changedSince);
    for (FleetDisplay display : merge.getDisplaysList()) {
      Displays.setLastSeenAt(sql, display.getId(), display.getKey().isEmpty() ? 0 : lastSeen);
      boolean inPlace =
          display.getKey().equals(joined.getKey())
              && display.getWorkstationId().equals(joined.getWorkstationId());
      if (!display.getKey().isEmpty() && !inPlace) {
        // Its daemon says otherwise within a minute, if it sees it.
        recordConnection(sql, display.getId(), DisplayConnection.newBuilder());
      }
      Staleness.ofDisplay(sql, display.getId());
      Workstations.incrementGeneration(sql, display.getWorkstationId());
    }
    return undone;
  }

  /** Two displays with their versions, the older record first. */
  static RecordMerge.Builder pair(Sql sql, FleetDisplay one, FleetDisplay other) {
    RecordMerge.Builder pair = RecordMerge.newBuilder();
    Stream.of(one, other)
        .sorted(
            Comparator.comparingLong((FleetDisplay display) -> addedAt(sql, display))
                .thenComparing(display -> !display.getKey().isEmpty()))
        .forEach(
            display ->
                pair.addDisplays(
                    display.toBuilder()
                        .setVersion(HistoryChain.lastPosition(sql, display.getId()))));
    return pair.setReason(
        Serials.isReal(one.getSerialNumber())
                && Serials.areSame(one.getSerialNumber(), other.getSerialNumber())
            ? "Both have the serial number " + Text.quote(one.getSerialNumber()) + "."
            : "They have no serial number in common.");
  }

  static void recordConnection(Sql sql, String displayId, DisplayConnection.Builder connection) {
    long last =
        HistoryChain.newest(sql, displayId, Kind.CONNECTION, Times.NEVER)
            .map(HistoryChain::time)
            .orElse(0L);
    HistoryChain.append(
        sql,
        HistoryChain.about(displayId, Kind.CONNECTION, Math.max(last, sql.now()))
            .setConnection(connection));
  }

  /** Whether its own daemon has missed it since it came to its workstation, or is retired. */
  static boolean isGone(Sql sql, FleetDisplay display) {
    return !display.getKey().isEmpty()
        && (isOnRetiredWorkstation(sql, display)
            || HistoryChain.newest(sql, display.getId(), Kind.CONNECTION, Times.NEVER)
                .filter(
                    last ->
                        !last.getConnection().getConnected()
                            && last.getConnection().getSeenOn().isEmpty())
                .isPresent());
  }

  private static void merge(Sql sql, FleetDisplay kept, FleetDisplay other) {
    if (kept.getEmulated() && !other.getEmulated()) {
      throw RequestFields.cannot(
          Text.quote(kept.getName()) + " is emulated, and cannot stand for a real display.");
    }
    boolean staysPut =
        isWatched(sql, kept)
            && (!isWatched(sql, other)
                || Displays.lastSeenAt(sql, kept.getId())
                    > Displays.lastSeenAt(sql, other.getId()) + OVERLAP);
    FleetDisplay live = staysPut || other.getWorkstationId().isEmpty() ? kept : other;
    FleetDisplay.Builder joined =
        live.equals(kept) ? kept.toBuilder() : inPlaceOf(sql, kept, other);
    if (other.getUseAssigned() && (live.equals(other) || !kept.getUseAssigned())) {
      joined.setUse(other.getUse()).setUseAssigned(true);
    }
    if (kept.getReportedFault().isEmpty()) {
      joined.setReportedFault(other.getReportedFault());
    }
    if (!kept.hasReflectionCoefficient() && other.hasReflectionCoefficient()) {
      joined.setReflectionCoefficient(other.getReflectionCoefficient());
    }
    long lastSeen = Displays.lastSeenAt(sql, live.getId());
    boolean gone = isGone(sql, live);
    Displays.stopWatching(sql, other.getId());
    Displays.store(
        sql,
        other,
        other.toBuilder().setRetired(true).setMergedInto(kept.getId()).clearKey().build(),
        sql.now());
    // It has been in its new place since the newer record came there, so the tests made there
    // count.
    Displays.store(
        sql, kept, joined.build(), live.equals(other) ? placedAt(sql, other) : sql.now());
    Displays.setLastSeenAt(sql, kept.getId(), lastSeen);
    if (!live.getKey().isEmpty()) {
      recordConnection(sql, kept.getId(), DisplayConnection.newBuilder().setConnected(!gone));
    }
    for (FleetRun run :
        sql.list(
            Sql.body(FleetRun.parser()),
            "select body from open_run where display_id = ?",
            other.getId())) {
      sql.update(
          "update open_run set display_id = ?, body = ? where id = ?",
          kept.getId(),
          run.toBuilder().setDisplayId(kept.getId()).build(),
          run.getId());
    }
    Stream.of(kept, other)
        .forEach(display -> Workstations.incrementGeneration(sql, display.getWorkstationId()));
  }

  /** Puts back what a merge changed and nobody has changed since, and can void the merge's edit. */
  private static void restore(Sql sql, FleetDisplay before, boolean asIfNever) {
    HistoryRecord edit =
        HistoryChain.all(sql, before.getId(), Kind.DISPLAY).stream()
            .filter(record -> record.getPosition() > before.getVersion())
            .findFirst()
            .orElse(null);
    if (edit == null) {
      return;
    }
    FleetDisplay now = Displays.get(sql, before.getId());
    FleetDisplay.Builder restored = now.toBuilder();
    for (FieldDescriptor field : FleetDisplay.getDescriptor().getFields()) {
      if (!field.getName().equals("version")
          && now.getField(field).equals(edit.getDisplay().getField(field))) {
        Edits.copy(field, before, restored);
      }
    }
    if (Displays.store(sql, now, restored.build(), sql.now()) && asIfNever) {
      Voidings.add(
          sql,
          VoidRecordRequest.newBuilder()
              .setDisplayId(before.getId())
              .setPosition(edit.getPosition())
              .setReason("The merge was undone.")
              .build());
    }
  }

  /**
   * A record on the workstation and the connector of another. Blanks are filled in from that one.
   */
  private static FleetDisplay.Builder inPlaceOf(Sql sql, FleetDisplay kept, FleetDisplay live) {
    FleetDisplay.Builder moved =
        kept.toBuilder()
            .setWorkstationId(live.getWorkstationId())
            .setKey(live.getKey())
            .setConnector(live.getConnector())
            .setWidth(live.getWidth())
            .setHeight(live.getHeight())
            .setSerialAmbiguous(live.getSerialAmbiguous())
            // One that was retired only with its computer is in use again.
            .setRetired(
                live.getRetired() || (kept.getRetired() && !isOnRetiredWorkstation(sql, kept)));
    if (!kept.getWorkstationId().equals(live.getWorkstationId())) {
      moved.clearFormerWorkstationId();
    }
    if (!Serials.isReal(kept.getSerialNumber()) && Serials.isReal(live.getSerialNumber())) {
      moved.setSerialNumber(live.getSerialNumber());
    }
    return kept.getModel().isEmpty() ? moved.setModel(live.getModel()) : moved;
  }

  private static boolean canBeOne(FleetDisplay known, FleetDisplay arrived) {
    return !known.getSerialAmbiguous()
        && !arrived.getSerialAmbiguous()
        && Serials.areSameModel(known.getModel(), arrived.getModel())
        && (arrived.getEmulated() || !known.getEmulated());
  }

  private static boolean isWatched(Sql sql, FleetDisplay display) {
    return !display.getKey().isEmpty() && !isGone(sql, display);
  }

  private static boolean isOnRetiredWorkstation(Sql sql, FleetDisplay display) {
    return sql.number(
            "select count(*) from workstation where id = ? and retired", display.getWorkstationId())
        > 0;
  }

  private static long addedAt(Sql sql, FleetDisplay display) {
    return HistoryChain.at(sql, display.getId(), 1)
        .map(first -> Times.millis(first.getRecordedAt()))
        .orElse(0L);
  }

  /** When a display came to the workstation that it is on. */
  private static long placedAt(Sql sql, FleetDisplay display) {
    long placed = Times.NEVER;
    for (HistoryRecord edit : HistoryChain.all(sql, display.getId(), Kind.DISPLAY)) {
      placed =
          edit.getDisplay().getWorkstationId().equals(display.getWorkstationId())
              ? Math.min(placed, HistoryChain.time(edit))
              : Times.NEVER;
    }
    return Math.min(placed, sql.now());
  }
}
