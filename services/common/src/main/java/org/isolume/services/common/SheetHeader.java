package org.isolume.services.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isolume.v1.ReadingsFile;

/**
 * The parser of the header comments that {@code isolume meter measure} writes in a file of
 * readings.
 */
final class SheetHeader {
  private static final int MAX_BYTES = 1024;
  private static final Pattern TELESCOPIC = Pattern.compile("# Geometry: telescopic");
  private static final Pattern EMULATED = Pattern.compile("# Meter: .* \\(emulated\\)");

  private static final String METER = "# Meter: ";
  private static final String CORRECTED = "# Corrected by: ";

  private SheetHeader() {}

  static boolean isTelescopic(ReadingsFile file) {
    return says(file, TELESCOPIC);
  }

  static boolean isEmulated(ReadingsFile file) {
    return says(file, EMULATED);
  }

  /**
   * What corrected the readings as they were taken. Empty for any other file, which does not say.
   */
  static Optional<String> corrections(ReadingsFile file) {
    // A spreadsheet pads comments with empty cells when it saves the file again.
    List<String> lines =
        start(file)
            .lines()
            .map(line -> line.replace("\"", "").replaceFirst("[,;\\s]+$", "").strip())
            .toList();
    return lines.stream().noneMatch(line -> line.contains(METER))
        ? Optional.empty()
        : Optional.of(
            lines.stream()
                .filter(line -> line.startsWith(CORRECTED))
                .map(line -> line.substring(CORRECTED.length()))
                .findFirst()
                .orElse(""));
  }

  private static boolean says(ReadingsFile file, Pattern comment) {
    return comment.matcher(start(file)).find();
  }

  /** Without its zero bytes, UTF-16 reads as ASCII does. */
  private static String start(ReadingsFile file) {
    return file.getContent()
        .substring(0, Math.min(file.getContent().size(), MAX_BYTES))
        .toString(ISO_8859_1)
        .replace("\0", "");
  }
}
