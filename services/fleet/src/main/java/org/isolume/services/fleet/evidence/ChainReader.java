package org.isolume.services.fleet.evidence;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Reads a display's chain backwards from a moment, one kind of record at a time, without what is
 * void. One query fetches the newest few of every kind, which is all that most states need; older
 * ones are read when they are asked for.
 */
final class ChainReader {
  private static final int LATER_PAGE = 50;
  private static final int MAX_EDITS = 100_000;

  /** A sequence of records that is read by itself. */
  enum Series {
    EDITS(Kind.DISPLAY, MAX_EDITS, false, ""),
    RUNS(Kind.RUN, 2, true, ""),
    OTHER_RUNS(Kind.OTHER_RUN, 2, false, ""),
    UNIFORMITY(Kind.UNIFORMITY, 2, true, ""),
    CALIBRATIONS(Kind.CALIBRATION, 2, true, ""),
    ROOM_LIGHT(Kind.ROOM_LIGHT, 2, true, ""),
    VISUAL_TESTS(Kind.VISUAL_TEST, 4, true, ""),
    FULL_VISUAL_TESTS(
        Kind.VISUAL_TEST,
        2,
        true,
        " and subject not in ('" + Facts.DAILY_CHECK + "', '" + Facts.LINK_CHECK + "')"),
    LOCAL_VISUAL_TESTS(Kind.VISUAL_TEST, 4, true, " and subject <> '" + Facts.LINK_CHECK + "'"),
    LUTS(Kind.LUT, 1, false, ""),
    SILENCES(Kind.SILENCE, 1, false, ""),
    BASELINES(Kind.BASELINE, 1, false, ""),
    CONNECTIONS(Kind.CONNECTION, 1, false, ""),
    SETTINGS(Kind.MONITOR_SETTINGS, 1, false, ""),
    SETTINGS_CHANGES(Kind.SETTINGS_CHANGE, 1, false, "");

    private final Kind kind;
    private final int firstPage;
    private final boolean mayBeDated;
    private final String condition;
    private final String firstQuery;

    Series(Kind kind, int firstPage, boolean mayBeDated, String condition) {
      this.kind = kind;
      this.firstPage = firstPage;
      this.mayBeDated = mayBeDated;
      this.condition = condition;
      firstQuery = HistoryChain.newestQuery(kind, condition, firstPage);
    }
  }

  private static final List<Series> ALL = List.of(Series.values());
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
  private final Map<Series, List<HistoryRecord>> firstPages = new EnumMap<>(Series.class);

  /** Reads up to a moment, which is {@link Times#NEVER} for the present. */
  ChainReader(Sql sql, String displayId, long upTo) {
    this.sql = sql;
    this.displayId = displayId;
    Function<Series, Long> end =
        series -> series.mayBeDated && upTo != Times.NEVER ? upTo + RecordOrder.DAY_BEFORE : upTo;
    if (sql.isEmbedded()) {
      // H2 keeps the plans of plain queries, and would parse the union each time.
      ALL.forEach(
          series ->
              firstPages.put(
                  series,
                  sql.list(HistoryChain.RECORD, series.firstQuery, displayId, end.apply(series))));
      return;
    }
    Object[] values =
        ALL.stream().flatMap(series -> Stream.<Object>of(displayId, end.apply(series))).toArray();
    sql.each(
        row ->
            firstPages
                .computeIfAbsent(
                    Series.valueOf(row.getString("series")), series -> new ArrayList<>())
                .add(HistoryChain.RECORD.map(row)),
        QUERY,
        values);
    firstPages.values().forEach(page -> page.sort(NEWEST_FIRST));
  }

  Optional<HistoryRecord> newest(Series series) {
    return firstPages.getOrDefault(series, List.of()).stream().findFirst();
  }

  /**
   * Those that may be dated can begin a little after the moment, and the caller checks which count.
   */
  Stream<HistoryRecord> newestFirst(Series series) {
    Iterator<HistoryRecord> records =
        new AbstractIterator<>() {
          private List<HistoryRecord> page = firstPages.getOrDefault(series, List.of());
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
                      HistoryChain.newestQuery(
                          series.kind,
                          series.condition + " and (occurred_at < ? or seq < ?)",
                          LATER_PAGE),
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
    return Streams.stream(records);
  }
}
