package org.isolume.core.render;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One line of text as an outline, 1 high to the em, starting at 0 with its baseline on 0. Latin,
 * Greek and Cyrillic come from the font that the reports use, and so look the same on a machine
 * with no fonts; other scripts come from the machine's.
 *
 * @param complete false if a character has no glyph, and is shown as a box
 */
public record Lettering(Shape outline, double width, boolean complete) {
  /** The height of a capital letter. */
  public static final double CAP_HEIGHT = 0.69;

  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final int FIRST_RIGHT_TO_LEFT = 0x0590;
  private static final int LAST_RIGHT_TO_LEFT = 0x08FF;
  private static final float SYSTEM_SIZE = 100;
  private static @Nullable TrueTypeFont bundled;

  public static Lettering of(String line) {
    Lettering own = bundled(line);
    return own.complete() ? own : fromSystem(line).orElse(own);
  }

  /** The outline at a size, with the start of its baseline at a point. */
  public Shape at(double x, double baseline, double size) {
    return new AffineTransform(size, 0, 0, size, x, baseline).createTransformedShape(outline);
  }

  private static synchronized Lettering bundled(String line) {
    try {
      if (bundled == null) {
        try (InputStream in = TTFParser.class.getResourceAsStream(FONT)) {
          bundled = new TTFParser().parse(new RandomAccessReadBuffer(in));
        }
      }
      TrueTypeFont font = bundled;
      CmapLookup glyphs = font.getUnicodeCmapLookup();
      double unit = 1.0 / font.getUnitsPerEm();
      Path2D outline = new Path2D.Double();
      double x = 0;
      boolean complete = true;
      for (int letter : line.codePoints().toArray()) {
        int id =
            letter >= FIRST_RIGHT_TO_LEFT && letter <= LAST_RIGHT_TO_LEFT
                ? 0
                : glyphs.getGlyphId(letter);
        complete &= id != 0;
        GlyphData glyph = font.getGlyph().getGlyph(id);
        if (glyph != null) {
          outline.append(
              glyph.getPath().getPathIterator(new AffineTransform(unit, 0, 0, -unit, x, 0)), false);
        }
        x += font.getAdvanceWidth(id) * unit;
      }
      return new Lettering(outline, x, complete);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<Lettering> fromSystem(String line) {
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont(SYSTEM_SIZE);
      if (font.canDisplayUpTo(line) >= 0) {
        return Optional.empty();
      }
      TextLayout layout = new TextLayout(line, font, new FontRenderContext(null, true, true));
      AffineTransform shrink = AffineTransform.getScaleInstance(1 / SYSTEM_SIZE, 1 / SYSTEM_SIZE);
      return Optional.of(
          new Lettering(layout.getOutline(shrink), layout.getAdvance() / SYSTEM_SIZE, true));
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      // Java reports a machine without fonts in each of these ways.
      return Optional.empty();
    }
  }
}
