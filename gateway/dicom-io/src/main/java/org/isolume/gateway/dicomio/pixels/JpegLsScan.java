package org.isolume.gateway.dicomio.pixels;

import java.util.Arrays;

/** Walks the lines of one JPEG-LS scan, in any of the three interleavings (T.87 annex B). */
final class JpegLsScan {
  /** J of A.2.1. */
  private static final int[] RUN_ORDERS = {
    0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13,
    14, 15
  };

  private final JpegLsModel model;
  private final ImagePixelModule geometry;
  private final int[] channels;
  private final int together;
  private final int[] runIndexes;
  private final int[] contexts;

  /** For each channel, a line with one more sample at each end. */
  private int[][] above;

  private int[][] line;

  JpegLsScan(JpegLsModel model, ImagePixelModule geometry, int[] channels, boolean bySample) {
    this.model = model;
    this.geometry = geometry;
    this.channels = channels;
    together = bySample ? channels.length : 1;
    runIndexes = new int[channels.length];
    contexts = new int[channels.length];
    above = new int[channels.length][geometry.width() + 2];
    line = new int[channels.length][geometry.width() + 2];
  }

  void decodeInto(byte[] frame) {
    int width = geometry.width();
    for (int y = 0; y < geometry.height(); y++) {
      for (int c = 0; c < channels.length; c++) {
        line[c][0] = above[c][1];
        above[c][width + 1] = above[c][width];
      }
      for (int first = 0; first < channels.length; first += together) {
        decodeLine(first);
      }
      for (int c = 0; c < channels.length; c++) {
        for (int x = 0; x < width; x++) {
          geometry.put(frame, (y * width + x) * geometry.channels() + channels[c], line[c][x + 1]);
        }
      }
      int[][] spare = above;
      above = line;
      line = spare;
    }
  }

  private void decodeLine(int first) {
    int x = 1;
    while (x <= geometry.width()) {
      boolean flat = true;
      for (int c = first; c < first + together; c++) {
        contexts[c] = model.context(line[c][x - 1], above[c][x], above[c][x - 1], above[c][x + 1]);
        flat &= contexts[c] == 0;
      }
      if (flat) {
        x = run(first, x);
      } else {
        for (int c = first; c < first + together; c++) {
          line[c][x] = model.regular(contexts[c], line[c][x - 1], above[c][x], above[c][x - 1]);
        }
        x++;
      }
    }
  }

  /** A.7.1. Returns the place after the run and the sample that ends it. */
  private int run(int first, int start) {
    int limit = geometry.width() + 1;
    int end = start;
    while (end < limit && model.bits().bit() == 1) {
      end += 1 << RUN_ORDERS[runIndexes[first]];
      if (end <= limit && runIndexes[first] < RUN_ORDERS.length - 1) {
        runIndexes[first]++;
      }
    }
    boolean interrupted = end < limit;
    int order = RUN_ORDERS[runIndexes[first]];
    end = interrupted ? end + model.bits().bits(order) : limit;
    for (int c = first; c < first + together; c++) {
      Arrays.fill(line[c], start, end, line[c][start - 1]);
      if (interrupted) {
        line[c][end] = model.interruption(line[c][end - 1], above[c][end], order, together == 1);
      }
    }
    if (interrupted) {
      runIndexes[first] = Math.max(0, runIndexes[first] - 1);
    }
    return end + 1;
  }
}
