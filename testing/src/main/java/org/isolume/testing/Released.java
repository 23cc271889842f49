package org.isolume.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The committed record of what releases promised. */
public final class Released {
  /** Set it to add today's interfaces to the record, once they have passed against the old one. */
  public static final boolean RECORDING = System.getenv("ISOLUME_RECORD") != null;

  private Released() {}

  /** The version that is being built. */
  public static String version() throws IOException {
    return Files.readString(Needs.checkout().resolve("pom.xml")).split("</?version>")[1];
  }

  /** The part of the record that one module's tests check. */
  public static Path folder(String module) {
    return Needs.checkout().resolve(module).resolve("src/test/released");
  }

  /** A part of the record that only the whole product can check. */
  public static Path file(String name) {
    return folder("integration-tests").resolve(name);
  }
}
