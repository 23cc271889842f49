package org.isolume.services.fleet.evidence;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a display's chain backwards from one moment. On PostgreSQL, one query fetches the tests and
 * the newest few records of every other kind, which is all that most states need. All else is read
 * when it is asked for.
 */
final class ChainReader implements ChainView {
  private static final int LATER_PAGE = 50;

  private static final List<RecordSeries> ALL = List.of(RecordSeries.values());
  private static final String QUERY =
      ALL.stream()
          .map(
              series ->
                  "select '"
                      + series
                      + "' as series, page.* from ("
                      + series.firstQuery
                      + ") as page")
          .collect(Collectors.joining(" union all "));
  private static final Comparator<HistoryRecord> NEWEST_FIRST =
      Comparator.comparingLong(HistoryChain::time)
          .thenComparingLong(HistoryRecord::getPosition)
          .reversed();

  private final Sql sql;
  private final String displayId;
  private final long upTo;
  private final Map<RecordSeries, List<HistoryRecord>> firstPages =
      new EnumMap<>(RecordSeries.class);

  /** Reads up to a moment, which is {@link Times#NEVER} for the present. */
  ChainReader(Sql sql, String displayId, long upTo) {
    this.sql = sql;
    this.displayId = displayId;

    this.upTo = upTo;
    if (sql.isEmbedded()) {
      // H2 keeps the plans of plain queries, and would parse the union each time.
      return;
    }
    ALL.forEach(series -> firstPages.put(series, new ArrayList<>()));
    Object[] values =
        ALL.stream().flatMap(series -> Stream.<Object>of(displayId, series.end(upTo))).toArray();
    sql.each(
        row ->
            firstPages
                .computeIfAbsent(
                    RecordSeries.valueOf(row.getString("series")), series -> new ArrayList<>())
                .add(HistoryChain.RECORD.map(row)),
        QUERY,
        values);
    firstPages.values().forEach(page -> page.sort(NEWEST_FIRST));
  }

  @Override
  public Iterator<HistoryRecord> newestFirst(RecordSeries series) {
    return new AbstractIterator<>() {
      private List<HistoryRecord> page =
          firstPages.computeIfAbsent(
              series,
              unread ->
                  sql.list(HistoryChain.RECORD, series.firstQuery, displayId, series.end(upTo)));
      private int asked = series.firstPage;
      private int next;

      @Override
      protected @Nullable HistoryRecord computeNext() {
        if (next == asked) {
          HistoryRecord last = page.get(next - 1);
          long time = HistoryChain.time(last);
          page =
              sql.list(
                  HistoryChain.RECORD,
                  series.query(" and (occurred_at < ? or seq < ?)", LATER_PAGE),
                  displayId,
                  time,
                  time,
                  last.getPosition());
          asked = LATER_PAGE;
          next = 0;
        }
        return next < page.size() ? page.get(next++) : endOfData();
      }
    };
  }
}
