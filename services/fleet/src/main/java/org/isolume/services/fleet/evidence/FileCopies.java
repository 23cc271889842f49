package org.isolume.services.fleet.evidence;

import com.google.common.collect.Streams;
import java.util.Arrays;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.MeasurementSet;

/**
 * Recognizes a file's readings under another date. Releases up to 0.2.0 stored such a copy as a new
 * test. It can fail a limit, and proves nothing else.
 */
public final class FileCopies {
  /** The source of readings that were sent as numbers, and not in a file. */
  private static final String NO_FILE = "readings";

  /** In cd/m². */
  private static final double ROUNDING = 1e-6;

  private FileCopies() {}

  /** Hashes what the meter read, without the file's name, its order, its date or its room light. */
  public static String hashOf(MeasurementSet set) {
    return Hashes.hex(
        Hashes.of(
            Stream.concat(set.getReadingsList().stream(), set.getUniformityList().stream())
                .map(reading -> reading.toBuilder().clearRow().build().toByteArray())
                .sorted(Arrays::compare)
                .toArray(byte[][]::new)));
  }

  /** The same of a stored run. Empty for one without readings, or a daemon's that lacks it. */
  public static String hashOf(Sql sql, FleetRun run) {
    return lacksHash(run)
        ? hashOf(Contents.get(sql, run.getResultHash(), CheckResponse.parser()).getMeasurements())
        : run.getReadingsHash();
  }

  /** Whether a test is a file that an earlier release stored without looking for its readings. */
  static boolean mayBeCopy(HistoryRecord test) {
    return lacksHash(test.getRun()) && !test.getRun().getSource().equals(NO_FILE);
  }

  /** Whether a chain has a test's readings in a run that is certainly earlier. */
  static boolean hasOriginal(Sql sql, ChainView chain, HistoryRecord test) {
    FleetRun run = test.getRun();
    return Stream.of(RecordSeries.RUNS, RecordSeries.UNIFORMITY)
        .flatMap(series -> Streams.stream(chain.newestFirst(series)))
        .filter(other -> RecordOrder.isCertainlyAfter(test, other))
        .map(HistoryRecord::getRun)
        .filter(other -> !other.getId().equals(run.getId()))
        .filter(other -> Math.abs(span(other) - span(run)) < ROUNDING)
        .anyMatch(other -> hashOf(sql, other).equals(hashOf(sql, run)));
  }

  private static boolean lacksHash(FleetRun run) {
    return run.getReadingsHash().isEmpty()
        && !run.getResultHash().isEmpty()
        && !Facts.isDaemons(run);
  }

  /**
   * White less black, which no room light changes. It spares fetching the readings of most runs.
   */
  private static double span(FleetRun run) {
    return run.getMaxLuminance() - run.getMinLuminance();
  }
}
