package org.isolume.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/**
 * Assumptions about things outside the checkout that a test needs. With {@code ISOLUME_REQUIRE_ALL}
 * set, a test fails without them. Otherwise one that lacks its data is skipped, and so is every one
 * that needs an outside program, since those take most of the time.
 */
public final class Needs {
  private static final boolean ALL_REQUIRED = System.getenv("ISOLUME_REQUIRE_ALL") != null;

  private Needs() {}

  /** A file or folder under the {@code shared} folder beside the checkout. */
  public static Path shared(String name) {
    Path path = checkout().resolveSibling("shared").resolve(name);
    require(Files.exists(path), "../shared/" + name);
    return path;
  }

  /** A program on the PATH, or at an absolute path. */
  public static Path program(String name) {
    assumeOutsidePrograms(name);
    String folders = Objects.requireNonNullElse(System.getenv("PATH"), "");
    for (String folder : (folders + File.pathSeparator + "/usr/sbin").split(File.pathSeparator)) {
      Path path = Path.of(folder).resolve(name);
      if (Files.isExecutable(path) && !Files.isDirectory(path)) {
        return path;
      }
    }
    that(false, "the program " + name);
    return Path.of(name);
  }

  /** Any other need, such as a library or a Python package. */
  public static void that(boolean present, String what) {
    assumeOutsidePrograms(what);
    require(present, what);
  }

  private static void assumeOutsidePrograms(String what) {
    Assumptions.assumeTrue(
        ALL_REQUIRED, "Set ISOLUME_REQUIRE_ALL to run a test that needs " + what);
  }

  private static void require(boolean present, String what) {
    if (!present && ALL_REQUIRED) {
      Assertions.fail("This test needs " + what);
    }
    Assumptions.assumeTrue(present, "This test needs " + what);
  }

  /** The top folder of the checkout. */
  public static Path checkout() {
    for (Path at = Path.of("").toAbsolutePath(); at != null; at = at.getParent()) {
      if (Files.exists(at.resolve("LICENSE")) && Files.isDirectory(at.resolve("proto"))) {
        return at;
      }
    }
    throw new IllegalStateException("Tests must run inside the checkout");
  }
}
