package org.isolume.testing;

import java.nio.file.Path;

/** The tables of DICOM PS3.14 in {@code testing/reference}, where they are credited. */
public final class StandardTables {
  private StandardTables() {}

  public static Path file(String name) {
    return Needs.checkout().resolve("testing/reference").resolve(name);
  }
}
