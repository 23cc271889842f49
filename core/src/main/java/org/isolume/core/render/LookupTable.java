package org.isolume.core.render;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** A DICOM LUT (PS3.3 C.11.1.1). Inputs beyond either end take that end's entry. */
@SuppressWarnings("ArrayRecordComponent") // Up to 65,536 entries, which are never compared.
public record LookupTable(int firstInput, int bits, char[] entries) {
  public LookupTable {
    if (entries.length == 0 || bits < 1 || bits > 16) {
      throw new BadInputException(
          Text.format("A LUT cannot have %d entries of %d bits.", entries.length, bits));
    }
  }

  public int size() {
    return entries.length;
  }

  int at(double input) {
    return entries[(int) Math.max(0, Math.min(size() - 1, (double) (long) input - firstInput))];
  }

  /** The entry at an index, as a sample of a {@link Picture}. */
  int levelAt(int index) {
    return Picture.level(range().share(entries[index]));
  }

  Interval range() {
    return new Interval(0, (1 << bits) - 1);
  }

  String describe() {
    return Text.format("table of %d entries from %d, %d bits", size(), firstInput, bits);
  }
}
