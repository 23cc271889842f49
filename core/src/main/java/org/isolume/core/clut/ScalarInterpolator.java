package org.isolume.core.clut;

/** Interpolates one pixel at a time, with no branch that depends on its colour. */
final class ScalarInterpolator implements Interpolator {
  @Override
  public void interpolate(Grid grid, OutputCurves curves, Block block, int pixels) {
    float[] nodes = grid.nodes;
    int strideX = grid.strideX();
    int strideY = grid.strideY();
    int diagonal = grid.diagonal();
    for (int i = 0; i < pixels; i++) {
      float x = block.positions[i];
      float y = block.positions[Block.PIXELS + i];
      float z = block.positions[2 * Block.PIXELS + i];
      int cellX = Math.min((int) x, grid.pointsX - 2);
      int cellY = Math.min((int) y, grid.pointsY - 2);
      int cellZ = Math.min((int) z, grid.pointsZ - 2);
      // Floats that are not negative sort as their bits do.
      int a = Float.floatToRawIntBits(x - cellX);
      int b = Float.floatToRawIntBits(y - cellY);
      int c = Float.floatToRawIntBits(z - cellZ);
      int xBelowY = (a - b) >> 31;
      int swap = (a ^ b) & xBelowY;
      int high = a ^ swap;
      int low = b ^ swap;
      int highStride = strideX ^ ((strideX ^ strideY) & xBelowY);
      int lowStride = strideX + strideY - highStride;
      int zFirst = (high - c) >> 31;
      int zLast = (c - low) >> 31;
      int mostBits = high ^ ((high ^ c) & zFirst);
      int leastBits = low ^ ((low ^ c) & zLast);
      float most = Float.intBitsToFloat(mostBits);
      float least = Float.intBitsToFloat(leastBits);
      float middle = Float.intBitsToFloat(a ^ b ^ c ^ mostBits ^ leastBits);
      int origin = cellX * strideX + cellY * strideY + cellZ * 4;
      int second = origin + (highStride ^ ((highStride ^ 4) & zFirst));
      int third = origin + diagonal - (lowStride ^ ((lowStride ^ 4) & zLast));
      for (int lane = 0; lane < 3; lane++) {
        block.places[4 * i + lane] =
            curves.place(
                (1 - most) * nodes[origin + lane]
                    + (most - middle) * nodes[second + lane]
                    + (middle - least) * nodes[third + lane]
                    + least * nodes[origin + diagonal + lane]);
      }
    }
  }
}
