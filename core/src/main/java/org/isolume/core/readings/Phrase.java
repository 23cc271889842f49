package org.isolume.core.readings;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** A header, label or title. */
final class Phrase {
  private Phrase() {}

  static Pattern anyOf(String words) {
    return Pattern.compile("(?<![a-z])(?:" + words + ")(?![a-z])");
  }

  static String plain(String text) {
    return Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFC)
        .replaceAll("[^\\p{L}\\d]+", " ")
        .strip();
  }
}
