package org.isolume.services.fleet.history;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.FileCopies;
import org.isolume.services.fleet.inventory.Relatives;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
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

  /**
   * The monitor's run that has the same readings and another time, unless it is void. A file that
   * had no date may be given one, if that is not later than its import.
   */
  static Optional<FleetRun> earlier(
      Sql sql, FleetDisplay display, MeasurementSet readings, Occurrence when) {
    String hash = FileCopies.hashOf(readings);
    Relatives relatives = Relatives.of(sql, display);
    List<FleetRun> same =
        Stream.of(Set.of(display.getId()), relatives.merged(), relatives.twins())
            .flatMap(Set::stream)
            .flatMap(id -> HistoryChain.all(sql, id, Kind.RUN, Kind.OTHER_RUN).stream())
            .filter(record -> record.getVoidedBy() == 0)
            .map(HistoryRecord::getRun)
            .filter(run -> hash.equals(FileCopies.hashOf(sql, run)))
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
}
