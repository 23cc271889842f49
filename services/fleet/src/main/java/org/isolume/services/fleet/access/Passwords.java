package org.isolume.services.fleet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.isolume.core.BadInputException;

/** Hashes passwords as {@code pbkdf2-sha512$ITERATIONS$SALT$HASH}. */
final class Passwords {
  static final Passwords STANDARD = new Passwords(210_000);

  private static final int MIN_LENGTH = 12;
  private static final int MAX_LENGTH = 256;
  private static final int MIN_DISTINCT = 5;

  private final int newIterations;

  Passwords(int newIterations) {
    this.newIterations = newIterations;
  }

  /**
   * Returns a hash that no password matches. It is checked for unknown accounts, so that timing
   * does not reveal which exist.
   */
  String dummyHash() {
    return "pbkdf2-sha512$" + newIterations + "$none$none";
  }

  /** Hashes a new password, and refuses a weak one. */
  String hash(String password) {
    if (password.length() < MIN_LENGTH
        || password.length() > MAX_LENGTH
        || password.chars().distinct().count() < MIN_DISTINCT) {
      throw new BadInputException(
          "A password has %s to %s characters, at least %s of them different."
              .formatted(MIN_LENGTH, MAX_LENGTH, MIN_DISTINCT));
    }
    return derive(password, newIterations, Secrets.signs(26));
  }

  static boolean matches(String password, String stored) {
    String[] parts = stored.split("\\$", -1);
    return password.length() <= MAX_LENGTH
        && MessageDigest.isEqual(
            derive(password, Integer.parseInt(parts[1]), parts[2]).getBytes(UTF_8),
            stored.getBytes(UTF_8));
  }

  private static String derive(String password, int iterations, String salt) {
    // Keyboards differ in how they compose an accented letter.
    char[] composed = Normalizer.normalize(password, Normalizer.Form.NFKC).toCharArray();
    try {
      byte[] hash =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
              .generateSecret(new PBEKeySpec(composed, salt.getBytes(UTF_8), iterations, 256))
              .getEncoded();
      return "pbkdf2-sha512$" + iterations + "$" + salt + "$" + HexFormat.of().formatHex(hash);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
