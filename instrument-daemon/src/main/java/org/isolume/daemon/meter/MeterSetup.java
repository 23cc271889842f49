package org.isolume.daemon.meter;

import java.nio.file.Path;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.CcmxFile;
import org.jspecify.annotations.Nullable;

/**
 * The settings for opening a meter.
 *
 * @param port the serial port; for spotread the instrument's number, or empty for the first
 * @param displayType spotread's {@code -y}, or empty
 * @param ccmx an ArgyllCMS correction matrix to apply
 * @param name what the meter is filed under by {@code isolume meter}; empty to find it by its
 *     serial number
 * @param records where its stored correction and uncertainty are; null to do without them
 */
public record MeterSetup(
    MeterModel model,
    String port,
    String displayType,
    @Nullable Path ccmx,
    String name,
    @Nullable MeterRecords records) {
  /** With this user's records. */
  public MeterSetup(
      MeterModel model, String port, String displayType, @Nullable Path ccmx, String name) {
    this(model, port, displayType, ccmx, name, MeterRecords.ofUser());
  }

  public static MeterSetup of(String model, String port) {
    return new MeterSetup(MeterModel.named(model), port, "", null, "");
  }

  /** Opens the real meter. The operator is asked for manual readings, and to cap a meter. */
  public OpenMeter open(Operator operator) {
    if (model == MeterModel.MANUAL && port.isEmpty()) {
      return new OpenMeter(corrected(new ManualMeter(operator)), () -> {});
    }
    if (model == MeterModel.SPOTREAD) {
      return open(SpotreadProcess.start(SpotreadProcess.program(), port, displayType), operator);
    }
    if (!displayType.isEmpty()) {
      throw new BadInputException("A display type is for spotread alone.");
    }
    return open(model.openPort(port), operator);
  }

  /** Opens the meter at the far end of a line, which is closed with it. */
  public OpenMeter open(Line line, Operator operator) {
    try {
      Driver driver = model.connect(line, operator);
      try {
        return new OpenMeter(corrected(driver), () -> release(driver, line));
      } catch (BadInputException e) {
        release(driver, line);
        throw e;
      }
    } catch (RuntimeException e) {
      line.close();
      throw e;
    }
  }

  private Meter corrected(Meter meter) {
    Meter matched =
        ccmx == null
            ? meter
            : CorrectedMeter.by(
                CcmxFile.read(String.valueOf(ccmx.getFileName()), SmallFiles.read(ccmx, 1 << 20)),
                meter);
    return records == null
        ? matched
        : records
            .find(name, meter.serialNumber())
            .map(record -> CorrectedMeter.by(record, matched))
            .orElse(matched);
  }

  private static void release(Driver driver, Line line) {
    try (line) {
      driver.leave();
    } catch (MeterException expected) {
      // A disconnected meter cannot be released, and the fault that ended the run says more.
    }
  }
}
