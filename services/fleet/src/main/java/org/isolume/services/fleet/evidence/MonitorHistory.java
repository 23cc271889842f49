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
import java.util.Set;
import org.isolume.core.internal.Serials;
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
    return (isOfThisRecord(test) || relatives.merged().contains(test.getDisplayId()))
        && !relatives.isParted(test);
  }

  boolean isOwn(HistoryRecord test) {
    return isOnOwnChain(test)
        && !configuration.mayBeOfAnotherPanel(test)
        && (isOfThisRecord(test) || !configurationOf(test).mayBeOfAnotherPanel(test));
  }

  /**
   * Whether a pass ends a failure of the same limit: it has a date of its own, is certainly later,
   * and is of the monitor that failed.
   */
  boolean clears(HistoryRecord pass, HistoryRecord failure) {
    return !pass.getRun().getUndated()
        && RecordOrder.isCertainlyAfter(pass, failure)
        && (isOwn(pass) || (!isOwn(failure) && areOfOneMonitor(pass, failure)))
        && !evidence.isFileCopy(pass, upTo);
  }

  /** Whether a pass was made on a failure's record, with the same serial number or with ours. */
  private boolean areOfOneMonitor(HistoryRecord pass, HistoryRecord failure) {
    if (!pass.getDisplayId().equals(failure.getDisplayId())) {
      return false;
    }
    Set<String> passed = configurationOf(pass).serialsDuring(pass);
    return passed.equals(Set.of(Serials.plain(configuration.display().getSerialNumber())))
        || (passed.size() < 2 && passed.equals(configurationOf(failure).serialsDuring(failure)));
  }

  private boolean mayBeOwn(HistoryRecord test) {
    String serial = configuration.display().getSerialNumber();
    if (isOfThisRecord(test)) {
      return !configuration.isOfAnotherMonitor(test, serial);
    }
    Configuration other = configurationOf(test);
    if (relatives.merged().contains(test.getDisplayId())) {
      return !other.isOfAnotherMonitor(test, other.display().getSerialNumber())
          || !other.isOfAnotherMonitor(test, serial);
    }
    return relatives.isParted(test)
        || (relatives.twins().contains(test.getDisplayId())
            && !other.isOfAnotherMonitor(test, serial));
  }

  private boolean isOfThisRecord(HistoryRecord test) {
    return test.getDisplayId().equals(configuration.display().getId());
  }

  /** That of the display on whose chain a test is. */
  private Configuration configurationOf(HistoryRecord test) {
    return isOfThisRecord(test) ? configuration : evidence.configuration(test.getDisplayId(), upTo);
  }

  private Iterator<HistoryRecord> from(RecordSeries series, Iterable<String> others) {
    List<Iterator<HistoryRecord>> chains = new ArrayList<>();
    chains.add(evidence.chain(configuration.display().getId(), upTo).newestFirst(series));
    others.forEach(id -> chains.add(evidence.chain(id, upTo).newestFirst(series)));
    return chains.size() == 1 ? chains.get(0) : Iterators.mergeSorted(chains, NEWEST_FIRST);
  }
}
