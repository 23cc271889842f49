package org.isolume.services.fleet;

import java.nio.file.Path;
import java.time.Clock;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.testing.Postgres;

/** The two kinds of database, for {@code @ParameterizedTest @EnumSource(TestDatabase.class)}. */
public enum TestDatabase {
  H2,
  POSTGRESQL;

  /** An empty database. The embedded one is kept in the folder. */
  public DatabaseSettings create(Path folder) {
    return this == H2
        ? DatabaseSettings.embedded(folder)
        : new DatabaseSettings(Postgres.shared().newDatabase(), Postgres.USER, Postgres.PASSWORD);
  }

  public Database open(Path folder) {
    return Database.open(create(folder), Clock.systemUTC());
  }
}
