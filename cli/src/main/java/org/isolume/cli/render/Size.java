package org.isolume.cli.render;

import org.isolume.core.Text;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A width and height in pixels. */
record Size(int width, int height) {
  /** Reads 2048x1536, or one number for a square. */
  static final class Reader implements ITypeConverter<Size> {
    @Override
    public Size convert(String text) {
      if (!text.matches("[1-9]\\d{0,5}([xX×,][1-9]\\d{0,5})?")) {
        throw new TypeConversionException("a size looks like 2048x1536, not " + Text.quote(text));
      }
      String[] sides = text.split("\\D", -1);
      return new Size(Integer.parseInt(sides[0]), Integer.parseInt(sides[sides.length - 1]));
    }
  }
}
