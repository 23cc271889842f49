package org.isolume.gateway.dicom;

import com.google.common.io.ByteStreams;
import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.ReadLimits;

/**
 * A structural check of a received file to its end, in memory that stays bounded however many
 * arrive at once.
 */
final class StructureCheck {
  private static final ReadLimits USUAL = limits(1 << 20);
  private static final ReadLimits LARGE =
      limits(Math.min(Runtime.getRuntime().maxMemory() / 4, 1 << 30));

  private final Lock large = new ReentrantLock(true);
  private final long maxBytes;

  /** An instance is larger than the gateway takes. */
  static final class TooLarge extends BadInputException {
    private static final long serialVersionUID = 1;

    TooLarge(long maxBytes) {
      super("The instance is larger than the limit of " + (maxBytes >> 20) + " MiB.");
    }
  }

  StructureCheck(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /**
   * The top-level attributes that the gateway goes by.
   *
   * @throws BadInputException if it is cut short, malformed or past a limit
   */
  DataSet of(Path file) throws IOException {
    DataSet dataSet = scan(file);
    long held = dataSet.skippedPixelBytes();
    if (held > 0 && held < imageBytes(dataSet)) {
      throw new BadInputException("The pixel data is cut short of the image's size.");
    }
    return dataSet;
  }

  /** PS3.5 8.1. Zero if the attributes do not say, which is for the PACS to judge. */
  private static double imageBytes(DataSet image) {
    try {
      boolean halved = image.text("PhotometricInterpretation").endsWith("_422");
      return image.number("Rows", 0)
          * image.number("Columns", 0)
          * image.number("NumberOfFrames", 1)
          * (halved ? 2 : image.number("SamplesPerPixel", 1))
          * image.number("BitsAllocated", 0)
          / Byte.SIZE;
    } catch (BadInputException notANumber) {
      return 0;
    }
  }

  private DataSet scan(Path file) throws IOException {
    try {
      return scan(file, USUAL);
    } catch (TooLarge e) {
      throw e;
    } catch (BadInputException perhapsOnlyLarge) {
      large.lock();
      try {
        return withoutSequences(scan(file, LARGE));
      } finally {
        large.unlock();
      }
    }
  }

  private DataSet scan(Path file, ReadLimits limits) throws IOException {
    try (var in = new BufferedInputStream(Files.newInputStream(file))) {
      String syntax = InstanceHeader.read(in).transferSyntax();
      return syntax.equals(DicomFile.DEFLATED)
          ? inflated(in, limits)
          : DicomFile.readDataSet(in, syntax, limits);
    }
  }

  /** The limit on size holds for what a deflated instance grows to. */
  private DataSet inflated(InputStream in, ReadLimits limits) throws IOException {
    Inflater inflater = new Inflater(true);
    var counted =
        new CountingInputStream(
            ByteStreams.limit(new InflaterInputStream(in, inflater, 1 << 16), maxBytes + 1));
    try {
      DataSet dataSet = DicomFile.readDataSet(counted, DicomFile.EXPLICIT_LITTLE_ENDIAN, limits);
      if (counted.getCount() <= maxBytes) {
        return dataSet;
      }
    } catch (BadInputException e) {
      if (counted.getCount() <= maxBytes) {
        throw e;
      }
    } finally {
      inflater.end();
    }
    throw new TooLarge(maxBytes);
  }

  private static DataSet withoutSequences(DataSet dataSet) {
    dataSet.names().stream()
        .filter(name -> !dataSet.items(name).isEmpty())
        .forEach(dataSet::remove);
    return dataSet;
  }

  private static ReadLimits limits(long maxBytes) {
    return new ReadLimits(maxBytes, ReadLimits.SCAN.maxDepth(), ReadLimits.Bulk.SKIP);
  }
}
