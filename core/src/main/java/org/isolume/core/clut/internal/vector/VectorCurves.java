package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.BITWISE_BLEND;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;

import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.integers.Shaper;
import org.isolume.core.clut.internal.steps.Steps;

/** Applies a {@link Shaper} to each colour. Those that fit in registers are looked up there. */
final class VectorCurves {
  private static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);

  private final Shaper[] curves;
  private final boolean fromInput;

  private VectorCurves(Shaper[] curves, boolean fromInput) {
    this.curves = curves.clone();
    this.fromInput = fromInput;
  }

  static Step of(Shaper[] curves, boolean fromInput) {
    VectorCurves steps = new VectorCurves(curves, fromInput);
    if (Arrays.stream(curves).allMatch(curve -> curve.words.length == 2 * LANES)) {
      return steps::applyFromTwoVectors;
    }
    return curves[0].isTabulated()
        ? Steps.SCALAR.shape(curves, fromInput)
        : Step.inTurn(List.of(steps::lookUp, steps::finish));
  }

  static void scale(long[] slopes, PixelBlock block) {
    int[] red = block.in[0];
    int[] redPositions = block.out[0];
    IntVector redWhole = IntVector.broadcast(INTS, (int) (slopes[0] >> 16));
    IntVector redPart = IntVector.broadcast(INTS, (int) slopes[0] & 0xFFFF);
    int[] green = block.in[1];
    int[] greenPositions = block.out[1];
    IntVector greenWhole = IntVector.broadcast(INTS, (int) (slopes[1] >> 16));
    IntVector greenPart = IntVector.broadcast(INTS, (int) slopes[1] & 0xFFFF);
    int[] blue = block.in[2];
    int[] bluePositions = block.out[2];
    IntVector blueWhole = IntVector.broadcast(INTS, (int) (slopes[2] >> 16));
    IntVector bluePart = IntVector.broadcast(INTS, (int) slopes[2] & 0xFFFF);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector r = IntVector.fromArray(INTS, red, i);
      r.mul(redPart).add(0x8000).lanewise(LSHR, 16).add(r.mul(redWhole)).intoArray(redPositions, i);
      IntVector g = IntVector.fromArray(INTS, green, i);
      g.mul(greenPart)
          .add(0x8000)
          .lanewise(LSHR, 16)
          .add(g.mul(greenWhole))
          .intoArray(greenPositions, i);
      IntVector b = IntVector.fromArray(INTS, blue, i);
      b.mul(bluePart)
          .add(0x8000)
          .lanewise(LSHR, 16)
          .add(b.mul(blueWhole))
          .intoArray(bluePositions, i);
    }
  }

  private void lookUp(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      curves[c].lookUp(fromInput ? block.in[c] : block.out[c], block.scratch[c]);
    }
  }

  private void finish(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      int[] inputs = fromInput ? block.in[c] : block.out[c];
      int[] words = block.scratch[c];
      int[] results = block.out[c];
      Shaper curve = curves[c];
      IntVector segmentEnd = IntVector.broadcast(INTS, curve.alignment + curve.segmentBits);
      IntVector unused = IntVector.broadcast(INTS, 32 - curve.riseBits);
      IntVector places = IntVector.broadcast(INTS, curve.places);
      IntVector max = IntVector.broadcast(INTS, curve.max);
      for (int i = 0; i < PIXELS; i += LANES) {
        IntVector word = IntVector.fromArray(INTS, words, i);
        IntVector along =
            IntVector.fromArray(INTS, inputs, i).lanewise(LSHL, segmentEnd).lanewise(LSHR, unused);
        IntVector rise = word.lanewise(LSHL, unused).lanewise(ASHR, unused);
        word.add(rise.mul(along)).lanewise(ASHR, places).max(0).min(max).intoArray(results, i);
      }
    }
  }

  /** Selects and finishes in one pass. */
  private void applyFromTwoVectors(PixelBlock block) {
    for (int c = 0; c < 3; c++) {
      int[] inputs = fromInput ? block.in[c] : block.out[c];
      int[] results = block.out[c];
      Shaper curve = curves[c];
      IntVector lower = IntVector.fromArray(INTS, curve.words, 0);
      IntVector upper = IntVector.fromArray(INTS, curve.words, LANES);
      IntVector alignment = IntVector.broadcast(INTS, curve.alignment);
      IntVector unused = IntVector.broadcast(INTS, 32 - curve.riseBits);
      IntVector places = IntVector.broadcast(INTS, curve.places);
      IntVector max = IntVector.broadcast(INTS, curve.max);
      for (int i = 0; i < PIXELS; i += LANES) {
        IntVector aligned = IntVector.fromArray(INTS, inputs, i).lanewise(LSHL, alignment);
        VectorShuffle<Integer> lane =
            aligned.lanewise(LSHL, 1).lanewise(LSHR, -LANE_BITS).toShuffle();
        IntVector word =
            lower
                .rearrange(lane)
                .lanewise(BITWISE_BLEND, upper.rearrange(lane), aligned.lanewise(ASHR, 31));
        IntVector along = aligned.lanewise(LSHL, LANE_BITS + 1).lanewise(LSHR, unused);
        IntVector rise = word.lanewise(LSHL, unused).lanewise(ASHR, unused);
        word.add(rise.mul(along)).lanewise(ASHR, places).max(0).min(max).intoArray(results, i);
      }
    }
  }
}
