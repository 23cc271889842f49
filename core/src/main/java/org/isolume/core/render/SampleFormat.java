package org.isolume.core.render;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** How one stored sample is held in its cell (PS3.5 8.1.1). */
public record SampleFormat(int bitsAllocated, int bitsStored, int highBit, Kind kind) {
  /** What the bits mean. */
  public enum Kind {
    UNSIGNED,
    SIGNED,
    FLOATING
  }

  public SampleFormat {
    if (!(kind == Kind.FLOATING ? List.of(32, 64) : List.of(8, 16, 32)).contains(bitsAllocated)) {
      throw new BadInputException("BitsAllocated is " + bitsAllocated + ", not 1, 8, 16 or 32.");
    }
    if (bitsStored < 1 || highBit < bitsStored - 1 || highBit >= bitsAllocated) {
      throw new BadInputException(
          Text.format(
              "BitsStored %d and HighBit %d do not fit in BitsAllocated %d.",
              bitsStored, highBit, bitsAllocated));
    }
  }

  public int bytes() {
    return bitsAllocated / 8;
  }

  double value(long cell) {
    if (kind == Kind.FLOATING) {
      return bitsAllocated == 32 ? Float.intBitsToFloat((int) cell) : Double.longBitsToDouble(cell);
    }
    long atTop = cell << (Long.SIZE - 1 - highBit);
    int unused = Long.SIZE - bitsStored;
    return (double) (kind == Kind.SIGNED ? atTop >> unused : atTop >>> unused);
  }

  /** Every value of an integer format. */
  Interval range() {
    double count = Math.pow(2, bitsStored);
    return kind == Kind.SIGNED
        ? new Interval(-count / 2, count / 2 - 1)
        : new Interval(0, count - 1);
  }
}
