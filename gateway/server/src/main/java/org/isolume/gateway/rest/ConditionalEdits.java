package org.isolume.gateway.rest;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Message;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;

/**
 * ETag and If-Match (RFC 9110, 13.1.1) for things that have a version. A tag is the version, a
 * hyphen and the body's hash: If-Match compares only the version, since a display's state is in the
 * body and changes without an edit.
 */
final class ConditionalEdits {
  private static final String IF_VERSION = "if_version";
  private static final Pattern TAG = Pattern.compile("\"?(\\d{1,18})(-\\p{XDigit}+)?\"?");

  private ConditionalEdits() {}

  static boolean takesIfMatch(Descriptor request) {
    return request.findFieldByName(IF_VERSION) != null;
  }

  /** Whether this request is made on condition of a version. */
  static boolean isConditional(HttpRequest<?> request) {
    return request
        .getHeaders()
        .findFirst(HttpHeaders.IF_MATCH)
        .filter(tag -> !tag.strip().equals("*"))
        .isPresent();
  }

  static void readIfMatch(HttpRequest<?> request, Message.Builder message) {
    Descriptor type = message.getDescriptorForType();
    if (takesIfMatch(type) && isConditional(request)) {
      String given = String.join(",", request.getHeaders().getAll(HttpHeaders.IF_MATCH)).strip();
      Matcher tag = TAG.matcher(given);
      if (!tag.matches()) {
        throw new HttpProblem(
            412,
            "If-Match takes one ETag from an earlier reply, or a version, not "
                + Text.quote(given)
                + ".");
      }
      message.setField(type.findFieldByName(IF_VERSION), Long.parseLong(tag.group(1)));
    }
  }

  /** The version of the thing that a reply is, or is about. */
  static Optional<Long> version(Message reply) {
    if (reply instanceof DisplayOverview overview) {
      return version(overview.getState());
    }
    if (reply instanceof DisplayState state) {
      return version(state.getDisplay());
    }
    Descriptor type = reply.getDescriptorForType();
    return takesIfMatch(type)
        ? Optional.of(((Number) reply.getField(type.findFieldByName("version"))).longValue())
        : Optional.empty();
  }
}
