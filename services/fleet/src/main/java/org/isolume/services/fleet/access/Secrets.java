package org.isolume.services.fleet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.security.SecureRandom;
import java.util.Locale;

/** Random secrets, which are too long to guess and so need no slow hash. */
public final class Secrets {
  private static final String PREFIX = "isolume_";
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Crockford's Base32 alphabet, which has no characters that look alike. */
  private static final String ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

  private Secrets() {}

  /** 260 bits, with a prefix by which a scanner can spot one that has leaked. */
  public static String token() {
    return PREFIX + signs(52);
  }

  public static boolean looksLikeToken(String text) {
    return text.startsWith(PREFIX);
  }

  /** 100 bits in four groups, for a person to type. */
  public static String code() {
    return String.join("-", signs(5), signs(5), signs(5), signs(5));
  }

  static String hash(String secret) {
    return Hashing.sha256().hashString(secret, UTF_8).toString();
  }

  /**
   * Hashes a typed code, ignoring case, spaces and hyphens, and reading look-alike letters as 0 and
   * 1.
   */
  public static String hashOfCode(String typed) {
    return hash(
        typed
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\s-]", "")
            .replace('o', '0')
            .replaceAll("[il]", "1"));
  }

  static String signs(int count) {
    StringBuilder text = new StringBuilder();
    RANDOM.ints(count, 0, ALPHABET.length()).forEach(index -> text.append(ALPHABET.charAt(index)));
    return text.toString();
  }
}
