package org.isolume.core.camera;

import org.isolume.core.color.Lab;

/** How far each part of a photograph lies in shadow, from 0 to 1, changing smoothly. */
final class ShadowMask {
  private static final int CELLS = 32;
  private static final int PROBES = 8;

  /** Surroundings of this mean L* or more are not in shadow at all. */
  private static final double LIT = 50;

  private final double[][] nodes = new double[CELLS + 1][CELLS + 1];
  private final double cellWidth;
  private final double cellHeight;

  ShadowMask(Photo photo, Correction correction) {
    cellWidth = photo.width() / (double) CELLS;
    cellHeight = photo.height() / (double) CELLS;
    for (int row = 0; row <= CELLS; row++) {
      for (int column = 0; column <= CELLS; column++) {
        double lightness = 0;
        for (int probe = 0; probe < PROBES * PROBES; probe++) {
          int x = probe(column, probe % PROBES, cellWidth, photo.width());
          int y = probe(row, probe / PROBES, cellHeight, photo.height());
          lightness += Lab.of(correction.apply(photo.pixel(x, y)), Chart.WHITE).l();
        }
        nodes[row][column] = Math.max(0, Math.min(1, 1 - lightness / (PROBES * PROBES) / LIT));
      }
    }
  }

  double at(int x, int y) {
    int row = (int) (y / cellHeight);
    double down = y / cellHeight - row;
    return (1 - down) * along(nodes[row], x) + down * along(nodes[row + 1], x);
  }

  private double along(double[] row, int x) {
    int column = (int) (x / cellWidth);
    return row[column] + (x / cellWidth - column) * (row[column + 1] - row[column]);
  }

  /** Probes reach a cell to either side of their node. */
  private static int probe(int node, int probe, double cell, int limit) {
    return (int) Math.max(0, Math.min(limit - 1, (node - 1 + (2.0 * probe + 1) / PROBES) * cell));
  }
}
