package org.isolume.daemon.meter;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.CcmxFile;
import org.isolume.core.readings.CcssFile;
import org.isolume.v1.MeterIdentity;
import org.jspecify.annotations.Nullable;

/**
 * The settings for opening a meter.
 *
 * @param port the serial port; for spotread the instrument's number or serial port, or empty for
 *     the first on USB
 * @param displayType spotread's {@code -y}, or empty
 * @param ccmx an ArgyllCMS correction matrix to apply
 * @param ccss ArgyllCMS spectral samples, for spotread to correct its colorimeter with
 * @param name what the meter is filed under by {@code isolume meter}; empty to find it by its
 *     serial number
 * @param records where its stored correction and uncertainty are; null to do without them
 * @param typedFrom for manual entry, the model and serial number of the meter that is read from
 */
public record MeterSetup(
    MeterModel model,
    String port,
    String displayType,
    @Nullable Path ccmx,
    @Nullable Path ccss,
    String name,
    @Nullable MeterRecords records,
    MeterIdentity typedFrom) {
  public MeterSetup {
    if (ccss != null && model != MeterModel.SPOTREAD) {
      throw new BadInputException("Spectral samples (ccss) are for spotread alone.");
    }
    if (ccss != null && ccmx != null) {
      throw new BadInputException(
          "Give spectral samples (ccss) or a matrix (ccmx), not both: each is a whole correction.");
    }
  }

  /** With no name for a meter whose readings are typed. */
  public MeterSetup(
      MeterModel model,
      String port,
      String displayType,
      @Nullable Path ccmx,
      @Nullable Path ccss,
      String name,
      @Nullable MeterRecords records) {
    this(model, port, displayType, ccmx, ccss, name, records, MeterIdentity.getDefaultInstance());
  }

  /** With no spectral samples. */
  public MeterSetup(
      MeterModel model,
      String port,
      String displayType,
      @Nullable Path ccmx,
      String name,
      @Nullable MeterRecords records) {
    this(model, port, displayType, ccmx, null, name, records);
  }

  /** With this user's records. */
  public MeterSetup(
      MeterModel model, String port, String displayType, @Nullable Path ccmx, String name) {
    this(model, port, displayType, ccmx, name, MeterRecords.ofUser());
  }

  public static MeterSetup of(String model, String port) {
    return new MeterSetup(MeterModel.named(model), port, "", null, "");
  }

  public MeterSetup withCcss(@Nullable Path samples) {
    return new MeterSetup(model, port, displayType, ccmx, samples, name, records, typedFrom);
  }

  /** The same model with the same corrections, on another port or typed from a named meter. */
  public MeterSetup with(String otherPort, MeterIdentity meter) {
    return new MeterSetup(model, otherPort, displayType, ccmx, ccss, name, records, meter);
  }

  /** Opens the real meter. The operator is asked for manual readings, and to cap a meter. */
  public OpenMeter open(Operator operator) {
    if (model == MeterModel.MANUAL && port.isEmpty()) {
      return new OpenMeter(corrected(new ManualMeter(operator, typedFrom)), () -> {});
    }
    return open(openLine(), operator);
  }

  /** Opens the serial port, or starts spotread. */
  public Line openLine() {
    if (model == MeterModel.SPOTREAD) {
      if (ccss != null) {
        // Isolume's account of a bad file names the row, and spotread's does not.
        samples(ccss);
      }
      return SpotreadProcess.start(SpotreadProcess.program(), port, displayType, ccss);
    }
    if (!displayType.isEmpty()) {
      throw new BadInputException("A display type is for spotread alone.");
    }
    return model.openPort(port);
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

  private Meter corrected(Meter driver) {
    MeterIdentity.Builder identity = driver.identity().toBuilder();
    if (ccss != null) {
      identity.addCorrections(samples(ccss).description());
    }
    if (!displayType.isEmpty()) {
      identity.addSettings("display type " + displayType);
    }
    Meter meter = new CorrectedMeter(driver, identity.build(), UnaryOperator.identity());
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

  private static CcssFile samples(Path file) {
    return CcssFile.read(String.valueOf(file.getFileName()), SmallFiles.read(file, 1 << 20));
  }

  private static void release(Driver driver, Line line) {
    try (line) {
      driver.leave();
    } catch (MeterException expected) {
      // A disconnected meter cannot be released, and the fault that ended the run says more.
    }
  }
}
