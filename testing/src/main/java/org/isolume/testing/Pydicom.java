package org.isolume.testing;

import java.nio.file.Files;
import java.nio.file.Path;

/** The sample files that Debian's python3-pydicom installs. */
public final class Pydicom {
  private static final Path SAMPLES =
      Path.of("/usr/lib/python3/dist-packages/pydicom/data/test_files");

  private Pydicom() {}

  public static Path sample(String name) {
    Path file = SAMPLES.resolve(name);
    Needs.that(Files.exists(file), "python3-pydicom");
    return file;
  }
}
