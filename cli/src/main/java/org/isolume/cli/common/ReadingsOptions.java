package org.isolume.cli.common;

import java.nio.file.Path;
import org.isolume.v1.Ambient;
import org.isolume.v1.ReadingsInput;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A file of readings, and the flags that say how to understand it. */
public final class ReadingsOptions {
  static final int MAX_BYTES = 32 << 20;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "Readings: CSV, TSV, xlsx, xls, ods, .ti3, DCMTK or pacsDisplay. - reads pasted columns from"
              + " standard input.")
  private Path file = Path.of("-");

  @Mixin private ReadingsFlags flags = new ReadingsFlags();

  /** The room light that the flags give. */
  public Ambient ambient() {
    return flags.ambient();
  }

  public ReadingsInput toMessage() {
    return toMessage(file);
  }

  /** What --display gives, or empty. */
  public String display() {
    return flags.display();
  }

  /** The FILE as it was typed. */
  public Path file() {
    return file;
  }

  /** Another file, understood by the same flags. */
  public ReadingsInput toMessage(Path file) {
    return flags.toMessage(file, file.equals(this.file));
  }

  /** Without the stored record of the meter that read them. */
  public ReadingsInput uncorrected(Path file) {
    return flags.uncorrected(file, file.equals(this.file));
  }
}
