package org.isolume.services.fleet.history;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.inventory.Relatives;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.RunDetail;

/**
 * Finds the run that a file's readings were first imported as, since a new date does not renew
 * them.
 */
final class RepeatedFiles {
  private RepeatedFiles() {}

  /** Hashes what the meter read, without the file's name, its order, its date or its room light. */
  static String hashOf(MeasurementSet set) {
    return Hashes.hex(
        Hashes.of(
            Stream.concat(set.getReadingsList().stream(), set.getUniformityList().stream())
                .map(reading -> reading.toBuilder().clearRow().build().toByteArray())
                .sorted(Arrays::compare)
                .toArray(byte[][]::new)));
  }

  /**
   * The monitor's run that has the same readings and another time, unless it is void. A file that
   * had no date may be given one, if that is not later than its import.
   */
  static Optional<FleetRun> earlier(
      Sql sql, FleetDisplay display, MeasurementSet readings, Occurrence when) {
    String hash = hashOf(readings);
    List<FleetRun> same =
        Stream.concat(Stream.of(display.getId()), Relatives.of(sql, display).merged().stream())
            .flatMap(id -> HistoryChain.all(sql, id, Kind.RUN, Kind.OTHER_RUN).stream())
            .filter(record -> record.getVoidedBy() == 0)
            .map(HistoryRecord::getRun)
            .filter(run -> hash.equals(hashOf(sql, run)))
            .toList();
    if (same.stream().anyMatch(run -> Times.millis(run.getFinishedAt()) == when.time())) {
      return Optional.empty();
    }
    return same.stream()
        .filter(run -> !run.getUndated() || when.earliest() > Times.millis(run.getFinishedAt()))
        .findFirst();
  }

  /** The first run, with a note that says why nothing was added. */
  static RunDetail noted(RunDetail first) {
    String note =
        " These readings were imported before, as made on "
            + Times.day(Times.millis(first.getRun().getFinishedAt()))
            + ", and keep that date. If it is wrong, void that run and import them again.";
    RunDetail.Builder noted = first.toBuilder();
    noted.getRunBuilder().setSummary(first.getRun().getSummary() + note);
    noted.getResultBuilder().setSummary(first.getResult().getSummary() + note);
    return noted.build();
  }

  private static String hashOf(Sql sql, FleetRun run) {
    if (!run.getReadingsHash().isEmpty()
        || run.getResultHash().isEmpty()
        || run.getSource().equals(Runs.FROM_DAEMON)) {
      return run.getReadingsHash();
    }
    return hashOf(Contents.get(sql, run.getResultHash(), CheckResponse.parser()).getMeasurements());
  }
}
