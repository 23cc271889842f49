package org.isolume.core.render;

import java.util.List;
import java.util.function.ToIntBiFunction;

/** A Palette Color Lookup Table (PS3.3 C.7.9). */
public record Palette(LookupTable red, LookupTable green, LookupTable blue) {
  /** For a PALETTE COLOR image, whose stored values are the table's inputs. */
  public Picture apply(Frame frame) {
    return color(frame, (table, stored) -> Picture.level(table.range().share(table.at(stored))));
  }

  /** For pseudo-colour, which spreads the values of interest over the table (PS3.4 N.2.4). */
  public Picture apply(Frame frame, ModalityLut modality, Voi voi) {
    return color(
        frame, (table, stored) -> table.levelAt(voi.index(modality.apply(stored), table.size())));
  }

  /** The colour for a share of the table's inputs from 0 to 1, as three samples from 0 to 65535. */
  public int[] colorAt(double share) {
    return new int[] {levelAt(red, share), levelAt(green, share), levelAt(blue, share)};
  }

  private static int levelAt(LookupTable table, double share) {
    return table.levelAt((int) (share * (table.size() - 1) + 0.5));
  }

  public String describe() {
    return red.describe();
  }

  private Picture color(Frame frame, ToIntBiFunction<LookupTable, Double> level) {
    Picture picture = new Picture(frame.width(), frame.height(), 3);
    List<LookupTable> tables = List.of(red, green, blue);
    for (int c = 0; c < 3; c++) {
      LookupTable table = tables.get(c);
      char[] plane = frame.map(stored -> level.applyAsInt(table, stored));
      for (int i = 0; i < plane.length; i++) {
        picture.samples()[3 * i + c] = plane[i];
      }
    }
    return picture;
  }
}
