package org.isolume.cli;

import java.nio.file.Path;
import org.isolume.testing.Needs;

/** The committed record of what releases promised. */
final class Released {
  /** Set it to add today's interfaces to the record, once they have passed against the old one. */
  static final boolean RECORDING = System.getenv("ISOLUME_RECORD") != null;

  private Released() {}

  static Path file(String name) {
    return Needs.checkout().resolve("cli/src/test/released").resolve(name);
  }
}
