package org.isolume.services.fleet.evidence;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.v1.HistoryRecord;

/** Finds the newest records of one kind, whose times may overlap. */
final class RecentRecords {
  private RecentRecords() {}

  /**
   * Reads back to where every older record is certainly earlier than one that replaces it.
   *
   * @param longestDelay the most by which a record can have happened after its filed time
   */
  static List<HistoryRecord> read(
      Iterator<HistoryRecord> newestFirst, Predicate<HistoryRecord> replaces, long longestDelay) {
    List<HistoryRecord> found = new ArrayList<>();
    long bound = Long.MIN_VALUE;
    while (newestFirst.hasNext()) {
      HistoryRecord record = newestFirst.next();
      if (HistoryChain.time(record) + longestDelay < bound) {
        break;
      }
      found.add(record);
      if (replaces.test(record)) {
        bound = Math.max(bound, RecordOrder.earliest(record));
      }
    }
    return found;
  }

  /** Those that count and that none is certainly later than, newest first by their filed times. */
  static List<HistoryRecord> standing(
      Iterator<HistoryRecord> newestFirst, Predicate<HistoryRecord> counts, long longestDelay) {
    Predicate<HistoryRecord> dated = record -> !record.getRun().getUndated();
    List<HistoryRecord> counted =
        read(Iterators.filter(newestFirst, counts::test), dated, longestDelay);
    List<HistoryRecord> standing =
        counted.stream()
            .filter(
                record ->
                    counted.stream()
                        .noneMatch(
                            other ->
                                dated.test(other) && RecordOrder.isCertainlyAfter(other, record)))
            .toList();
    // A daemon's order and the clocks can contradict each other. Then none is known to be the last.
    return standing.isEmpty() ? counted : standing;
  }
}
