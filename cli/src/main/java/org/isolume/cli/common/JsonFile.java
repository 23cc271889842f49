package org.isolume.cli.common;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.ListValue;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.nio.file.Path;
import org.isolume.core.BadInputException;

/** A user's settings as protobuf JSON. A field that is not known is an error. */
public final class JsonFile {
  private static final int MAX_BYTES = 1 << 20;

  private JsonFile() {}

  /**
   * @param what it should be, such as "a policy"
   */
  public static void read(Path file, String what, Message.Builder into) {
    byte[] content = UserFiles.read(file, MAX_BYTES);
    // UTF-8 never has the bytes FE and FF, of which UTF-16's mark is made.
    boolean wide = content.length > 0 && (content[0] & 0xFE) == 0xFE;
    String text = new String(content, wide ? UTF_16 : UTF_8).replaceFirst("^\uFEFF", "");
    try {
      JsonFormat.parser().merge(text, into);
      if (!isOneValue(text)) {
        throw new BadInputException(file + " goes on after its closing brace.");
      }
    } catch (InvalidProtocolBufferException e) {
      String reason =
          String.valueOf(e.getMessage())
              .replaceAll("([a-z]+\\.)+\\w+Exception: ", "")
              .lines()
              .findFirst()
              .orElse("");
      throw new BadInputException(file + " is not " + what + ": " + reason, e);
    }
  }

  /** The parser stops at the first value's end, so a brace too many would lose the rest. */
  private static boolean isOneValue(String text) {
    ListValue.Builder values = ListValue.newBuilder();
    try {
      JsonFormat.parser().merge("[" + text + "\n]", values);
      return values.getValuesCount() == 1;
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }
}
