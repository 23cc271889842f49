package org.isolume.services.fleet.evidence;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.Relatives;
import org.isolume.v1.HistoryRecord;

/**
 * The records about one monitor, from every chain that holds any: the display's own, those that
 * were merged into it, and those that may be of the same monitor. A record that is not certainly
 * about this monitor can count against it, and never for it.
 */
final class MonitorHistory {
  private static final Comparator<HistoryRecord> NEWEST_FIRST =
      Comparator.comparingLong(HistoryChain::time).reversed();

  private final EvidenceReader evidence;
  private final Configuration configuration;
  private final Relatives relatives;
  private final long upTo;
  private final Map<RecordSeries, List<HistoryRecord>> wholeSeries =
      new EnumMap<>(RecordSeries.class);

  MonitorHistory(EvidenceReader evidence, Configuration configuration, long upTo) {
    this.evidence = evidence;
    this.configuration = configuration;
    this.upTo = upTo;
    relatives = evidence.relatives(configuration.display().getId());
  }

  Relatives relatives() {
    return relatives;
  }

  /** The most by which any of its records can have happened after its filed time. */
  long longestDelay() {
    long longest = evidence.watch(configuration.display().getId()).longestDelay();
    for (String id : Iterables.concat(relatives.merged(), relatives.doubtful())) {
      longest = Math.max(longest, evidence.watch(id).longestDelay());
    }
    return longest;
  }

  /** What is certainly about this record's monitor, newest first. */
  Iterator<HistoryRecord> newestFirst(RecordSeries series) {
    return Iterators.filter(
        from(series, relatives.merged()), record -> !relatives.isParted(record));
  }

  /** Every test of a kind that may be about this monitor, newest first. */
  Iterator<HistoryRecord> tests(RecordSeries series) {
    return Iterators.filter(
        from(series, Iterables.concat(relatives.merged(), relatives.doubtful())), this::mayBeOwn);
  }

  /** The same as a list, for the kinds that are read whole. */
  List<HistoryRecord> allTests(RecordSeries series) {
    return wholeSeries.computeIfAbsent(series, unread -> Lists.newArrayList(tests(series)));
  }

  /** Whether a test is on this display's chain, or on one that was merged into it. */
  boolean isOnOwnChain(HistoryRecord test) {
    return (test.getDisplayId().equals(configuration.display().getId())
            || relatives.merged().contains(test.getDisplayId()))
        && !relatives.isParted(test);
  }

  boolean isOwn(HistoryRecord test) {
    return isOnOwnChain(test) && !configuration.mayBeOfAnotherPanel(test);
  }

  /**
   * Whether a pass ends a failure of the same limit: it has a date, is certainly later, and is of
   * the monitor that failed.
   */
  boolean clears(HistoryRecord pass, HistoryRecord failure) {
    return !pass.getRun().getUndated()
        && RecordOrder.isCertainlyAfter(pass, failure)
        && (isOwn(pass) || (!isOwn(failure) && pass.getDisplayId().equals(failure.getDisplayId())));
  }

  private boolean mayBeOwn(HistoryRecord test) {
    String chain = test.getDisplayId();
    String serial = configuration.display().getSerialNumber();
    if (chain.equals(configuration.display().getId())) {
      return !configuration.isOfAnotherMonitor(test, serial);
    }
    return relatives.merged().contains(chain)
        || relatives.isParted(test)
        || (relatives.twins().contains(chain)
            && !evidence.configuration(chain, upTo).isOfAnotherMonitor(test, serial));
  }

  private Iterator<HistoryRecord> from(RecordSeries series, Iterable<String> others) {
    List<Iterator<HistoryRecord>> chains = new ArrayList<>();
    chains.add(evidence.chain(configuration.display().getId(), upTo).newestFirst(series));
    others.forEach(id -> chains.add(evidence.chain(id, upTo).newestFirst(series)));
    return chains.size() == 1 ? chains.get(0) : Iterators.mergeSorted(chains, NEWEST_FIRST);
  }
}
