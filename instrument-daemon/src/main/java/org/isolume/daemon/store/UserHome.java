package org.isolume.daemon.store;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The home folder, under which the default files and folders are kept.
 *
 * <p>Java takes {@code user.home} from the account database and ignores {@code HOME}, and so did
 * Isolume 0.1.0. A path that holds nothing under {@code HOME} but has content under {@code
 * user.home} is therefore used where it is, with a warning.
 */
public final class UserHome {
  private static final Set<Path> WARNED = ConcurrentHashMap.newKeySet();

  private static volatile @Nullable Path preferred;

  private UserHome() {}

  /**
   * Makes {@code HOME} the home folder, unless it is not an absolute path or Java was started with
   * {@code -Duser.home}. Called once by the main method; a program that embeds the commands keeps
   * its own {@code user.home}.
   */
  public static void useEnvironment() {
    String home = System.getenv("HOME");
    if (home != null
        && !home.equals(System.getProperty("user.home"))
        && new File(home).isAbsolute()
        && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .noneMatch(option -> option.startsWith("-Duser.home="))) {
      preferred = Path.of(home);
    }
  }

  /** Resolves a path against the home folder. It need not exist. */
  public static Path resolve(String... names) {
    Path legacy = Path.of(System.getProperty("user.home"), names);
    Path home = preferred;
    if (home == null) {
      return legacy;
    }
    Path path = Path.of(home.toString(), names);
    if (hasContent(path) || !hasContent(legacy)) {
      return path;
    }
    if (WARNED.add(legacy)) {
      LoggerFactory.getLogger(UserHome.class)
          .warn("Using {}, because there is nothing at {} under HOME.", legacy, path);
    }
    return legacy;
  }

  /** Whether it is a file, or a folder that is not known to be empty. */
  private static boolean hasContent(Path path) {
    String[] entries = path.toFile().list();
    return entries == null ? Files.exists(path) : entries.length > 0;
  }
}
