package org.isolume.services.fleet.store;

import java.nio.file.Path;
import org.isolume.core.BadInputException;

/** The database's JDBC URL and credentials. */
public record DatabaseSettings(String url, String user, String password) {
  private static final String H2 = "jdbc:h2:";
  private static final String POSTGRESQL = "jdbc:postgresql:";

  public DatabaseSettings {
    if (!url.startsWith(H2) && !url.startsWith(POSTGRESQL)) {
      throw new BadInputException(
          "A database is named as jdbc:postgresql://HOST:PORT/NAME. Leave it out for the embedded one.");
    }
  }

  /** The embedded database, as fleet.mv.db in a folder that is made if need be. */
  public static DatabaseSettings embedded(Path folder) {
    String file = folder.toAbsolutePath().resolve("fleet").toString();
    if (file.contains(";")) {
      throw new BadInputException("The data folder's path may not hold a semicolon.");
    }
    // "retry:" keeps an interrupted thread from closing the file for everyone.
    return new DatabaseSettings(
        H2
            + "retry:"
            + file
            + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH"
            + ";DB_CLOSE_ON_EXIT=FALSE;LOCK_TIMEOUT=60000;TRACE_LEVEL_FILE=0;QUERY_CACHE_SIZE=128",
        "isolume",
        "");
  }

  /** Whether the URL has the server's certificate checked, and names no TLS files of its own. */
  boolean verifiesWithDefaultTrust() {
    return url.matches(".*[?&](sslmode=verify-\\w+|ssl(=true)?)(&.*)?")
        && !url.matches(".*[?&]ssl(rootcert|factory|cert|key)=.*");
  }

  public boolean isEmbedded() {
    return url.startsWith(H2);
  }

  /** Without the URL's parameters, which may hold a password. */
  @Override
  public String toString() {
    return url.replaceFirst("[?;].*", "").replace(H2 + "retry:", "").replaceFirst("//[^/]*@", "//");
  }
}
