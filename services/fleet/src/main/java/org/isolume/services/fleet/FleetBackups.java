package org.isolume.services.fleet;

import java.nio.file.Path;
import java.time.Clock;
import org.isolume.services.fleet.archive.Backup;
import org.isolume.services.fleet.chain.Verification;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;

/**
 * The entry point for restoring a backup and verifying its history while no server is running.
 * Backups are written by the Archive service of {@link FleetApplication}, which also works while
 * serving.
 */
public final class FleetBackups {
  private FleetBackups() {}

  /**
   * Fills an empty database from a backup in one transaction, and migrates it.
   *
   * @return the number of rows restored
   * @throws org.isolume.core.BadInputException if the backup is damaged or from a newer version, or
   *     the database is not empty
   */
  public static long restore(Path backup, DatabaseSettings database) {
    return Backup.restore(backup, database);
  }

  /** Recomputes every hash of the whole history, and seals it if it is intact. */
  public static VerifyHistoryResponse verify(DatabaseSettings settings) {
    try (Database database = Database.open(settings, Clock.systemUTC())) {
      return Verification.run(database, VerifyHistoryRequest.getDefaultInstance());
    }
  }
}
