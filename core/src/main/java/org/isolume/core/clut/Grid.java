package org.isolume.core.clut;

import org.isolume.core.pipeline.ColorTable;

/** A 3D table padded to four floats a node, so that a node is one 128-bit load. */
final class Grid {
  /** Keeps every node's number exact in a float's mantissa. */
  static final int MAX_NODES = 1 << 22;

  final float[] nodes;
  final int pointsX;
  final int pointsY;
  final int pointsZ;

  Grid(ColorTable table) {
    pointsX = table.points(0);
    pointsY = table.points(1);
    pointsZ = table.points(2);
    nodes = new float[4 * pointsX * pointsY * pointsZ];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = i % 4 == 3 ? 0 : table.value(i / 4, i % 4);
    }
  }

  int strideX() {
    return 4 * pointsY * pointsZ;
  }

  int strideY() {
    return 4 * pointsZ;
  }

  /** From a cell's origin to its opposite corner. */
  int diagonal() {
    return strideX() + strideY() + 4;
  }
}
