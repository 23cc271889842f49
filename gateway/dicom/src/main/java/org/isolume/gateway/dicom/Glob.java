package org.isolume.gateway.dicom;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** A name in which * stands for any text. Case does not count, and an empty one matches all. */
final class Glob {
  private final Pattern pattern;
  private final boolean matchesAll;

  Glob(String text) {
    if (text.contains("\uFFFD")) {
      throw new BadInputException(Text.quote(text) + " cannot be read. Save the file as UTF-8.");
    }
    matchesAll = text.isBlank();
    pattern =
        Pattern.compile(
            Arrays.stream((text.isBlank() ? "*" : composed(text.strip())).split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
  }

  boolean matches(String name) {
    return matchesAll || pattern.matcher(composed(name)).matches();
  }

  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC);
  }
}
