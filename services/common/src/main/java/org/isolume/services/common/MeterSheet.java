package org.isolume.services.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.meter.PriorCorrections;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsFile;

/**
 * Writes the CSV file of {@code isolume meter measure}, and reads its opening comments, which say
 * which meter read the grays, and how.
 */
public final class MeterSheet {
  private static final String SERIAL = "# Serial number: ";
  private static final String CORRECTED = "# Corrected by: ";
  private static final String METER = "# Meter: ";
  private static final String EMULATED = " (emulated)";
  private static final int MAX_HEADER_BYTES = 1024;
  private static final String TELESCOPIC = "# Geometry: telescopic";

  private MeterSheet() {}

  /** Empty for any other file. */
  public static String serialNumber(ReadingsFile file) {
    return value(file, SERIAL).orElse("");
  }

  static boolean isTelescopic(ReadingsFile file) {
    return comments(file).anyMatch(line -> line.contains(TELESCOPIC));
  }

  static boolean isEmulated(ReadingsFile file) {
    return comments(file).anyMatch(line -> line.contains(METER) && line.contains(EMULATED));
  }

  /**
   * What corrected the readings as they were taken. Empty for any other file, which does not say.
   */
  static Optional<String> corrections(ReadingsFile file) {
    return comments(file).anyMatch(line -> line.contains(METER))
        ? Optional.of(value(file, CORRECTED).orElse(""))
        : Optional.empty();
  }

  public static String toCsv(MeasurementSet readings) {
    MeterIdentity meter = readings.getMeter();
    StringBuilder text =
        new StringBuilder(
            METER + plain(meter.getModel()) + (meter.getEmulated() ? EMULATED : "") + "\n");
    if (!meter.getSerialNumber().isEmpty()) {
      text.append(SERIAL).append(plain(meter.getSerialNumber())).append('\n');
    }
    if (meter.getCorrectionsCount() > 0) {
      text.append(CORRECTED)
          .append(PriorCorrections.describe(meter.getCorrectionsList()))
          .append('\n');
    }
    if (readings.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC) {
      text.append(TELESCOPIC).append('\n');
    }
    boolean color = readings.getReadingsList().stream().allMatch(PatchReading::hasChromaticity);
    text.append(color ? "level,Y (cd/m2),x,y\n" : "level,Y (cd/m2)\n");
    for (PatchReading reading : readings.getReadingsList()) {
      text.append(
              Text.format("%.0f,%.5f", 255 * reading.getDrive().getGreen(), reading.getLuminance()))
          .append(
              color
                  ? Text.format(
                      ",%.5f,%.5f\n",
                      reading.getChromaticity().getX(), reading.getChromaticity().getY())
                  : "\n");
    }
    return text.toString();
  }

  private static Optional<String> value(ReadingsFile file, String label) {
    return comments(file)
        .filter(line -> line.startsWith(label))
        .map(line -> line.substring(label.length()))
        .findFirst();
  }

  /**
   * The first lines, without the empty cells with which a spreadsheet pads them, and without the
   * zero bytes of UTF-16.
   */
  private static Stream<String> comments(ReadingsFile file) {
    ByteString content = file.getContent();
    return content
        .substring(0, Math.min(content.size(), MAX_HEADER_BYTES))
        .toString(ISO_8859_1)
        .replace("\0", "")
        .lines()
        .map(line -> line.replace("\"", "").replaceFirst("[,;\\s]+$", "").strip());
  }

  private static String plain(String text) {
    return text.replaceAll("[^\\w ./-]", " ");
  }
}
