package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A streaming reader of a multipart body (RFC 2046 5.1). The stream is the content of the current
 * part, and ends only at a boundary: a body that is cut short throws {@link Malformed}. Not
 * thread-safe.
 *
 * <p>Apache Mime4j 0.8.15 scans faster, but is not used. Even in strict mode it takes a body that
 * is cut off just after a part's boundary for a complete one, so STOW-RS would report success for
 * half a study. It also ends a part at the boundary's text in the middle of a line, when that falls
 * at the start of its buffer.
 */
public final class Multipart extends InputStream {
  private static final int MAX_HEADER_BYTES = 8192;
  private static final String CONTENT_TYPE = "content-type:";

  private final InputStream in;
  private final byte[] delimiter;
  private final byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;

  /** Up to here the buffer is known to hold the part's own bytes. */
  private int clear;

  private boolean atDelimiter;
  private int headerBytes;
  private String contentType = "";

  public Multipart(InputStream in, String boundary) {
    this.in = in;
    delimiter = ("\r\n--" + boundary).getBytes(ISO_8859_1);
    // The first delimiter need not follow a line break.
    buffer[end++] = '\r';
    buffer[end++] = '\n';
  }

  /** A parameter of a media type, with or without the quotation marks that it should have. */
  public static Optional<String> parameter(String mediaType, String name) {
    Matcher value =
        Pattern.compile("(?i);\\s*" + name + "=\"?([^\";]{1,200})(?:[\";]|$)").matcher(mediaType);
    return value.find() ? Optional.of(value.group(1).strip()) : Optional.empty();
  }

  /** Moves to the next part, and gives its media type in lower case; empty after the last. */
  public Optional<String> next() throws IOException {
    transferTo(OutputStream.nullOutputStream());
    start += delimiter.length;
    headerBytes = 0;
    need(2);
    if (buffer[start] == '-' && buffer[start + 1] == '-') {
      return Optional.empty();
    }
    line();
    contentType = "";
    for (String line = line(); !line.isEmpty(); line = line()) {
      if (line.startsWith(CONTENT_TYPE)) {
        contentType = line.substring(CONTENT_TYPE.length()).strip();
      }
    }
    clear = start;
    atDelimiter = false;
    return Optional.of(contentType.replaceAll("(?s);.*", "").strip());
  }

  /** The current part's media type with its parameters, in lower case. */
  public String contentType() {
    return contentType;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (start == clear && !atDelimiter) {
      search();
    }
    if (start == clear) {
      return -1;
    }
    int count = Math.min(length, clear - start);
    System.arraycopy(buffer, start, into, offset, count);
    start += count;
    return count;
  }

  private void search() throws IOException {
    need(delimiter.length);
    for (clear = start; clear + delimiter.length <= end; clear++) {
      if (buffer[clear] == '\r'
          && Arrays.equals(
              buffer, clear, clear + delimiter.length, delimiter, 0, delimiter.length)) {
        atDelimiter = true;
        return;
      }
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (need(1); buffer[start] != '\n'; need(1)) {
      line.append((char) (buffer[start++] & 0xFF));
      if (++headerBytes > MAX_HEADER_BYTES) {
        throw new Malformed("The headers of a part are longer than 8 KiB.");
      }
    }
    start++;
    return line.toString().strip().toLowerCase(Locale.ROOT);
  }

  private void need(int bytes) throws IOException {
    if (end - start >= bytes) {
      return;
    }
    System.arraycopy(buffer, start, buffer, 0, end - start);
    end -= start;
    start = 0;
    clear = 0;
    while (end < bytes) {
      int count = in.read(buffer, end, buffer.length - end);
      if (count < 0) {
        throw new Malformed("The body ends before its closing boundary.");
      }
      end += count;
    }
  }

  /** The body is not what its media type says. */
  public static final class Malformed extends IOException {
    private static final long serialVersionUID = 1;

    Malformed(String message) {
      super(message);
    }
  }
}
