package org.isolume.gateway.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.HttpProblem;

/** Reads the two encodings of an HTML form. */
final class Forms {
  private static final int MAX_FIELDS = 5_000;
  private static final Pattern BOUNDARY = Pattern.compile("(?i)boundary=\"?([^\";]{1,70})");
  private static final Pattern NAME = Pattern.compile("(?i);\\s*name=\"([^\"]*)\"");
  private static final Pattern FILE_NAME = Pattern.compile("(?i);\\s*filename=\"([^\"]*)\"");

  private Forms() {}

  static Form parse(String contentType, ByteString body) {
    String type = contentType.toLowerCase(Locale.ROOT);
    if (type.startsWith("multipart/form-data")) {
      return multipart(first(BOUNDARY, contentType), body);
    }
    return type.startsWith("application/x-www-form-urlencoded")
        ? urlEncoded(body.toStringUtf8())
        : new Form(List.of());
  }

  private static Form urlEncoded(String body) {
    List<Form.Field> fields = new ArrayList<>();
    for (String pair : body.split("&", MAX_FIELDS + 1)) {
      String[] halves = pair.split("=", 2);
      try {
        String value = halves.length == 2 ? URLDecoder.decode(halves[1], UTF_8) : "";
        add(
            fields,
            new Form.Field(
                URLDecoder.decode(halves[0], UTF_8), "", ByteString.copyFromUtf8(value)));
      } catch (IllegalArgumentException e) {
        throw new HttpProblem(400, "The form has a broken %-escape.");
      }
    }
    return new Form(fields);
  }

  /** RFC 7578. */
  private static Form multipart(String boundary, ByteString body) {
    String bytes = body.toString(ISO_8859_1);
    String delimiter = "\r\n--" + boundary;
    List<Form.Field> fields = new ArrayList<>();
    int opening = bytes.indexOf("--" + boundary);
    if (boundary.isEmpty() || opening < 0) {
      throw new HttpProblem(400, "The form lacks its multipart boundary.");
    }
    int at = opening + 2 + boundary.length();
    while (!bytes.startsWith("--", at)) {
      int blankLine = bytes.indexOf("\r\n\r\n", at);
      int end = blankLine < 0 ? -1 : bytes.indexOf(delimiter, blankLine + 4);
      if (end < 0) {
        throw new HttpProblem(400, "The form was cut short.");
      }
      String headers = body.substring(at, blankLine).toStringUtf8();
      add(
          fields,
          new Form.Field(
              first(NAME, headers), first(FILE_NAME, headers), body.substring(blankLine + 4, end)));
      at = end + delimiter.length();
    }
    return new Form(fields);
  }

  private static void add(List<Form.Field> fields, Form.Field field) {
    if (fields.size() == MAX_FIELDS) {
      throw new HttpProblem(413, "A form may have " + MAX_FIELDS + " fields.");
    }
    if (!field.name().isEmpty()) {
      fields.add(field);
    }
  }

  private static String first(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    return match.find() ? match.group(1) : "";
  }
}
