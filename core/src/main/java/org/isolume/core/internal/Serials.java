package org.isolume.core.internal;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells serial numbers from fillers, and compares them. */
public final class Serials {
  /** What makers leave in an EDID, and people in a form, where there is no serial number. */
  private static final Pattern FILLER =
      Pattern.compile(
          "0*\\d{0,2}|(.)\\1*|(0x)?((01)+|0+|f+)|16843009|4294967295|0?123(4(5(6(7(8(90?)?)?)?)?)?)?"
              + "|(serial|ser|s)(number|num|no|nr|n)?|na|none|null|nil|unknown|tb[acd]|default(string)?"
              + "|not(available|applicable|specified|known)|tobefilledbyoem|systemserialnumber|h1ak500000");

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  /** A shorter one may tell two monitors of a desk apart, but not two of a fleet. */
  private static final int SHORTEST_UNIQUE = 3;

  private static final int MAX_SLIPS = 2;

  /** A serial number that this many records have is a model's filler. */
  public static final int MAX_RECORDS = 8;

  private Serials() {}

  /** Whether it is a serial number, and neither blank nor a filler. */
  public static boolean isReal(String serial) {
    return !FILLER.matcher(plain(serial)).matches();
  }

  /** Whether it can name one monitor in a whole fleet. */
  public static boolean isUnique(String serial) {
    return isReal(serial) && plain(serial).length() >= SHORTEST_UNIQUE;
  }

  /** Compares without regard to case, spaces and punctuation. */
  public static boolean areSame(String one, String other) {
    return plain(one).equals(plain(other));
  }

  /** Whether one could be the other mistyped: a part of it, or the same but for two characters. */
  public static boolean areAlike(String one, String other) {
    String first = plain(one);
    String second = plain(other);
    int[] slips = IntStream.rangeClosed(0, second.length()).toArray();
    for (int i = 0; i < first.length(); i++) {
      int diagonal = slips[0]++;
      for (int k = 1; k < slips.length; k++) {
        int replaced = diagonal + (first.charAt(i) == second.charAt(k - 1) ? 0 : 1);
        diagonal = slips[k];
        slips[k] = Math.min(replaced, 1 + Math.min(slips[k], slips[k - 1]));
      }
    }
    return slips[second.length()] <= MAX_SLIPS || first.contains(second) || second.contains(first);
  }

  /** Whether two names can be of one model, such as "RX360" and "RadiForce RX-360". */
  public static boolean areSameModel(String one, String other) {
    return plain(one).endsWith(plain(other)) || plain(other).endsWith(plain(one));
  }

  /** What is compared: the letters, in lower case, and the digits. */
  public static String plain(String text) {
    return PUNCTUATION.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
