package org.isolume.services.fleet.inventory;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.RecordMerge;

/** What has been decided about pairs of records that may be one monitor or one computer. */
public final class MergeDecisions {
  static final String DISPLAY = "display";
  static final String WORKSTATION = "workstation";

  private MergeDecisions() {}

  /** The displays that were merged into one, and those that were merged into them. */
  public static Set<String> mergedInto(Sql sql, String displayId) {
    Set<String> merged = new TreeSet<>();
    for (RecordMerge merge : about(sql, DISPLAY, displayId)) {
      if (merge.getStatus() == RecordMerge.Status.MERGED && ids(merge).get(0).equals(displayId)) {
        merged.add(ids(merge).get(1));
        merged.addAll(mergedInto(sql, ids(merge).get(1)));
      }
    }
    return merged;
  }

  /** Whether a workstation was merged with another, or parted from one, after a moment. */
  public static boolean hasChangedSince(Sql sql, String workstationId, long moment) {
    return about(sql, WORKSTATION, workstationId).stream()
        .anyMatch(merge -> merge.hasMergedAt() && Times.millis(merge.getDecidedAt()) > moment);
  }

  static List<RecordMerge> about(Sql sql, String kind, String id) {
    return sql.list(
        Sql.body(RecordMerge.parser()),
        "select body from record_merge where kind = ? and kept_id = ? union all select body from record_merge where kind = ? and other_id = ?",
        kind,
        id,
        kind,
        id);
  }

  static Optional<RecordMerge> between(Sql sql, String kind, List<String> ids) {
    return about(sql, kind, ids.get(0)).stream()
        .filter(merge -> ids(merge).containsAll(ids))
        .findFirst();
  }

  static RecordMerge merged(Sql sql, String kind, List<String> ids) {
    return between(sql, kind, ids)
        .filter(merge -> merge.getStatus() == RecordMerge.Status.MERGED)
        .orElseThrow(
            () ->
                RequestFields.cannot(
                    "Those two "
                        + kind
                        + "s are not merged. 'isolume fleet merge list' shows those that are."));
  }

  static List<RecordMerge> all(Sql sql) {
    return sql.list(Sql.body(RecordMerge.parser()), "select body from record_merge");
  }

  /**
   * Stores a decision, in the present caller's name, in place of any earlier one about the pair.
   */
  static RecordMerge store(Sql sql, RecordMerge.Builder draft, RecordMerge.Status status) {
    draft
        .setStatus(status)
        .setDecidedAt(Times.stamp(sql.now()))
        .setDecidedBy(Callers.current().getName());
    RecordMerge merge =
        (status == RecordMerge.Status.MERGED ? draft.setMergedAt(draft.getDecidedAt()) : draft)
            .build();
    String kind = merge.getDisplaysCount() > 0 ? DISPLAY : WORKSTATION;
    List<String> ids = ids(merge);
    sql.update(
        "delete from record_merge where kind = ? and kept_id = any(?) and other_id = any(?)",
        kind,
        ids,
        ids);
    sql.update(
        "insert into record_merge (kind, kept_id, other_id, body) values (?, ?, ?, ?)",
        kind,
        ids.get(0),
        ids.get(1),
        merge);
    return merge;
  }

  /** The IDs of the pair, first that of the record that goes on. */
  static List<String> ids(RecordMerge merge) {
    return Stream.concat(
            merge.getDisplaysList().stream().map(FleetDisplay::getId),
            merge.getWorkstationsList().stream().map(FleetWorkstation::getId))
        .toList();
  }
}
