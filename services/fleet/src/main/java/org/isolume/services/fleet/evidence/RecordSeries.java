package org.isolume.services.fleet.evidence;

import com.google.common.collect.ImmutableList;
import java.util.stream.Collectors;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord.Kind;

/** A sequence of a display's records that is read by itself. */
enum RecordSeries {
  EDITS(Kind.DISPLAY, 100_000, false),
  RUNS(Kind.RUN, 100_000, true),
  OTHER_RUNS(Kind.OTHER_RUN, 2, false),
  UNIFORMITY(Kind.UNIFORMITY, 100_000, true),
  CALIBRATIONS(Kind.CALIBRATION, 2, true),
  ROOM_LIGHT(Kind.ROOM_LIGHT, 2, true),
  VISUAL_TESTS(Kind.VISUAL_TEST, 4, true),
  FULL_VISUAL_TESTS(Kind.VISUAL_TEST, 100_000, true, Facts.DAILY_CHECK, Facts.LINK_CHECK),
  LOCAL_VISUAL_TESTS(Kind.VISUAL_TEST, 4, true, Facts.LINK_CHECK),
  LUTS(Kind.LUT, 1, false),
  SILENCES(Kind.SILENCE, 1, false),
  BASELINES(Kind.BASELINE, 1, false),
  CONNECTIONS(Kind.CONNECTION, 1, false),
  SETTINGS(Kind.MONITOR_SETTINGS, 1, false),
  SETTINGS_CHANGES(Kind.SETTINGS_CHANGE, 1, false);

  /** How many are fetched before any is asked for. */
  final int firstPage;

  final String firstQuery;
  private final Kind kind;
  private final boolean mayBeDated;
  private final ImmutableList<String> without;

  /** Leaves out the records with these subjects. */
  RecordSeries(Kind kind, int firstPage, boolean mayBeDated, String... without) {
    this.kind = kind;
    this.firstPage = firstPage;
    this.mayBeDated = mayBeDated;
    this.without = ImmutableList.copyOf(without);
    firstQuery = query("", firstPage);
  }

  String query(String moreConditions, int count) {
    String subjects =
        without.stream()
            .map(subject -> " and subject <> '" + subject + "'")
            .collect(Collectors.joining());
    return HistoryChain.newestQuery(kind, subjects + moreConditions, count);
  }

  boolean holds(int kindNumber, String subject) {
    return kindNumber == kind.getNumber() && !without.contains(subject);
  }

  /** The latest filed time of a record that can count at a moment. */
  long end(long upTo) {
    return mayBeDated && upTo != Times.NEVER ? upTo + RecordOrder.DAY_BEFORE : upTo;
  }
}
