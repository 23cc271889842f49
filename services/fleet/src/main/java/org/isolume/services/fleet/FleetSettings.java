package org.isolume.services.fleet;

import java.time.Clock;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.alerts.MailSettings;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a fleet replica.
 *
 * @param mail null when alerts cannot go by e-mail
 * @param studyDays how long the record of a study that was read is kept
 */
public record FleetSettings(
    DatabaseSettings database, @Nullable MailSettings mail, Clock clock, int studyDays) {
  /** A yearly test that is a month late still finds every study since the last. */
  public static final int STUDY_DAYS = 400;

  public FleetSettings {
    if (studyDays < 1) {
      throw new BadInputException("--keep-studies-days must be at least 1.");
    }
  }

  public FleetSettings(DatabaseSettings database, @Nullable MailSettings mail, Clock clock) {
    this(database, mail, clock, STUDY_DAYS);
  }

  public FleetSettings keepingStudies(int days) {
    return new FleetSettings(database, mail, clock, days);
  }

  public FleetSettings(DatabaseSettings database, @Nullable MailSettings mail) {
    this(database, mail, Clock.systemUTC());
  }
}
