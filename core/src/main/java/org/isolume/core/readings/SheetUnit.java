package org.isolume.core.readings;

import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** Settles the unit of a part's luminances. */
final class SheetUnit {
  private SheetUnit() {}

  /**
   * @param written what the luminances' own header or cells say, or null
   * @throws BadInputException if the flag contradicts it, or fL are mentioned only elsewhere
   */
  static Unit of(SheetPart part, @Nullable Unit written, ReadOptions options) {
    Unit given = Unit.given(options);
    if (given != null && written != null && given != written) {
      throw new BadInputException(
          "--unit " + options.unit() + " contradicts the unit that the file gives.");
    }
    Unit unit = given == null ? written : given;
    if (unit == null) {
      boolean mentioned = false;
      for (SheetCell cell : part.grid.unitCells()) {
        mentioned = true;
        if (Unit.namedIn(cell.text) == Unit.FOOT_LAMBERT) {
          throw new BadInputException(
              "it speaks of fL, but not in the luminance's header. Give --unit fL or --unit cd/m2.");
        }
      }
      if (!mentioned) {
        part.notes.add("The file names no unit, so cd/m² was assumed (--unit changes that).");
      }
      return Unit.CANDELA_PER_SQUARE_METRE;
    }
    if (unit == Unit.FOOT_LAMBERT) {
      part.notes.add("The luminances were converted from fL to cd/m².");
    }
    return unit;
  }
}
