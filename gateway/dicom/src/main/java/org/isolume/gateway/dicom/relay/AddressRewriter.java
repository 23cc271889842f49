package org.isolume.gateway.dicom.relay;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Replaces the PACS's address with the gateway's, in text that arrives in pieces. It holds back the
 * end of each piece, where an address may have begun. One reply uses it at a time.
 */
final class AddressRewriter {
  /** JSON may escape a slash. */
  private static final String SLASH = "\\\\?/";

  private final Pattern theirs;
  private final int heldChars;
  private final String ours;
  private String held = "";

  AddressRewriter(Pattern theirs, int longestAddress, String ours) {
    this.theirs = theirs;
    this.ours = ours;
    heldChars = 2 * longestAddress + 16;
  }

  /** Matches these addresses by either scheme, with or without a default port. */
  static Pattern pattern(List<String> addresses) {
    String any =
        addresses.stream()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(AddressRewriter::withoutScheme)
            .collect(Collectors.joining("|"));
    return Pattern.compile("https?:" + SLASH + SLASH + "(?i:" + any + ")(?![\\w.-]|:\\d)");
  }

  private static String withoutScheme(String address) {
    String[] steps = WebRelay.trimmed(address).replaceFirst("^https?://", "").split("/", -1);
    String host = steps[0].replaceFirst(":(80|443)$", "");
    return Pattern.quote(host)
        + "(?::80|:443)?"
        + Arrays.stream(steps)
            .skip(1)
            .map(step -> SLASH + Pattern.quote(step))
            .collect(Collectors.joining());
  }

  /** Rewrites a text that is whole, such as a header. */
  String whole(String text) {
    return theirs.matcher(text).replaceAll(Matcher.quoteReplacement(ours));
  }

  /** Takes the next piece, and returns what is ready. */
  String next(String piece) {
    String text = held + piece;
    int safe = text.length() - heldChars;
    StringBuilder ready = new StringBuilder(text.length());
    int done = 0;
    for (Matcher found = theirs.matcher(text); found.find() && found.start() < safe; ) {
      ready.append(text, done, found.start()).append(ours);
      done = found.end();
    }
    int end = Math.max(done, safe);
    held = text.substring(end);
    return ready.append(text, done, end).toString();
  }

  /** Ends the text, and returns the rest. Another text may follow. */
  String finish() {
    String rest = whole(held);
    held = "";
    return rest;
  }
}
