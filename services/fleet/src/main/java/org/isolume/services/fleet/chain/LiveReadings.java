package org.isolume.services.fleet.chain;

import java.security.MessageDigest;
import java.util.List;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetRun;
import org.isolume.v1.LiveReading;
import org.isolume.v1.RunReadings;

/** The readings that daemons send during a run, stored as they came. */
public final class LiveReadings {
  private static final String OF_RUN =
      "select body from live_readings where run_id = ? order by journal_id, first_sequence";

  /** Consecutive events of one run. */
  public record Piece(String runId, String journal, long firstSequence, RunReadings readings) {}

  private LiveReadings() {}

  public static void add(Sql sql, List<Piece> pieces) {
    sql.batch(
        "insert into live_readings (run_id, journal_id, first_sequence, body) values (?, ?, ?, ?)",
        pieces.stream()
            .map(
                piece ->
                    List.<Object>of(
                        piece.runId(), piece.journal(), piece.firstSequence(), piece.readings()))
            .toList());
  }

  public static List<LiveReading> of(Sql sql, String runId) {
    return sql.list(Sql.body(RunReadings.parser()), OF_RUN, runId).stream()
        .flatMap(piece -> piece.getReadingsList().stream())
        .toList();
  }

  /** Writes the count and hash of a run's live readings into the run as it ends. */
  public static void bind(Sql sql, FleetRun.Builder run) {
    int count = of(sql, run.getId()).size();
    if (count > 0) {
      run.setLiveReadings(count).setLiveReadingsHash(hash(sql, run.getId()));
    }
  }

  static String hash(Sql sql, String runId) {
    MessageDigest digest = Hashes.digest();
    sql.each(row -> digest.update(row.getBytes(1)), OF_RUN, runId);
    return Hashes.hex(digest.digest());
  }
}
