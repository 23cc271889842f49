package org.isolume.gateway.dicom;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.Forwarder.Refused;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;

/**
 * A PACS's reply to the STOW-RS of one instance (PS3.18 10.5.3, annex I). The instance's Failure
 * Reason counts before the HTTP status, which is 409 for passing and lasting causes alike.
 *
 * @param pacs its address, for messages
 */
record StowReply(String pacs, int status, String body) {
  /** These say nothing about the instance. Azure answers 424 when its own storage is away. */
  private static final List<Integer> OUTAGES =
      List.of(401, 403, 404, 407, 408, 424, 429, 502, 503, 504, 507);

  private static final List<Integer> PERMANENT = List.of(400, 409, 413, 415);
  private static final List<String> NOT_CONVERTED =
      List.of(DicomFile.IMPLICIT_LITTLE_ENDIAN, DicomFile.EXPLICIT_LITTLE_ENDIAN);

  /** Two Failure Reasons of Azure's DICOM service. */
  private static final int ALREADY_STORED = 45070;

  private static final int BEING_STORED = 45071;

  private static final String FAILURE_REASON = "00081197";
  private static final String ERROR_COMMENT = "00000902";
  private static final int MAX_READ_CHARS = 1 << 16;
  private static final int MAX_SHOWN_BYTES = 200;

  /** Returns only if the PACS has the instance. */
  void requireStored(InstanceHeader header) throws IOException {
    String answered = pacs + " answered with HTTP " + status;
    if (OUTAGES.contains(status) || status / 100 == 3) {
      throw new Forwarder.Unreachable(answered + ".", theirWords());
    }
    // A proxy's sign-in page is a 200 too.
    boolean named = body.contains(header.sopInstance());
    Optional<Integer> reason =
        value(FAILURE_REASON).filter(text -> text.matches("\\d{1,5}")).map(Integer::valueOf);
    int code = reason.orElse(0);
    if (named && (code == DimseStatus.DUPLICATE_INSTANCE || code == ALREADY_STORED)) {
      return;
    }
    if ((status == 415 || code == DimseStatus.SYNTAX_NOT_SUPPORTED)
        && !NOT_CONVERTED.contains(header.transferSyntax())) {
      throw new Forwarder.OtherSyntax(
          pacs + " does not take transfer syntax " + header.transferSyntax() + ".",
          DicomFile.EXPLICIT_LITTLE_ENDIAN);
    }
    if (reason.isPresent()) {
      throw new Refused(
          Text.format("%s and failure reason %04X.", answered, code),
          theirWords(),
          code == BEING_STORED
              ? Refused.Kind.PASSING
              : CStoreForwarder.kindOf(new DimseStatus(code, "")));
    }
    if (status != 200 && status != 202) {
      throw new Refused(
          answered + ".",
          theirWords(),
          PERMANENT.contains(status) ? Refused.Kind.PERMANENT : Refused.Kind.UNKNOWN);
    }
    if (!named || body.contains('"' + FAILURE_REASON + '"')) {
      throw new Refused(
          answered + ", but does not list the instance as stored.",
          theirWords(),
          Refused.Kind.UNKNOWN);
    }
  }

  /** The Error Comment, or else the text of a body that is not DICOM's. */
  private String theirWords() {
    String words =
        value(ERROR_COMMENT)
            .orElse(body.contains("\"vr\"") || body.contains("<DicomAttribute") ? "" : start());
    return DicomText.fit(
        words.replaceAll("<[^<>]*>", " ").replaceAll("[\\s{}\"]+", " "), MAX_SHOWN_BYTES);
  }

  /** An attribute's first value at any depth, in DICOM JSON or in XML. */
  private Optional<String> value(String tag) {
    String json = "\\s*:\\s*\\{[^{}]{0,200}?\"Value\"\\s*:\\s*\\[\\s*(?:\"([^\"]*)|(\\d+))";
    String xml = "[^<>]{0,200}>\\s*<Value[^<>]{0,50}>([^<]*)";
    Matcher found = Pattern.compile('"' + tag + "\"(?:" + json + "|" + xml + ")").matcher(start());
    return found.find()
        ? Stream.of(found.group(1), found.group(2), found.group(3))
            .filter(Objects::nonNull)
            .findFirst()
        : Optional.empty();
  }

  private String start() {
    return body.substring(0, Math.min(body.length(), MAX_READ_CHARS));
  }
}
