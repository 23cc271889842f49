package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.vector.VectorSteps.BYTES;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import org.isolume.core.clut.internal.block.Packing;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;

/**
 * Takes one channel out of any layout. The samples of a vector's worth of pixels lie within two
 * vectors of words; it moves whole words, which every processor can, and then shifts them.
 */
final class VectorSplit implements Step {
  private final int channels;
  private final int planeBytes;
  private final int pixelBytes;

  /** For each channel and lane: the word to take, and how far to shift it. */
  private final int[] words = new int[4 * LANES];

  private final int[] shifts = new int[4 * LANES];

  /** A sample's bits in the lanes that the first vector fills, and in those of the second. */
  private final int[] nearMasks = new int[4 * LANES];

  private final int[] farMasks = new int[4 * LANES];

  VectorSplit(Packing layout) {
    int width = layout.sampleBytes();
    channels = layout.channels();
    planeBytes = layout.planar() ? PIXELS * width : 0;
    pixelBytes = layout.sampleStep() * width;
    for (int i = 0; i < channels * LANES; i++) {
      int at = (layout.planar() ? 0 : i / LANES * width) + i % LANES * pixelBytes;
      words[i] = at / 4 % LANES;
      shifts[i] = at % 4 * 8;
      (at < 4 * LANES ? nearMasks : farMasks)[i] = (1 << (8 * width)) - 1;
    }
  }

  @Override
  public void run(PixelBlock block) {
    byte[] bytes = block.source;
    int stride = LANES * pixelBytes;
    for (int c = 0; c < channels; c++) {
      int[] plane = block.in[c];
      VectorShuffle<Integer> order = IntVector.fromArray(INTS, words, c * LANES).toShuffle();
      IntVector shift = IntVector.fromArray(INTS, shifts, c * LANES);
      IntVector nearMask = IntVector.fromArray(INTS, nearMasks, c * LANES);
      IntVector farMask = IntVector.fromArray(INTS, farMasks, c * LANES);
      for (int i = 0, at = block.sourceAt + c * planeBytes; i < PIXELS; i += LANES, at += stride) {
        IntVector near =
            INT_VECTOR.cast(ByteVector.fromArray(BYTES, bytes, at).reinterpretAsInts());
        IntVector samples = near.rearrange(order).lanewise(LSHR, shift).and(nearMask);
        if (stride > 4 * LANES) {
          IntVector far =
              INT_VECTOR.cast(
                  ByteVector.fromArray(BYTES, bytes, at + 4 * LANES).reinterpretAsInts());
          samples.or(far.rearrange(order).lanewise(LSHR, shift).and(farMask)).intoArray(plane, i);
        } else {
          samples.intoArray(plane, i);
        }
      }
    }
  }
}
