package org.isolume.cli.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.meter.PriorCorrections;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;

/** A CSV file of grays whose opening comments say which meter read them, and how. */
public final class MeterSheet {
  private static final String SERIAL = "# Serial number: ";
  private static final String CORRECTED = "# Corrected by: ";
  private static final String METER = "# Meter: ";
  private static final String TELESCOPIC = "# Geometry: telescopic";

  private MeterSheet() {}

  /** The input with the record of its meter, if there is one. */
  public static ReadingsInput withMeter(ReadingsInput input, String meterName) {
    ReadingsInput.Builder known = input.toBuilder();
    MeterRecords.ofUser().find(meterName, serialNumber(input)).ifPresent(known::setMeter);

    return known.build();
  }

  /** Empty for any other file. */
  public static String serialNumber(ReadingsInput input) {
    return value(input, SERIAL).orElse("");
  }

  public static String toCsv(MeasurementSet readings) {
    MeterIdentity meter = readings.getMeter();
    StringBuilder text =
        new StringBuilder(
            METER + plain(meter.getModel()) + (meter.getEmulated() ? " (emulated)\n" : "\n"));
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

  private static Optional<String> value(ReadingsInput input, String label) {
    return comments(input)
        .filter(line -> line.startsWith(label))
        .map(line -> line.substring(label.length()))
        .findFirst();
  }

  /** A spreadsheet pads them with empty cells when it saves the file again. */
  private static Stream<String> comments(ReadingsInput input) {
    ByteString content = input.getFile().getContent();
    return content
        .substring(0, Math.min(content.size(), 1024))
        .toString(ISO_8859_1)
        .replace("\0", "")
        .lines()
        .map(line -> line.replace("\"", "").replaceFirst("[,;\\s]+$", "").strip());
  }

  private static String plain(String text) {
    return text.replaceAll("[^\\w ./-]", " ");
  }
}
