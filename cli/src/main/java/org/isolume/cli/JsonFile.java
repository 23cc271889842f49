package org.isolume.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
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
    String text = new String(UserFiles.read(file, MAX_BYTES), UTF_8);
    try {
      JsonFormat.parser().merge(text.replaceFirst("^\uFEFF", ""), into);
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
}
