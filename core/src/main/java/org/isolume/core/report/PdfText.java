package org.isolume.core.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.isolume.core.Text;
import org.isolume.core.report.SystemFonts.Outline;
import org.jspecify.annotations.Nullable;

/**
 * Measures and breaks a PDF's text. What the embedded font cannot set is shaped in the machine's
 * fonts, and a character that no font has is written as its code point, so that nothing is lost.
 */
final class PdfText {
  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final int NON_JOINER = 0x200C;
  private static final int JOINER = 0x200D;

  /**
   * A stretch of a line.
   *
   * @param width in thousandths of the type size
   * @param outline null for text in the embedded font
   */
  record Run(String text, double width, @Nullable Outline outline) {}

  private final PDType0Font font;
  private final SystemFonts system = new SystemFonts();
  private final Map<Integer, Double> advances = new HashMap<>();
  private final Map<String, Outline> outlines = new HashMap<>();
  private final double[] ascii = new double[127];

  PdfText(PDDocument document) throws IOException {
    try (InputStream in = Objects.requireNonNull(PDDocument.class.getResourceAsStream(FONT))) {
      TrueTypeFont parsed = new TTFParser().parse(new RandomAccessReadBuffer(in));
      // Ligatures would differ from the measured widths, and searching for them is slow.
      parsed.setEnableGsub(false);
      document.registerTrueTypeFontForClosing(parsed);
      font = PDType0Font.load(document, parsed, true);
    }
    for (int code = ' '; code < ascii.length; code++) {
      ascii[code] = advance(code);
    }
  }

  PDType0Font font() {
    return font;
  }

  double width(String text, double size) {
    double width = 0;
    for (Run run : runs(text)) {
      width += run.width();
    }
    return width * size / SystemFonts.SIZE;
  }

  /** A line's runs, from left to right. */
  List<Run> runs(String line) {
    double plain = embeddedWidth(line);
    if (!Double.isNaN(plain)) {
      return List.of(new Run(line, plain, null));
    }
    int[] codes = printable(line).codePoints().toArray();
    List<Run> runs = new ArrayList<>();
    for (int start = 0, end; start < codes.length; start = end) {
      boolean embedded = isEmbedded(codes[start]);
      end = embedded ? endOfEmbedded(codes, start) : endOfShaped(codes, start);
      String text = new String(codes, start, end - start);
      Outline outline = embedded ? null : outlines.computeIfAbsent(text, system::shape);
      runs.add(new Run(text, outline == null ? embeddedWidth(text) : outline.width(), outline));
    }
    return runs;
  }

  /** Breaks at spaces, and inside a word only when it is wider than a line. */
  List<String> wrap(String text, double width, double size) {
    if (text.length() < 300 && width(text, size) <= width) {
      return List.of(text);
    }
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    double used = 0;
    for (String word : text.split("\\s", -1)) {
      boolean whole = word.length() < 300 && width(word, size) <= width;
      String[] parts = whole ? new String[] {word} : word.split("\\b{g}");
      for (String part : parts) {
        double more = width(part, size);
        if (used + more > width && used > 0) {
          lines.add(line.toString().stripTrailing());
          line.setLength(0);
          used = 0;
        }
        line.append(part);
        used += more;
      }
      line.append(' ');
      used += width(" ", size);
    }
    lines.add(line.toString().stripTrailing());
    return lines;
  }

  private int endOfEmbedded(int[] codes, int start) {
    int end = start;
    while (end < codes.length && isEmbedded(codes[end])) {
      end++;
    }
    return end;
  }

  /**
   * A name is shaped whole, with the spaces and digits in it and a number after it, since in a
   * right-to-left name those change places too.
   */
  private int endOfShaped(int[] codes, int start) {
    int end = start + 1;
    for (int at = end; at < codes.length; at++) {
      int code = codes[at];
      boolean digit = Character.isDigit(code);
      if (isEmbedded(code) && !((digit || code == ' ' || code == '-') && system.has(code))) {
        break;
      }
      end = digit || !isEmbedded(code) ? at + 1 : end;
    }
    return end;
  }

  private String printable(String line) {
    StringBuilder text = new StringBuilder();
    for (int code : Normalizer.normalize(line, Normalizer.Form.NFC).codePoints().toArray()) {
      boolean invisible =
          Character.getType(code) == Character.FORMAT && code != NON_JOINER && code != JOINER;
      if (Character.isWhitespace(code)) {
        text.append(' ');
      } else if (!invisible) {
        boolean known = isEmbedded(code) || (!Character.isISOControl(code) && system.has(code));
        text.append(known ? Character.toString(code) : Text.format("[U+%04X]", code));
      }
    }
    return text.toString();
  }

  /** NaN unless the embedded font can set all of it. */
  private double embeddedWidth(String text) {
    double width = 0;
    for (int at = 0; at < text.length(); ) {
      int code = text.codePointAt(at);
      width +=
          code >= ' ' && code < ascii.length
              ? ascii[code]
              : advances.computeIfAbsent(code, this::advance);
      at += Character.charCount(code);
    }
    return width;
  }

  private boolean isEmbedded(int code) {
    return !advances.computeIfAbsent(code, this::advance).isNaN();
  }

  private double advance(int code) {
    // The font has Hebrew, but would set it from left to right.
    if (Character.getDirectionality(code) == Character.DIRECTIONALITY_RIGHT_TO_LEFT
        || Character.getType(code) == Character.FORMAT
        || Character.isISOControl(code)) {
      return Double.NaN;
    }
    try {
      return font.getStringWidth(Character.toString(code));
    } catch (IllegalArgumentException e) {
      return Double.NaN;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
