package org.isolume.core.clut;

import org.isolume.core.BadInputException;

/**
 * What comes in and what goes out.
 *
 * @param dither whether an ordered pattern stands for the fractions of output levels
 */
public record Conversion(PixelLayout input, PixelLayout output, boolean dither) {
  public Conversion {
    if (input.alpha() != output.alpha()) {
      throw new BadInputException("The input and the output must both have alpha, or neither.");
    }
    dither &= output.bits() < 16;
  }
}
