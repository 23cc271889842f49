package org.isolume.daemon.meter;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which meter to open, and how.
 *
 * @param port the serial port; for spotread the instrument's number, or empty for the first
 * @param displayType spotread's {@code -y}, or empty
 * @param ccmx an ArgyllCMS correction matrix to apply
 * @param name what the meter is filed under by {@code isolume meter}; empty to find it by its model
 *     and serial number
 */
public record MeterSetup(
    MeterModel model, String port, String displayType, @Nullable Path ccmx, String name) {
  public static MeterSetup of(String model, String port) {
    return new MeterSetup(MeterModel.named(model), port, "", null, "");
  }

  /** Opens the real meter. The operator is asked for manual readings, and to cap a meter. */
  public OpenMeter open(Operator operator) {
    return open(model.openPort(port), operator);
  }

  /** Opens the meter at the far end of a line, which is closed with it. */
  public OpenMeter open(Line line, Operator operator) {
    try {
      return new OpenMeter(model.connect(line), line::close);
    } catch (RuntimeException e) {
      line.close();
      throw e;
    }
  }
}
