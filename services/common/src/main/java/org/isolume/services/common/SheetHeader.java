package org.isolume.services.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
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

  private SheetHeader() {}

  static boolean isTelescopic(ReadingsFile file) {
    return says(file, TELESCOPIC);
  }

  static boolean isEmulated(ReadingsFile file) {
    return says(file, EMULATED);
  }

  /** Without its zero bytes, UTF-16 reads as ASCII does. */
  private static boolean says(ReadingsFile file, Pattern comment) {
    ByteString start =
        file.getContent().substring(0, Math.min(file.getContent().size(), MAX_BYTES));
    return comment.matcher(start.toString(ISO_8859_1).replace("\0", "")).find();
  }
}
