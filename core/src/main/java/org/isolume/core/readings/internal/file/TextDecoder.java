package org.isolume.core.readings.internal.file;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.notation.Term;

/** Turns bytes into lines. Digits are the same in every code page, so a guess cannot alter them. */
public final class TextDecoder {
  private static final int MAX_LINE_LENGTH = 20_000;

  private static final Pattern ASCII = Pattern.compile("\\p{ASCII}+");

  /** The marks that keyboards and autocorrection put for a prime. */
  private static final Pattern PRIMES = Pattern.compile("[´‘’‛′‵ʹʻʼʽˈˊˋ΄᾽]");

  /** A dead key puts its accent on the letter. */
  private static final Pattern ACCENTED_L =
      Pattern.compile("(?<!\\p{L})([ĹĽ]|L ?[\\u0300\\u0301])(?=min|max|\\P{L}|$)");

  /** As Excel saves CSV in Japanese, Chinese, Korean and Russian. */
  private static final List<String> OTHER_SCRIPTS =
      List.of("windows-31j", "GBK", "x-windows-949", "windows-1251");

  private TextDecoder() {}

  public static List<String> lines(byte[] content) {
    String text = decode(content);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException("this is neither text nor a workbook.");
    }
    List<String> lines = text.lines().limit(Row.MAX_ROWS + 1L).toList();
    Row.limitCount(lines.size());
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).length() > MAX_LINE_LENGTH) {
        throw new BadInputException(
            "row " + (i + 1) + " is longer than the limit of " + MAX_LINE_LENGTH + " characters.");
      }
    }
    return lines.stream().map(TextDecoder::plain).toList();
  }

  /** Folds full-width digits, superscripts, odd spaces and minus signs into their ASCII forms. */
  public static String plain(String text) {
    if (text.chars().allMatch(c -> c < 127 && c != 0x1A)) {
      return text;
    }
    String primed = ACCENTED_L.matcher(PRIMES.matcher(text).replaceAll("'")).replaceAll("L'");
    return Normalizer.normalize(primed, Normalizer.Form.NFKC)
        .replace('−', '-')
        .replaceAll("[\\p{Cf}\\x1A]", "");
  }

  private static String decode(byte[] content) {
    int[] zeros = new int[2];
    int sampled = Math.min(content.length, 400);
    for (int i = 0; i < sampled; i++) {
      zeros[i % 2] += content[i] == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] > sampled * 0.6) {
      return new String(content, Charset.forName(content[0] == 0 ? "UTF-32BE" : "UTF-32LE"));
    }
    if (zeros[0] + zeros[1] > sampled / 8) {
      return new String(
          content, zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(content)).toString();
    } catch (CharacterCodingException e) {
      return new String(content, codePage(content));
    }
  }

  /**
   * The code page in which the file's start holds the most known words, or else the western one.
   */
  private static Charset codePage(byte[] content) {
    Charset best = Charset.forName("windows-1252");
    long most = 0;
    for (String name : OTHER_SCRIPTS) {
      if (Charset.isSupported(name)) {
        Charset charset = Charset.forName(name);
        long words = knownWords(new String(content, 0, Math.min(content.length, 4096), charset));
        best = words > most ? charset : best;
        most = Math.max(most, words);
      }
    }
    return best;
  }

  /** A single character may match by chance, and does not count. */
  private static long knownWords(String text) {
    String words = Phrase.plain(ASCII.matcher(text).replaceAll(" "));
    return Arrays.stream(Term.values())
        .flatMap(term -> term.words().matcher(words).results())
        .filter(word -> word.group().length() > 1 && word.group().charAt(0) >= 'а')
        .count();
  }
}
