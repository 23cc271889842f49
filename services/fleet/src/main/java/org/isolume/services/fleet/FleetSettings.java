package org.isolume.services.fleet;

import java.time.Clock;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.PublicAddress;
import org.isolume.services.fleet.alerts.MailSettings;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a fleet replica.
 *
 * @param mail null when alerts cannot go by e-mail
 * @param studyDays how long the record of a study that was read is kept
 * @param publicAddress for the links in mails and replies
 */
public record FleetSettings(
    DatabaseSettings database,
    @Nullable MailSettings mail,
    Clock clock,
    int studyDays,
    PublicAddress publicAddress) {
  /** A yearly test that is a month late still finds every study since the last. */
  public static final int STUDY_DAYS = 400;

  public FleetSettings {
    if (studyDays < 1) {
      throw new BadInputException("--keep-studies-days must be at least 1.");
    }
  }

  public FleetSettings(DatabaseSettings database, @Nullable MailSettings mail, Clock clock) {
    this(database, mail, clock, STUDY_DAYS, PublicAddress.UNKNOWN);
  }

  public FleetSettings(DatabaseSettings database, @Nullable MailSettings mail) {
    this(database, mail, Clock.systemUTC());
  }
}
