package org.isolume.gateway.dicom.relay;

import java.util.Locale;
import java.util.regex.Pattern;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.http.HttpProblem;

/**
 * Rewrites addresses in a DICOMweb reply as it streams: in JSON and XML, and in the headers of a
 * multipart body's parts. Instances, frames and bulk data pass byte for byte.
 *
 * <p>Bytes are held as ISO 8859-1 strings, which keep every value and which the JDK searches fast.
 * Between calls it holds only the headers of one part, or a tail in which a delimiter may begin.
 */
final class ReplyRewriter {
  private static final String LINE_END = "\r\n";
  private static final String HEADERS_END = LINE_END + LINE_END;
  private static final int MAX_HEADER_CHARS = 64 << 10;
  private static final String TEXT_TYPE = "application/(dicom\\+)?(json|xml)\\b";
  private static final Pattern TEXT = Pattern.compile("(?i)" + TEXT_TYPE);
  private static final Pattern TEXT_PART =
      Pattern.compile("(?im)^Content-Type: *application/dicom\\+(json|xml)\\b");
  private static final Pattern LENGTH = Pattern.compile("(?i)\r\nContent-Length:[^\r]*");

  private final AddressRewriter addresses;

  /** Empty unless the reply is multipart. */
  private final String delimiter;

  private String held = "";
  private boolean atStart = true;
  private boolean inHeaders;
  private boolean inText;

  ReplyRewriter(String mediaType, AddressRewriter addresses) {
    this.addresses = addresses;
    delimiter =
        mediaType.toLowerCase(Locale.ROOT).startsWith("multipart/")
            ? Multipart.parameter(mediaType, "boundary")
                .map(name -> LINE_END + "--" + name)
                .orElse("")
            : "";
    inText = TEXT.matcher(mediaType).lookingAt();
  }

  /** Takes the next bytes, and returns those that are ready. */
  String next(String piece) {
    if (delimiter.isEmpty()) {
      return content(piece);
    }
    String text = held.concat(piece);
    StringBuilder ready = new StringBuilder(text.length());
    int done = 0;
    if (atStart && text.length() >= delimiter.length()) {
      atStart = false;
      // The first delimiter needs no line before it.
      inHeaders = text.startsWith(delimiter.substring(LINE_END.length()));
      done = inHeaders ? delimiter.length() - LINE_END.length() : 0;
      ready.append(text, 0, done);
    }
    for (int before = -1; !atStart && before != done; ) {
      before = done;
      done = inHeaders ? headers(text, done, ready) : body(text, done, ready);
    }
    held = text.substring(done);
    return ready.toString();
  }

  /** Returns what was held back, once the reply has ended. */
  String finish() {
    return content(held) + addresses.finish();
  }

  private int headers(String text, int from, StringBuilder ready) {
    int end = text.indexOf(HEADERS_END, from);
    if (end < 0) {
      if (text.length() - from > MAX_HEADER_CHARS) {
        throw new HttpProblem(502, "The headers of a part from the PACS do not end.");
      }
      return from;
    }
    end += HEADERS_END.length();
    String headers = addresses.whole(text.substring(from, end));
    inHeaders = false;
    inText = TEXT_PART.matcher(headers).find();
    ready.append(inText ? LENGTH.matcher(headers).replaceAll("") : headers);
    return end;
  }

  private int body(String text, int from, StringBuilder ready) {
    int found = text.indexOf(delimiter, from);
    int end = found >= 0 ? found : Math.max(from, text.length() - delimiter.length());
    ready.append(content(text.substring(from, end)));
    if (found < 0) {
      return end;
    }
    ready.append(addresses.finish()).append(delimiter);
    inHeaders = true;
    inText = false;
    return found + delimiter.length();
  }

  private String content(String piece) {
    return inText ? addresses.next(piece) : piece;
  }
}
