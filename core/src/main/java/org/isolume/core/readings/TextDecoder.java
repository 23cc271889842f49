package org.isolume.core.readings;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import org.isolume.core.BadInputException;

/** Turns bytes into lines. Digits are the same in every code page, so a guess cannot alter them. */
final class TextDecoder {
  private static final int MAX_LINE_LENGTH = 20_000;

  private TextDecoder() {}

  static List<String> lines(byte[] content) {
    String text = decode(content);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException("this is neither text nor an xlsx workbook.");
    }
    List<String> lines = text.lines().limit(ReadingsReader.MAX_ROWS + 1L).toList();
    ReadingsReader.limitRows(lines.size());
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).length() > MAX_LINE_LENGTH) {
        throw new BadInputException(
            "row " + (i + 1) + " is longer than the limit of " + MAX_LINE_LENGTH + " characters.");
      }
    }
    return lines.stream().map(TextDecoder::plain).toList();
  }

  /** Folds full-width digits, superscripts, odd spaces and minus signs into their ASCII forms. */
  static String plain(String text) {
    if (text.chars().allMatch(c -> c < 127 && c != 0x1A)) {
      return text;
    }
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .replace('−', '-')
        .replace('′', '\'')
        .replace('’', '\'')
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
      return new String(content, Charset.forName("windows-1252"));
    }
  }
}
