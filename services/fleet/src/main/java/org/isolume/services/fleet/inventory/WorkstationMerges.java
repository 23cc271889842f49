package org.isolume.services.fleet.inventory;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayConnection;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Hello;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.RecordMerge;

/**
 * Makes one record of two that are one computer, and parts them again. The record that was heard
 * from first goes on, with its names, its place and its displays, and the other's daemon speaks for
 * it.
 */
public final class WorkstationMerges {
  private WorkstationMerges() {}

  /** The record that a workstation goes on as. */
  public static FleetWorkstation current(Sql sql, FleetWorkstation workstation) {
    return workstation.getMergedInto().isEmpty()
        ? workstation
        : current(sql, Workstations.get(sql, workstation.getMergedInto()));
  }

  /**
   * Returns the ID of the workstation that a daemon speaks for. A newly enrolled one is merged into
   * an older record if that is certainly the same computer: it has the same name and one of the
   * same monitors, is not in another site, and has not been heard since. Where only the host name
   * is the same, the older record's displays are unknown until its own daemon is heard.
   */
  public static String recognize(Sql sql, String enrolledId, Hello hello) {
    FleetWorkstation arrived = current(sql, Workstations.get(sql, enrolledId));
    if (arrived.hasLastSeenAt()
        || arrived.getRetired()
        || !Displays.on(sql, arrived.getId()).isEmpty()) {
      return arrived.getId();
    }
    String host = RequestFields.tidy(hello.getWorkstation().getHostName());
    long enrolledAt =
        sql.first(
                row -> row.getLong(1),
                "select created_at from api_token where workstation_id = ? order by created_at desc",
                arrived.getId())
            .orElse(sql.now());
    Predicate<FleetWorkstation> mayBeIt =
        other ->
            !other.getId().equals(arrived.getId())
                && !other.getRetired()
                && Times.millis(other.getLastSeenAt()) <= enrolledAt
                && MergeDecisions.between(
                        sql, MergeDecisions.WORKSTATION, List.of(arrived.getId(), other.getId()))
                    .isEmpty();
    List<FleetWorkstation> certain =
        hello.getDisplaysList().stream()
            .filter(attached -> !attached.getSerialAmbiguous())
            .flatMap(
                attached ->
                    Relatives.withSerialNumber(sql, RequestFields.tidy(attached.getSerialNumber()))
                        .stream()
                        .map(id -> Displays.get(sql, id))
                        .filter(
                            display ->
                                Serials.areSame(
                                    display.getSerialNumber(), attached.getSerialNumber())))
            .map(FleetDisplay::getWorkstationId)
            .filter(id -> !id.isEmpty())
            .distinct()
            .map(id -> Workstations.get(sql, id))
            .filter(mayBeIt)
            .filter(
                other ->
                    isCalled(other, host)
                        && (arrived.getSiteId().isEmpty()
                            || other.getSiteId().isEmpty()
                            || arrived.getSiteId().equals(other.getSiteId())))
            .toList();
    if (certain.size() == 1) {
      merge(
          sql,
          pair(certain.get(0), arrived)
              .setReason("It enrolled again with the same name and the same monitor."));
      return certain.get(0).getId();
    }
    Workstations.hosts(sql, host).stream()
        .map(id -> Workstations.get(sql, id))
        .filter(mayBeIt)
        .flatMap(other -> Displays.on(sql, other.getId()).stream())
        .filter(display -> !display.getKey().isEmpty() && !DisplayMerges.isGone(sql, display))
        .forEach(
            display ->
                DisplayMerges.recordConnection(
                    sql,
                    display.getId(),
                    DisplayConnection.newBuilder().setSeenOn(arrived.getName())));
    return arrived.getId();
  }

  /** Whether a workstation has a host name, or without a daemon is named as that host. */
  static boolean isCalled(FleetWorkstation workstation, String host) {
    return workstation.getHostName().isEmpty()
        ? Workstations.areSameHost(host, workstation.getName())
            || Workstations.areSameHost(host, workstation.getStationName())
        : Workstations.areSameHost(host, workstation.getHostName());
  }

  /** Records that two workstations are one computer, or that they are two. */
  static RecordMerge decide(Sql sql, List<String> ids, boolean same) {
    ids.stream().sorted().forEach(id -> Workstations.locked(sql, id));
    Optional<RecordMerge> earlier = MergeDecisions.between(sql, MergeDecisions.WORKSTATION, ids);
    if (earlier
        .filter(merge -> (merge.getStatus() == RecordMerge.Status.MERGED) == same)
        .isPresent()) {
      return earlier.get();
    }
    List<FleetWorkstation> both =
        ids.stream()
            .map(id -> Workstations.get(sql, id))
            .sorted(Comparator.comparingLong(each -> Times.millis(each.getLastSeenAt())))
            .toList();
    for (FleetWorkstation workstation : both) {
      if (!workstation.getMergedInto().isEmpty()) {
        throw RequestFields.cannot(
            Text.quote(workstation.getName())
                + " has been merged into another workstation. Undo that first.");
      }
    }
    RecordMerge.Builder pair = pair(both.get(0), both.get(1));
    if (same) {
      return merge(sql, pair);
    }
    for (String id : ids) {
      for (FleetDisplay display : Displays.on(sql, id)) {
        HistoryChain.newest(sql, display.getId(), Kind.CONNECTION, Times.NEVER)
            .map(HistoryRecord::getConnection)
            .filter(doubt -> !doubt.getSeenOn().isEmpty() && doubt.getSeenAs().isEmpty())
            .ifPresent(
                doubt -> {
                  DisplayMerges.recordConnection(
                      sql, display.getId(), DisplayConnection.newBuilder().setConnected(true));
                  DisplayMerges.twins(sql, display).stream()
                      .filter(twin -> ids.contains(twin.getWorkstationId()))
                      .forEach(twin -> DisplayMerges.doubtTwins(sql, twin));
                });
      }
    }
    return MergeDecisions.store(sql, pair, RecordMerge.Status.DIFFERENT);
  }

  static RecordMerge undo(Sql sql, List<String> ids) {
    ids.stream().sorted().forEach(id -> Workstations.locked(sql, id));
    RecordMerge merge = MergeDecisions.merged(sql, MergeDecisions.WORKSTATION, ids);
    FleetWorkstation kept = merge.getWorkstations(0);
    FleetWorkstation other = merge.getWorkstations(1);
    FleetWorkstation now = stored(sql, kept.getId());
    if (!now.getMergedInto().isEmpty()) {
      throw RequestFields.cannot(
          Text.quote(kept.getName())
              + " has since been merged into another workstation. Undo that first.");
    }
    for (FleetDisplay display : Displays.on(sql, kept.getId())) {
      if (display.getFormerWorkstationId().equals(other.getId())
          && !display.getMergedInto().isEmpty()) {
        DisplayMerges.undo(sql, List.of(display.getId(), display.getMergedInto()));
      }
    }
    for (FleetDisplay display : Displays.on(sql, kept.getId())) {
      if (display.getFormerWorkstationId().equals(other.getId())) {
        hand(sql, display, other.getId());
      } else if (!display.getKey().isEmpty()) {
        // Its own daemon says otherwise when it connects, if it sees it.
        DisplayMerges.recordConnection(sql, display.getId(), DisplayConnection.newBuilder());
      }
    }
    Workstations.replace(
        sql,
        now.toBuilder()
            .setHostName(kept.getHostName())
            .setStationName(kept.getStationName())
            .clearAeTitles()
            .addAllAeTitles(
                now.getAeTitlesList().stream()
                    .filter(title -> !other.getAeTitlesList().contains(title))
                    .toList())
            .build());
    Workstations.replace(
        sql,
        stored(sql, other.getId()).toBuilder()
            .setRetired(other.getRetired())
            .clearMergedInto()
            .build());
    sql.update(
        "update api_token set workstation_id = ?, merged_from = null where merged_from = ?",
        other.getId(),
        other.getId());
    sql.update(
        "update api_token set revoked_at = null where workstation_id = ? and revoked_at = ?",
        kept.getId(),
        Times.millis(merge.getMergedAt()));
    copyJournals(sql, kept.getId(), other.getId());
    return MergeDecisions.store(sql, merge.toBuilder(), RecordMerge.Status.DIFFERENT);
  }

  static RecordMerge.Builder pair(FleetWorkstation kept, FleetWorkstation other) {
    return RecordMerge.newBuilder()
        .addWorkstations(kept)
        .addWorkstations(other)
        .setReason(
            isCalled(kept, other.getHostName())
                ? "Both are called " + Text.quote(Workstations.shortHost(other.getHostName())) + "."
                : "They have no name in common.");
  }

  private static RecordMerge merge(Sql sql, RecordMerge.Builder pair) {
    FleetWorkstation kept = stored(sql, pair.getWorkstations(0).getId());
    FleetWorkstation other = stored(sql, pair.getWorkstations(1).getId());
    RecordMerge merge = MergeDecisions.store(sql, pair, RecordMerge.Status.MERGED);
    List<FleetDisplay> own =
        Displays.on(sql, kept.getId()).stream()
            .filter(display -> display.getMergedInto().isEmpty())
            .toList();
    List<FleetDisplay> arriving = Displays.on(sql, other.getId());
    for (FleetDisplay display : own) {
      // The daemon that speaks for it now says what it sees when it next connects.
      if (!display.getKey().isEmpty() && !arriving.isEmpty()) {
        DisplayMerges.recordConnection(sql, display.getId(), DisplayConnection.newBuilder());
      }
    }
    for (FleetDisplay display : arriving) {
      hand(sql, display, kept.getId());
      own.stream()
          .filter(known -> display.getMergedInto().isEmpty() && isSameMonitor(known, display))
          .findFirst()
          .ifPresent(
              known -> DisplayMerges.decide(sql, List.of(known.getId(), display.getId()), true));
    }
    Workstations.replace(
        sql, other.toBuilder().setRetired(true).setMergedInto(kept.getId()).build());
    FleetWorkstation.Builder joined =
        kept.toBuilder()
            .addAllAeTitles(other.getAeTitlesList())
            .setRetired(kept.getRetired() && other.getRetired());
    Workstations.replace(
        sql,
        joined
            .setHostName(other.getHostName().isEmpty() ? kept.getHostName() : other.getHostName())
            .setRoomId(kept.getRoomId().isEmpty() ? other.getRoomId() : kept.getRoomId())
            .setStationName(
                kept.getStationName().isEmpty() ? other.getStationName() : kept.getStationName())
            .build());
    sql.update(
        "update api_token set revoked_at = ? where workstation_id = ? and revoked_at is null",
        Times.millis(merge.getMergedAt()),
        kept.getId());
    sql.update(
        "update api_token set workstation_id = ?, merged_from = ? where workstation_id = ?",
        kept.getId(),
        other.getId(),
        other.getId());
    sql.update(
        "update open_run set workstation_id = ? where workstation_id = ?",
        kept.getId(),
        other.getId());
    copyJournals(sql, other.getId(), kept.getId());
    return merge;
  }

  private static boolean isSameMonitor(FleetDisplay one, FleetDisplay other) {
    return (!one.getKey().isEmpty() && one.getKey().equals(other.getKey()))
        || (Serials.isReal(one.getSerialNumber())
            && !other.getSerialAmbiguous()
            && Serials.areSame(one.getSerialNumber(), other.getSerialNumber()));
  }

  /** Hands a display to another record of its computer, which is no move. */
  private static void hand(Sql sql, FleetDisplay display, String workstationId) {
    Displays.change(
        sql,
        display.getId(),
        edit ->
            edit.setFormerWorkstationId(edit.getWorkstationId()).setWorkstationId(workstationId));
  }

  /** Keeps a daemon's events from being stored again once it speaks for another record. */
  private static void copyJournals(Sql sql, String from, String to) {
    sql.list(
            row -> Map.entry(row.getString(1), row.getLong(2)),
            "select id, last_sequence from journal where position(? in id) = 1",
            from + "/")
        .forEach(
            journal -> {
              String id = to + journal.getKey().substring(from.length());
              sql.put(
                  "journal",
                  id,
                  "last_sequence",
                  Math.max(
                      journal.getValue(),
                      sql.number("select last_sequence from journal where id = ?", id)));
            });
  }

  private static FleetWorkstation stored(Sql sql, String id) {
    return Workstations.locked(sql, id)
        .orElseThrow(() -> RequestFields.notFound("workstation", id));
  }
}
