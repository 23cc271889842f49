package org.isolume.gateway.rendering;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Png;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.v1.RenderedEncoding;

/**
 * The choice among the media types that a client accepts (PS3.18 8.7.5 to 8.7.8).
 *
 * @param multipart whether the client prefers, or will only take, multipart/related
 */
record AcceptedTypes(RenderedEncoding encoding, boolean multipart) {
  private static final String MULTIPART = "multipart/related";

  /** The type with the highest quality value. In a tie PNG wins, as JPEG changes the values. */
  static AcceptedTypes of(String accept) {
    List<String> ranges =
        Arrays.stream(accept.toLowerCase(Locale.ROOT).split(",")).map(String::strip).toList();
    AcceptedTypes best = null;
    double bestRank = 0;
    for (boolean multipart : List.of(true, false)) {
      for (String type : List.of(Png.MEDIA_TYPE, Encodings.JPEG)) {
        double rank = rank(ranges, type, multipart);
        if (rank > bestRank) {
          bestRank = rank;
          best =
              new AcceptedTypes(
                  type.equals(Png.MEDIA_TYPE)
                      ? RenderedEncoding.RENDERED_ENCODING_PNG
                      : RenderedEncoding.RENDERED_ENCODING_JPEG,
                  multipart);
        }
      }
    }
    if (best == null) {
      throw new HttpProblem(406, "A rendering is image/png or image/jpeg.");
    }
    return best;
  }

  /**
   * The quality value of the most specific range that matches (RFC 9110 12.5.1). A type that is
   * named ranks above one that only a wildcard of the same quality matches.
   */
  private static double rank(List<String> ranges, String type, boolean multipart) {
    List<String> patterns = List.of(type, "image/*", "*/*");
    for (String pattern : patterns) {
      for (String range : ranges) {
        String named = range.split(";", -1)[0].strip();
        String inner =
            named.equals(MULTIPART) ? Multipart.parameter(range, "type").orElse("*/*") : named;
        if (named.equals(MULTIPART) == multipart && inner.equals(pattern)) {
          double quality = quality(range);
          return quality > 0 && pattern.equals(type) ? quality + 1e-4 : quality;
        }
      }
    }
    return 0;
  }

  private static double quality(String range) {
    String value = Multipart.parameter(range, "q").orElse("1");
    if (!value.matches("0?\\.\\d{1,3}|0\\.?|1(\\.0{0,3})?")) {
      throw new BadInputException("A quality value is from 0 to 1, not " + Text.quote(value) + ".");
    }
    return Double.parseDouble(value);
  }
}
