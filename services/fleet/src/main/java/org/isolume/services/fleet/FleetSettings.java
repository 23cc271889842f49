package org.isolume.services.fleet;

import java.time.Clock;
import org.isolume.services.fleet.alerts.MailSettings;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a fleet replica.
 *
 * @param mail null when alerts cannot go by e-mail
 */
public record FleetSettings(DatabaseSettings database, @Nullable MailSettings mail, Clock clock) {
  public FleetSettings(DatabaseSettings database, @Nullable MailSettings mail) {
    this(database, mail, Clock.systemUTC());
  }
}
