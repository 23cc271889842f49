package org.isolume.services.fleet.evidence;

import com.google.common.base.Preconditions;
import com.google.common.base.Suppliers;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.HistoryRecord;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a display's chain, read with one query, for its states at many moments. A record is
 * parsed when it is first looked at. What lies before the stretch comes from a {@link ChainReader}.
 */
final class ChainWindow {
  private record Row(long time, Supplier<HistoryRecord> record) {}

  private final long since;
  private final long until;
  private final List<Row> all = new ArrayList<>();
  private final Map<RecordSeries, List<Row>> oldestFirst = new EnumMap<>(RecordSeries.class);
  private final ChainReader earlier;

  /** Holds the records that can begin to count between two moments. */
  ChainWindow(Sql sql, String displayId, long start, long end) {
    since = start - RecordOrder.DAY_AFTER;
    until = end;
    earlier = new ChainReader(sql, displayId, since - 1);
    RecordSeries[] everySeries = RecordSeries.values();
    for (RecordSeries series : everySeries) {
      oldestFirst.put(series, new ArrayList<>());
    }
    for (HistoryChain.Filed filed :
        HistoryChain.between(sql, displayId, since, end + RecordOrder.DAY_BEFORE)) {
      Row row = new Row(filed.time(), Suppliers.memoize(filed::record));
      all.add(row);
      for (RecordSeries series : everySeries) {
        if (filed.voidedBy() == 0 && series.holds(filed.kind(), filed.subject())) {
          rows(series).add(row);
        }
      }
    }
  }

  /** Void or not, oldest first. */
  List<HistoryRecord> records() {
    return all.stream().map(row -> row.record().get()).toList();
  }

  boolean holds(long moment) {
    return moment >= since && moment <= until;
  }

  ChainView upTo(long moment) {
    Preconditions.checkArgument(holds(moment), "A moment outside the window");
    return series ->
        new AbstractIterator<>() {
          private final List<Row> rows = rows(series);
          private int left = countUpTo(rows, series.end(moment));
          private @Nullable Iterator<HistoryRecord> older;

          @Override
          protected @Nullable HistoryRecord computeNext() {
            if (left > 0) {
              return rows.get(--left).record().get();
            }
            if (older == null) {
              older =
                  Iterators.filter(
                      earlier.newestFirst(series), record -> HistoryChain.time(record) < since);
            }
            return older.hasNext() ? older.next() : endOfData();
          }
        };
  }

  private List<Row> rows(RecordSeries series) {
    return Objects.requireNonNull(oldestFirst.get(series));
  }

  private static int countUpTo(List<Row> rows, long time) {
    int low = 0;
    int high = rows.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rows.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
