package org.isolume.core.pipeline;

/** A tetrahedral table evaluated in 16-bit whole numbers: see {@link Pipeline#inSixteenBits}. */
public final class RoundedTable implements Stage {
  static final int MAX = 0xFFFF;

  private final ColorTable table;

  RoundedTable(ColorTable table) {
    this.table = table;
  }

  /** The table without the rounding. */
  public ColorTable table() {
    return table;
  }

  /** The place of a value's nearest 16-bit number among cells, with 16 binary places. */
  public static long position(double value, int cells) {
    return ((((long) word(Curve.clamp(value)) * cells) << 16) + MAX / 2) / MAX;
  }

  static int word(double value) {
    return (int) (value * MAX + 0.5);
  }

  @Override
  public void apply(double[] triples, int count) {
    int strideY = table.points(2);
    int strideX = strideY * table.points(1);
    for (int i = 0; i < 3 * count; i += 3) {
      long x = position(triples[i], table.points(0) - 1);
      long y = position(triples[i + 1], table.points(1) - 1);
      long z = position(triples[i + 2], table.points(2) - 1);
      int origin = (int) ((x >> 16) * strideX + (y >> 16) * strideY + (z >> 16));
      // A fraction above its axis, so that sorting the fractions sorts the axes.
      int keyX = ((char) x << 2) | 2;
      int keyY = ((char) y << 2) | 1;
      int keyZ = (char) z << 2;
      int most = Math.max(keyX, Math.max(keyY, keyZ));
      int least = Math.min(keyX, Math.min(keyY, keyZ));
      int middle = keyX ^ keyY ^ keyZ ^ most ^ least;
      int second = origin + step(most, strideX, strideY);
      int third = second + step(middle, strideX, strideY);
      int fourth = third + step(least, strideX, strideY);
      for (int c = 0; c < 3; c++) {
        long start = word(table.value(origin, c));
        long next = word(table.value(second, c));
        long nextButOne = word(table.value(third, c));
        long rise =
            (next - start) * (most >> 2)
                + (nextButOne - next) * (middle >> 2)
                + (word(table.value(fourth, c)) - nextButOne) * (least >> 2);
        triples[i + c] = (start + Math.floorDiv(rise + MAX / 2 + 1, MAX)) / (double) MAX;
      }
    }
  }

  @Override
  public long bytes() {
    return table.bytes();
  }

  /** No step is taken where it has no weight, as beyond the far faces. */
  private static int step(int key, int strideX, int strideY) {
    int stride = 1 + (key & 1) * (strideY - 1) + ((key >> 1) & 1) * (strideX - 1);
    return key < 4 ? 0 : stride;
  }
}
