package org.isolume.cli.windows;

import com.sun.jna.Platform;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Where the files of this copy of Isolume are. */
public final class Installation {
  private Installation() {}

  /**
   * Has JNA, jSerialComm and FlatLaf load their DLLs from the package's folder {@code native}. Each
   * would otherwise unpack its own into the temporary folder, where AppLocker refuses to load it.
   */
  public static void useUnpackedLibraries() {
    if (File.separatorChar == '/' || !Files.isDirectory(file("native"))) {
      return;
    }
    Map.of(
            "jna.boot.library.path", "native/com/sun/jna/" + Platform.RESOURCE_PREFIX,
            "jSerialComm.library.path", "native",
            "flatlaf.nativeLibraryPath", "native/com/formdev/flatlaf/natives")
        .forEach(
            (name, folder) -> System.getProperties().putIfAbsent(name, file(folder).toString()));
  }

  /** A file of the package. Every launcher puts isolume.jar first on the class path. */
  static Path file(String name) {
    String first = System.getProperty("java.class.path").split(File.pathSeparator, 2)[0];
    return Path.of(first).toAbsolutePath().normalize().resolveSibling(name);
  }

  /** This Java's launcher that opens no console. */
  static Path javaw() {
    return Path.of(System.getProperty("java.home"), "bin", "javaw.exe");
  }
}
