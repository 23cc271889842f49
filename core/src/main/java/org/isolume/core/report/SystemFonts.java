package org.isolume.core.report;

import java.awt.AWTError;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.text.AttributedString;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Shapes text in the fonts of this machine, with Java's own layout: Arabic is joined and runs from
 * right to left. Nothing is loaded until a character is asked for. Not thread-safe.
 */
final class SystemFonts {
  /** The type size of an {@link Outline}. */
  static final float SIZE = 1000;

  /** Shaped text, with its origin at the left end of the baseline and y downwards. */
  record Outline(Shape shape, double width) {}

  private final Map<Integer, Optional<Font>> byCharacter = new HashMap<>();
  private @Nullable List<Font> installed;

  boolean has(int codePoint) {
    return byCharacter.computeIfAbsent(codePoint, this::find).isPresent();
  }

  /** Shapes text that is not empty, and of which this {@link #has} every character. */
  Outline shape(String text) {
    AttributedString styled = new AttributedString(text);
    @Nullable Font font = null;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      int code = text.codePointAt(at);
      // Letters join only within one font, so a font is kept for as long as it serves.
      if (font == null || !font.canDisplay(code)) {
        font = byCharacter.computeIfAbsent(code, this::find).orElseThrow();
      }
      styled.addAttribute(TextAttribute.FONT, font, at, at + Character.charCount(code));
    }
    TextLayout layout =
        new TextLayout(styled.getIterator(), new FontRenderContext(null, true, true));
    return new Outline(layout.getOutline(null), layout.getAdvance());
  }

  private Optional<Font> find(int codePoint) {
    try {
      Font usual = plain(Font.SANS_SERIF);
      return usual.canDisplay(codePoint)
          ? Optional.of(usual)
          : installed().stream().filter(font -> font.canDisplay(codePoint)).findFirst();
    } catch (AWTError | InternalError | LinkageError | RuntimeException e) {
      // A Java without font libraries, or a machine without fonts, fails in each of these ways.
      return Optional.empty();
    }
  }

  private List<Font> installed() {
    if (installed == null) {
      installed =
          Arrays.stream(
                  GraphicsEnvironment.getLocalGraphicsEnvironment().getAvailableFontFamilyNames())
              .map(SystemFonts::plain)
              .toList();
    }
    return installed;
  }

  private static Font plain(String family) {
    return new Font(family, Font.PLAIN, (int) SIZE);
  }
}
