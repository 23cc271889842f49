package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;

/**
 * What a C-STORE request, or the header of a PS3.10 file, says of the data set that follows.
 *
 * @param sender Sending Application Entity Title (0002,0017); empty if there is none
 */
public record InstanceHeader(
    String sopClass, String sopInstance, String transferSyntax, String sender) {
  private static final Pattern UID = Pattern.compile("[\\w.-]{1,64}");
  private static final int PREFIX_BYTES = 132;
  private static final int MAX_HEADER_BYTES = 1 << 20;

  public InstanceHeader(String sopClass, String sopInstance, String transferSyntax) {
    this(sopClass, sopInstance, transferSyntax, "");
  }

  public InstanceHeader sentBy(String aeTitle) {
    return new InstanceHeader(sopClass, sopInstance, transferSyntax, aeTitle);
  }

  public static InstanceHeader read(Path file) throws IOException {
    try (var in = new BufferedInputStream(Files.newInputStream(file))) {
      return read(in);
    }
  }

  /** Whether it can stand as a UID. Letters pass, because equipment in the field sends them. */
  public static boolean isUid(String text) {
    return UID.matcher(text).matches();
  }

  /** Reads a file's header, and leaves the stream at the first byte of the data set. */
  public static InstanceHeader read(BufferedInputStream in) throws IOException {
    if (!new String(in.readNBytes(PREFIX_BYTES), US_ASCII).startsWith("DICM", PREFIX_BYTES - 4)) {
      throw new BadInputException("It is not a DICOM file with a PS3.10 header.");
    }
    Map<Integer, String> values = new HashMap<>();
    try {
      for (long total = 0; inHeader(in); ) {
        int element = take(in, 4).getChar(2);
        long length = length(in);
        total += 8 + length;
        if (total > MAX_HEADER_BYTES) {
          throw new BadInputException("The file's header is larger than 1 MiB.");
        }
        values.put(element, new String(take(in, (int) length).array(), US_ASCII).trim());
      }
    } catch (EOFException e) {
      throw new BadInputException("The file is cut short in its header.", e);
    }
    String syntax = values.getOrDefault(0x10, "");
    if (!isUid(syntax)) {
      throw new BadInputException("The file's header names no transfer syntax.");
    }
    return new InstanceHeader(
        values.getOrDefault(2, ""),
        values.getOrDefault(3, ""),
        syntax,
        values.getOrDefault(0x17, ""));
  }

  /** The bytes that go before the data set in a file. */
  public byte[] toBytes() {
    return DataSetWriter.header(this);
  }

  private static boolean inHeader(BufferedInputStream in) throws IOException {
    in.mark(2);
    boolean groupTwo = in.read() == 2 && in.read() == 0;
    in.reset();
    return groupTwo;
  }

  private static long length(BufferedInputStream in) throws IOException {
    String vr = new String(take(in, 2).array(), US_ASCII);
    int shortLength = take(in, 2).getChar();
    return Dictionary.hasShortHeader(vr)
        ? shortLength
        : Integer.toUnsignedLong(take(in, 4).getInt());
  }

  private static ByteBuffer take(BufferedInputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
