package org.isolume.gateway.dicom;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A name in which * stands for any text. Case does not count, and an empty one matches all. */
final class Glob {
  private final Pattern pattern;

  Glob(String text) {
    pattern =
        Pattern.compile(
            Arrays.stream((text.isBlank() ? "*" : text.strip()).split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
  }

  boolean matches(String name) {
    return pattern.matcher(name).matches();
  }
}
