package org.isolume.services.fleet.inventory;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.RecordMerge;

/**
 * The other records that are, or may be, about a display's monitor.
 *
 * @param merged those that were merged into it
 * @param twins those that have or had its serial number, and about which nobody has decided, with
 *     those that were merged into them
 * @param undone its merges that were undone
 * @param doubtful the twins, and the records that it was merged into for a time
 */
public record Relatives(
    Set<String> merged, Set<String> twins, List<RecordMerge> undone, Set<String> doubtful) {
  public static Relatives of(Sql sql, FleetDisplay display) {
    List<RecordMerge> decided = MergeDecisions.about(sql, MergeDecisions.DISPLAY, display.getId());
    Set<String> merged =
        decided.isEmpty() ? Set.of() : MergeDecisions.mergedInto(sql, display.getId());
    Set<String> twins = new TreeSet<>();
    if (display.getMergedInto().isEmpty()) {
      twins.addAll(withSerialNumber(sql, display.getSerialNumber()));
      twins.remove(display.getId());
      twins.removeAll(merged);
      decided.forEach(merge -> twins.removeAll(MergeDecisions.ids(merge)));
      List.copyOf(twins).forEach(twin -> twins.addAll(MergeDecisions.mergedInto(sql, twin)));
    }
    List<RecordMerge> undone =
        decided.stream()
            .filter(
                merge -> merge.getStatus() == RecordMerge.Status.DIFFERENT && merge.hasMergedAt())
            .toList();
    Set<String> doubtful = new TreeSet<>(twins);
    undone.forEach(merge -> doubtful.add(merge.getDisplays(0).getId()));
    doubtful.remove(display.getId());
    return new Relatives(merged, twins, undone, doubtful);
  }

  /**
   * Whether a record was stored while two monitors were taken for one, and so may be about either.
   */
  public boolean isParted(HistoryRecord record) {
    for (RecordMerge merge : undone) {
      long stored = Times.millis(record.getRecordedAt());
      if (record.getDisplayId().equals(merge.getDisplays(0).getId())
          && record.getPosition() > merge.getDisplays(0).getVersion()
          && stored <= Times.millis(merge.getDecidedAt())) {
        return true;
      }
    }
    return false;
  }

  /** The records that have or had a serial number. None for a filler. */
  static List<String> withSerialNumber(Sql sql, String serial) {
    if (!Serials.isUnique(serial)) {
      return List.of();
    }
    String key = Serials.plain(serial);
    List<String> ids =
        sql.texts(
            "select id from display where serial_key = ? union select display_id from former_serial where serial_key = ?",
            key,
            key);
    return ids.size() < Serials.MAX_RECORDS ? ids : List.of();
  }
}
