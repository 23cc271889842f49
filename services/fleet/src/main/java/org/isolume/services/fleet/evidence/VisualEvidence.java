package org.isolume.services.fleet.evidence;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.Verdict;
import org.isolume.v1.VisualFinding;

/**
 * A display's tests by eye. Each guided test, and each question of a sheet, is a limit of its own.
 * A short check is also cleared by any longer test, and a sheet's question by any guided test.
 */
public final class VisualEvidence {
  /** What a failure is called that a sheet of readings records. */
  public static final String SHEET = "sheet";

  /**
   * A failure that stands.
   *
   * @param test the visual test's ID, or {@link #SHEET}
   * @param unorderedPass one that would clear it if it were certainly later
   */
  public record FailedByEye(
      HistoryRecord record, String test, Optional<HistoryRecord> unorderedPass) {}

  private final Facts facts;
  private final MonitorHistory history;
  private final List<HistoryRecord> tests;

  VisualEvidence(Facts facts, MonitorHistory history) {
    this.facts = facts;
    this.history = history;
    tests =
        Stream.of(
                recent(RecordSeries.VISUAL_TESTS),
                recent(RecordSeries.LOCAL_VISUAL_TESTS),
                history.allTests(RecordSeries.FULL_VISUAL_TESTS))
            .flatMap(List::stream)
            .filter(test -> isPass(test) ? facts.hasHappened(test) : facts.mayHaveHappened(test))
            .toList();
  }

  /** Its own newest test of any kind. */
  public Optional<HistoryRecord> last() {
    return tests.stream().filter(history::isOnOwnChain).findFirst();
  }

  /** Its own recent passes. */
  public Stream<HistoryRecord> passes() {
    return tests.stream().filter(test -> isPass(test) && history.isOwn(test));
  }

  /** The newest failure that stands of each test. */
  public List<FailedByEye> failures() {
    Map<String, FailedByEye> standing = new LinkedHashMap<>();
    for (HistoryRecord failure : tests) {
      if (!isPass(failure)) {
        String id = failure.getVisualTest().getTest();
        addUnlessCleared(
            standing,
            failure,
            id,
            tests.stream()
                .filter(pass -> isPass(pass) && covers(pass.getVisualTest().getTest(), id)));
      }
    }
    List<HistoryRecord> sheets = new ArrayList<>();
    for (RecordSeries series : List.of(RecordSeries.RUNS, RecordSeries.UNIFORMITY)) {
      history.allTests(series).stream()
          .filter(
              test -> !Facts.isDaemons(test.getRun()) && !test.getRun().getResultHash().isEmpty())
          .forEach(sheets::add);
    }
    for (HistoryRecord sheet : sheets) {
      // An answer by eye fails a sheet under any policy, so the sheet's stored verdict shows it.
      if ((sheet.getRun().getVerdict() == Verdict.FAIL || sheet.getKind() == Kind.UNIFORMITY)
          && facts.mayHaveHappened(sheet)) {
        for (String question : questions(sheet, VisualFinding.Outcome.FAILED)) {
          addUnlessCleared(
              standing,
              sheet,
              SHEET,
              Stream.concat(
                  tests.stream()
                      .filter(pass -> isPass(pass) && isGuided(pass.getVisualTest().getTest())),
                  sheets.stream()
                      .filter(
                          later ->
                              facts.hasHappened(later)
                                  && !RecordOrder.isCertainlyAfter(sheet, later)
                                  && questions(later, VisualFinding.Outcome.PASSED)
                                      .contains(question))));
        }
      }
    }
    return List.copyOf(standing.values());
  }

  private void addUnlessCleared(
      Map<String, FailedByEye> standing,
      HistoryRecord failure,
      String id,
      Stream<HistoryRecord> passes) {
    List<HistoryRecord> later =
        passes.filter(pass -> !RecordOrder.isCertainlyAfter(failure, pass)).toList();
    if (later.stream().noneMatch(pass -> history.clears(pass, failure))) {
      standing.putIfAbsent(id, new FailedByEye(failure, id, later.stream().findFirst()));
    }
  }

  private List<String> questions(HistoryRecord sheet, VisualFinding.Outcome outcome) {
    return facts.judged(sheet).result().getVisualFindingsList().stream()
        .filter(finding -> finding.getOutcome() == outcome)
        .map(finding -> finding.getAnswer().getLabel().strip().toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Back to where every older test is certainly before one of its own. */
  private List<HistoryRecord> recent(RecordSeries series) {
    return RecentRecords.read(
        history.tests(series),
        test -> history.isOwn(test) && facts.hasHappened(test),
        history.longestDelay());
  }

  private static boolean covers(String passed, String failed) {
    return passed.equals(failed)
        || failed.equals(Facts.LINK_CHECK)
        || (failed.equals(Facts.DAILY_CHECK) && isGuided(passed));
  }

  private static boolean isGuided(String test) {
    return !test.equals(Facts.DAILY_CHECK) && !test.equals(Facts.LINK_CHECK);
  }

  private static boolean isPass(HistoryRecord test) {
    return test.getVisualTest().getPassed();
  }
}
