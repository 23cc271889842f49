package org.isolume.cli.calibrate;

import org.isolume.core.BadInputException;
import org.isolume.daemon.external.PatternSeries;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code verify --screen external}. */
final class ExternalOptions {
  @Option(
      names = "--patterns",
      paramLabel = "SET",
      description = "With --screen external: tg18 (the default) for TG18-LN, or smpte.")
  private @Nullable PatternSeries series;

  @Option(
      names = "--measure-ambient",
      description =
          "With --screen external: measure the room light too, with the display off. With --lux or --lux-port, also the reflection coefficient.")
  private boolean measuresRoom;

  PatternSeries series() {
    return series == null ? PatternSeries.TG18 : series;
  }

  boolean measuresRoom() {
    return measuresRoom;
  }

  void requireNone() {
    if (series != null || measuresRoom) {
      throw new BadInputException("--patterns and --measure-ambient go with --screen external.");
    }
  }
}
