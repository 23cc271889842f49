package org.isolume.core.clut.internal.vector;

import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.vector.VectorSteps.BYTE_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;

/**
 * Puts planes into any layout. A vector of output words is a sum of terms, each a plane with its
 * lanes moved, times 0 or the power of two that puts a sample in its place. Six are always enough.
 */
final class VectorMerge implements Step {
  private static final int TERMS = 6;

  private final int[] channels = new int[TERMS];
  private final int[] sources = new int[TERMS * LANES];
  private final int[] factors = new int[TERMS * LANES];
  private final int first;
  private final int pixelBytes;

  /** Fills the vector that starts {@code skipped} bytes into each run of LANES pixels. */
  private VectorMerge(Packing layout, int plane, int skipped) {
    int width = layout.sampleBytes();
    int step = layout.sampleStep();
    pixelBytes = step * width;
    first = plane * PIXELS * width + skipped;
    Arrays.setAll(channels, term -> plane + term % step);
    for (int at = 0; at < Math.min(4 * LANES, LANES * pixelBytes - skipped); at += width) {
      int sample = (skipped + at) / width;
      int term = sample % step;
      while (factors[term * LANES + at / 4] != 0) {
        term += step;
      }
      sources[term * LANES + at / 4] = sample / step;
      factors[term * LANES + at / 4] = 1 << (at % 4 * 8);
    }
  }

  /** A vector is written whole, over what follows it, so the order matters. */
  static Step of(Packing layout) {
    List<Step> parts = new ArrayList<>();
    for (int plane = 0; plane < layout.planes(); plane++) {
      if (layout.sampleStep() * layout.sampleBytes() > 4) {
        parts.add(new VectorMerge(layout, plane, 4 * LANES));
      }
      parts.add(new VectorMerge(layout, plane, 0));
    }
    return Step.inTurn(parts);
  }

  @Override
  public void run(PixelBlock block) {
    int[] p0 = block.out[channels[0]];
    int[] p1 = block.out[channels[1]];
    int[] p2 = block.out[channels[2]];
    int[] p3 = block.out[channels[3]];
    int[] p4 = block.out[channels[4]];
    int[] p5 = block.out[channels[5]];
    VectorShuffle<Integer> o0 = IntVector.fromArray(INTS, sources, 0).toShuffle();
    VectorShuffle<Integer> o1 = IntVector.fromArray(INTS, sources, LANES).toShuffle();
    VectorShuffle<Integer> o2 = IntVector.fromArray(INTS, sources, 2 * LANES).toShuffle();
    VectorShuffle<Integer> o3 = IntVector.fromArray(INTS, sources, 3 * LANES).toShuffle();
    VectorShuffle<Integer> o4 = IntVector.fromArray(INTS, sources, 4 * LANES).toShuffle();
    VectorShuffle<Integer> o5 = IntVector.fromArray(INTS, sources, 5 * LANES).toShuffle();
    IntVector f0 = IntVector.fromArray(INTS, factors, 0);
    IntVector f1 = IntVector.fromArray(INTS, factors, LANES);
    IntVector f2 = IntVector.fromArray(INTS, factors, 2 * LANES);
    IntVector f3 = IntVector.fromArray(INTS, factors, 3 * LANES);
    IntVector f4 = IntVector.fromArray(INTS, factors, 4 * LANES);
    IntVector f5 = IntVector.fromArray(INTS, factors, 5 * LANES);
    byte[] bytes = block.target;
    int stride = LANES * pixelBytes;
    for (int i = 0, at = block.targetAt + first; i < PIXELS; i += LANES, at += stride) {
      IntVector words =
          IntVector.fromArray(INTS, p0, i)
              .rearrange(o0)
              .mul(f0)
              .or(IntVector.fromArray(INTS, p1, i).rearrange(o1).mul(f1))
              .or(IntVector.fromArray(INTS, p2, i).rearrange(o2).mul(f2))
              .or(IntVector.fromArray(INTS, p3, i).rearrange(o3).mul(f3))
              .or(IntVector.fromArray(INTS, p4, i).rearrange(o4).mul(f4))
              .or(IntVector.fromArray(INTS, p5, i).rearrange(o5).mul(f5));
      BYTE_VECTOR.cast(words.reinterpretAsBytes()).intoArray(bytes, at);
    }
  }
}
