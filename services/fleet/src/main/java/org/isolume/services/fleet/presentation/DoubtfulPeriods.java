package org.isolume.services.fleet.presentation;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.List;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.DisplayState;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Verdict;

/**
 * The periods in which a display may have been at fault without anyone knowing: from each failed
 * test back to the last pass of the same kind of test. A failure that is not a test's, such as a
 * room that is too bright, reaches back to the last luminance pass for as long as it lasts.
 */
final class DoubtfulPeriods {
  private DoubtfulPeriods() {}

  /** In milliseconds since 1970. */
  static RangeSet<Long> of(Sql sql, String displayId) {
    List<HistoryRecord> tests =
        HistoryChain.all(sql, displayId, Kind.RUN, Kind.UNIFORMITY, Kind.VISUAL_TEST).stream()
            .filter(test -> test.getVoidedBy() == 0)
            .toList();
    RangeSet<Long> periods = TreeRangeSet.create();
    for (HistoryRecord test : tests) {
      if (failed(test)) {
        periods.add(
            sinceLastPass(
                tests, series(test), RecordOrder.earliest(test), RecordOrder.latest(test)));
      }
    }
    if (States.at(sql, sql.now(), displayId).getStatus() == DisplayState.Status.FAILED) {
      periods.add(sinceLastPass(tests, Kind.RUN.name(), sql.now(), sql.now()));
    }
    return periods;
  }

  /** A time that is known only to the day counts at whichever end makes the period longer. */
  private static Range<Long> sinceLastPass(
      List<HistoryRecord> tests, String series, long earliest, long latest) {
    long start =
        tests.stream()
            .filter(
                test ->
                    passed(test)
                        && series(test).equals(series)
                        && RecordOrder.latest(test) < earliest)
            .mapToLong(RecordOrder::earliest)
            .max()
            .orElse(0);
    return Range.closed(Math.max(0, Math.min(start, latest)), Math.max(0, latest));
  }

  private static String series(HistoryRecord test) {
    return test.getKind().name() + test.getVisualTest().getTest();
  }

  private static boolean passed(HistoryRecord test) {
    return test.hasVisualTest()
        ? test.getVisualTest().getPassed()
        : test.getRun().getVerdict() == Verdict.PASS;
  }

  private static boolean failed(HistoryRecord test) {
    return test.hasVisualTest()
        ? !test.getVisualTest().getPassed()
        : test.getRun().getVerdict() == Verdict.FAIL;
  }
}
