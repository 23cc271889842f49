package org.isolume.core.clut.internal.steps;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.integers.Grid.RED_AND_BLUE;
import static org.isolume.core.clut.internal.integers.Grid.STRIDE_BITS;
import static org.isolume.core.clut.internal.integers.Grid.STRIDE_MASK;

import java.util.List;
import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.floats.FloatStage;
import org.isolume.core.clut.internal.integers.ColorEntries;
import org.isolume.core.clut.internal.integers.Grid;
import org.isolume.core.clut.internal.integers.Shaper;

/** The steps one pixel at a time, with no branch that depends on its colour. */
public final class ScalarSteps implements Steps {
  @Override
  public Step split(Packing layout) {
    int width = layout.sampleBytes();
    int step = layout.sampleStep() * width;
    return block -> {
      for (int c = 0; c < layout.channels(); c++) {
        int first = block.sourceAt + layout.first(c) * width;
        read(block.source, first, step, width, block.in[c]);
      }
    };
  }

  @Override
  public Step merge(Packing layout) {
    int width = layout.sampleBytes();
    int step = layout.sampleStep() * width;
    return block -> {
      for (int c = 0; c < layout.channels(); c++) {
        int first = block.targetAt + layout.first(c) * width;
        write(block.out[c], block.target, first, step, width);
      }
    };
  }

  @Override
  public Step markNeutrals() {
    return block -> {
      int[] red = block.in[0];
      int[] green = block.in[1];
      int[] blue = block.in[2];
      for (int word = 0; word < PixelBlock.MARK_WORDS; word++) {
        int bits = 0;
        for (int i = word; i < PIXELS; i += PixelBlock.MARK_WORDS) {
          bits = bits >>> 1 | PixelBlock.oneIfNeutral(red[i], green[i], blue[i]) << 31;
        }
        block.marks[word] = bits;
      }
    };
  }

  @Override
  public Step shape(Shaper[] curves, boolean fromInput) {
    return block -> {
      for (int c = 0; c < 3; c++) {
        curves[c].apply(fromInput ? block.in[c] : block.out[c], block.scratch[0], block.out[c]);
      }
    };
  }

  @Override
  public Step scale(long[] slopes) {
    return block -> {
      for (int c = 0; c < 3; c++) {
        int[] levels = block.in[c];
        int[] positions = block.out[c];
        long slope = slopes[c];
        for (int i = 0; i < PIXELS; i++) {
          positions[i] = Shaper.scaled(levels[i], slope);
        }
      }
    };
  }

  @Override
  public Step interpolate(Grid grid) {
    return Step.inTurn(
        List.of(
            block -> locate(grid, block),
            block ->
                blend(
                    grid.nodes,
                    block.scratch[0],
                    block.out[0],
                    block.out[1],
                    block.out[2],
                    block.span()),
            block -> {
              for (int c = 0; c < 3; c++) {
                round(block.out[c], grid.half, grid.dropped, block.span());
              }
            }));
  }

  @Override
  public Step form(FloatStage stage) {
    return stage;
  }

  @Override
  public Step lookUpRgb() {
    return ColorEntries::lookUpRgb;
  }

  private static void read(byte[] bytes, int first, int step, int width, int[] plane) {
    for (int i = 0, at = first; i < PIXELS; i++, at += step) {
      plane[i] = PixelBlock.sampleAt(bytes, at, width);
    }
  }

  private static void write(int[] plane, byte[] bytes, int first, int step, int width) {
    for (int i = 0, at = first; i < PIXELS; i++, at += step) {
      PixelBlock.setSampleAt(bytes, at, width, plane[i]);
    }
  }

  private static void locate(Grid grid, PixelBlock block) {
    int span = block.span();
    int[] red = block.out[0];
    int[] green = block.out[1];
    int[] blue = block.out[2];
    int[] origins = block.scratch[0];
    int strideX = grid.strideX;
    int strideY = grid.strideY;
    for (int i = 0; i < span; i++) {
      origins[i] = (red[i] >> 16) * strideX + (green[i] >> 16) * strideY + (blue[i] >> 16);
    }
    for (int i = 0; i < span; i++) {
      int x = ((red[i] & 0xFFFF) << STRIDE_BITS) | strideX;
      int y = ((green[i] & 0xFFFF) << STRIDE_BITS) | strideY;
      int z = ((blue[i] & 0xFFFF) << STRIDE_BITS) | 1;
      int high = Math.max(x, y);
      int low = Math.min(x, y);
      red[i] = Math.max(high, z);
      green[i] = Math.max(Math.min(high, z), low);
      blue[i] = Math.min(low, z);
    }
  }

  /** Takes the keys that {@link #locate} sorted. Green is what red and blue leave of the sum. */
  private static void blend(
      long[] nodes, int[] origins, int[] most, int[] middle, int[] least, int span) {
    for (int i = 0; i < span; i++) {
      int at = origins[i];
      long node = nodes[at];
      long weight = (1L << 16) - (most[i] >> STRIDE_BITS);
      long all = node * weight;
      long outer = (node & RED_AND_BLUE) * weight;
      at += most[i] & STRIDE_MASK;
      node = nodes[at];
      weight = (long) (most[i] >> STRIDE_BITS) - (middle[i] >> STRIDE_BITS);
      all += node * weight;
      outer += (node & RED_AND_BLUE) * weight;
      at += middle[i] & STRIDE_MASK;
      node = nodes[at];
      weight = (long) (middle[i] >> STRIDE_BITS) - (least[i] >> STRIDE_BITS);
      all += node * weight;
      outer += (node & RED_AND_BLUE) * weight;
      node = nodes[at + (least[i] & STRIDE_MASK)];
      weight = least[i] >> STRIDE_BITS;
      all += node * weight;
      outer += (node & RED_AND_BLUE) * weight;
      most[i] = (int) outer;
      middle[i] = (int) ((all - outer) >>> 16);
      least[i] = (int) (outer >>> 32);
    }
  }

  private static void round(int[] plane, int half, int dropped, int span) {
    for (int i = 0; i < span; i++) {
      plane[i] = (plane[i] + half) >>> dropped;
    }
  }
}
