package org.isolume.core.clut.internal.vector;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.isolume.core.clut.internal.block.PixelBlock.PIXELS;
import static org.isolume.core.clut.internal.vector.VectorSteps.BYTES;
import static org.isolume.core.clut.internal.vector.VectorSteps.BYTE_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.INTS;
import static org.isolume.core.clut.internal.vector.VectorSteps.INT_VECTOR;
import static org.isolume.core.clut.internal.vector.VectorSteps.LANES;
import static org.isolume.core.clut.internal.vector.VectorSteps.LONG_VECTOR;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.integers.ColorEntries;

/**
 * Takes interleaved RGB apart and puts it together, in fewer moves than any layout would need.
 *
 * <p>At 16 bits two pixels are three words: red and green, blue and red, green and blue. The outer
 * words go with the pixels' own lanes. At 8 bits each pixel is two pieces of words, and each word
 * two pieces of pixels.
 */
final class VectorRgb {
  private static final int PIXELS_A_HALF = LANES / 2;
  private static final int[] ODD = lanes(lane -> lane % 2);
  private static final int[] UPPER = lanes(lane -> lane / PIXELS_A_HALF);
  private static final int[] OUTER_WORDS =
      lanes(lane -> lane % PIXELS_A_HALF / 2 * 3 + lane % 2 * 2);
  private static final int[] MIDDLE_WORDS = lanes(lane -> lane % PIXELS_A_HALF / 2 * 3 + 1);
  private static final int[] IS_MIDDLE = lanes(word -> word % 3 % 2);
  private static final int[] LOWER_PIXELS = lanes(word -> word / 3 * 2 + word % 3 / 2);
  private static final int[] UPPER_PIXELS =
      lanes(word -> (LOWER_PIXELS[word] + PIXELS_A_HALF) % LANES);

  private static final int[] FIRST_WORDS = lanes(pixel -> 3 * pixel / 4);
  private static final int[] LAST_WORDS = lanes(pixel -> (3 * pixel + 2) / 4);
  private static final int[] FIRST_WORD_SHIFTS = lanes(pixel -> 3 * pixel % 4 * 8);
  private static final int[] LAST_WORD_SHIFTS = lanes(pixel -> 24 - (3 * pixel + 2) % 4 * 8);
  private static final int[] FIRST_PIXELS = lanes(word -> 4 * word / 3 % LANES);
  private static final int[] NEXT_PIXELS = lanes(word -> (4 * word / 3 + 1) % LANES);
  private static final int[] FIRST_PIXEL_SHIFTS = lanes(word -> word % 3 * 8);
  private static final int[] NEXT_PIXEL_SHIFTS = lanes(word -> 24 - word % 3 * 8);

  private VectorRgb() {}

  static void splitWide(PixelBlock block) {
    byte[] bytes = block.source;
    int at = block.sourceAt;
    int[] red = block.in[0];
    int[] green = block.in[1];
    int[] blue = block.in[2];
    VectorShuffle<Integer> outerWords = IntVector.fromArray(INTS, OUTER_WORDS, 0).toShuffle();
    VectorShuffle<Integer> middleWords = IntVector.fromArray(INTS, MIDDLE_WORDS, 0).toShuffle();
    VectorMask<Integer> upper = IntVector.fromArray(INTS, UPPER, 0).eq(1);
    VectorMask<Integer> odd = IntVector.fromArray(INTS, ODD, 0).eq(1);
    IntVector shift = IntVector.fromArray(INTS, ODD, 0).lanewise(LSHL, 4);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector near =
          INT_VECTOR.cast(ByteVector.fromArray(BYTES, bytes, at + 6 * i).reinterpretAsInts());
      IntVector far =
          INT_VECTOR.cast(
              ByteVector.fromArray(BYTES, bytes, at + 6 * i + 3 * LANES).reinterpretAsInts());
      IntVector outer = near.rearrange(outerWords).blend(far.rearrange(outerWords), upper);
      IntVector middle =
          near.rearrange(middleWords)
              .blend(far.rearrange(middleWords), upper)
              .lanewise(LSHR, shift)
              .and(0xFFFF);
      IntVector low = outer.and(0xFFFF);
      IntVector high = outer.lanewise(LSHR, 16);
      low.blend(middle, odd).intoArray(red, i);
      high.blend(low, odd).intoArray(green, i);
      middle.blend(high, odd).intoArray(blue, i);
    }
  }

  /** A vector is written whole, and the next one then over its last quarter. */
  static void mergeWide(PixelBlock block) {
    byte[] bytes = block.target;
    int at = block.targetAt;
    int[] red = block.out[0];
    int[] green = block.out[1];
    int[] blue = block.out[2];
    VectorShuffle<Integer> lower = IntVector.fromArray(INTS, LOWER_PIXELS, 0).toShuffle();
    VectorShuffle<Integer> upper = IntVector.fromArray(INTS, UPPER_PIXELS, 0).toShuffle();
    VectorMask<Integer> isMiddle = IntVector.fromArray(INTS, IS_MIDDLE, 0).eq(1);
    VectorMask<Integer> odd = IntVector.fromArray(INTS, ODD, 0).eq(1);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector r = IntVector.fromArray(INTS, red, i);
      IntVector g = IntVector.fromArray(INTS, green, i);
      IntVector b = IntVector.fromArray(INTS, blue, i);
      IntVector outer = r.blend(g, odd).or(g.blend(b, odd).lanewise(LSHL, 16));
      IntVector middle =
          b.or(
              INT_VECTOR.cast(
                  LONG_VECTOR.cast(r.reinterpretAsLongs()).lanewise(LSHR, 16).reinterpretAsInts()));
      IntVector near = outer.rearrange(lower).blend(middle.rearrange(lower), isMiddle);
      IntVector far = outer.rearrange(upper).blend(middle.rearrange(upper), isMiddle);
      BYTE_VECTOR.cast(near.reinterpretAsBytes()).intoArray(bytes, at + 6 * i);
      BYTE_VECTOR.cast(far.reinterpretAsBytes()).intoArray(bytes, at + 6 * i + 3 * LANES);
    }
  }

  static void splitNarrow(PixelBlock block) {
    byte[] bytes = block.source;
    int at = block.sourceAt;
    int[] red = block.in[0];
    int[] green = block.in[1];
    int[] blue = block.in[2];
    VectorShuffle<Integer> first = IntVector.fromArray(INTS, FIRST_WORDS, 0).toShuffle();
    VectorShuffle<Integer> last = IntVector.fromArray(INTS, LAST_WORDS, 0).toShuffle();
    IntVector down = IntVector.fromArray(INTS, FIRST_WORD_SHIFTS, 0);
    IntVector up = IntVector.fromArray(INTS, LAST_WORD_SHIFTS, 0);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector words =
          INT_VECTOR.cast(ByteVector.fromArray(BYTES, bytes, at + 3 * i).reinterpretAsInts());
      IntVector color =
          words
              .rearrange(first)
              .lanewise(LSHR, down)
              .or(words.rearrange(last).lanewise(LSHL, up).lanewise(LSHR, 8));
      color.and(0xFF).intoArray(red, i);
      color.lanewise(LSHR, 8).and(0xFF).intoArray(green, i);
      color.lanewise(LSHR, 16).and(0xFF).intoArray(blue, i);
    }
  }

  static void mergeNarrow(PixelBlock block) {
    byte[] bytes = block.target;
    int at = block.targetAt;
    int[] red = block.out[0];
    int[] green = block.out[1];
    int[] blue = block.out[2];
    VectorShuffle<Integer> first = IntVector.fromArray(INTS, FIRST_PIXELS, 0).toShuffle();
    VectorShuffle<Integer> next = IntVector.fromArray(INTS, NEXT_PIXELS, 0).toShuffle();
    IntVector down = IntVector.fromArray(INTS, FIRST_PIXEL_SHIFTS, 0);
    IntVector up = IntVector.fromArray(INTS, NEXT_PIXEL_SHIFTS, 0);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector pixels =
          IntVector.fromArray(INTS, red, i)
              .or(IntVector.fromArray(INTS, green, i).lanewise(LSHL, 8))
              .or(IntVector.fromArray(INTS, blue, i).lanewise(LSHL, 16));
      IntVector words =
          pixels
              .rearrange(first)
              .lanewise(LSHR, down)
              .or(pixels.rearrange(next).lanewise(LSHL, up));
      BYTE_VECTOR.cast(words.reinterpretAsBytes()).intoArray(bytes, at + 3 * i);
    }
  }

  /** The first step of a look-up in the colour cache: the colours, and their places. */
  static void placeColors(PixelBlock block) {
    byte[] bytes = block.source;
    int at = block.sourceAt;
    int[] colors = block.scratch[0];
    int[] places = block.scratch[1];
    VectorShuffle<Integer> first = IntVector.fromArray(INTS, FIRST_WORDS, 0).toShuffle();
    VectorShuffle<Integer> last = IntVector.fromArray(INTS, LAST_WORDS, 0).toShuffle();
    IntVector down = IntVector.fromArray(INTS, FIRST_WORD_SHIFTS, 0);
    IntVector up = IntVector.fromArray(INTS, LAST_WORD_SHIFTS, 0);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector words =
          INT_VECTOR.cast(ByteVector.fromArray(BYTES, bytes, at + 3 * i).reinterpretAsInts());
      IntVector color =
          words
              .rearrange(first)
              .lanewise(LSHR, down)
              .or(words.rearrange(last).lanewise(LSHL, up).lanewise(LSHR, 8))
              .and(ColorEntries.COLOR);
      color.intoArray(colors, i);
      color
          .mul(ColorEntries.FACTOR)
          .add(color.lanewise(LSHR, 16).mul(ColorEntries.BLUE_FACTOR))
          .intoArray(places, i);
    }
  }

  /** The last step: the entries have replaced the places. */
  static void writeAnswers(PixelBlock block) {
    byte[] bytes = block.target;
    int at = block.targetAt;
    int[] colors = block.scratch[0];
    int[] entries = block.scratch[1];
    VectorShuffle<Integer> first = IntVector.fromArray(INTS, FIRST_PIXELS, 0).toShuffle();
    VectorShuffle<Integer> next = IntVector.fromArray(INTS, NEXT_PIXELS, 0).toShuffle();
    IntVector down = IntVector.fromArray(INTS, FIRST_PIXEL_SHIFTS, 0);
    IntVector up = IntVector.fromArray(INTS, NEXT_PIXEL_SHIFTS, 0);
    for (int i = 0; i < PIXELS; i += LANES) {
      IntVector answers =
          IntVector.fromArray(INTS, entries, i)
              .lanewise(XOR, IntVector.fromArray(INTS, colors, i).lanewise(LSHL, 8));
      IntVector pixels = answers.and(ColorEntries.COLOR);
      IntVector words =
          pixels
              .rearrange(first)
              .lanewise(LSHR, down)
              .or(pixels.rearrange(next).lanewise(LSHL, up));
      BYTE_VECTOR.cast(words.reinterpretAsBytes()).intoArray(bytes, at + 3 * i);
    }
  }

  static void markMisses(PixelBlock block) {
    int[] colors = block.scratch[0];
    int[] entries = block.scratch[1];
    for (int word = 0; word < PixelBlock.MARK_WORDS; word += LANES) {
      IntVector bits = IntVector.zero(INTS);
      for (int i = word; i < PIXELS; i += PixelBlock.MARK_WORDS) {
        IntVector blue = IntVector.fromArray(INTS, colors, i).lanewise(LSHR, 16);
        IntVector wrong =
            IntVector.fromArray(INTS, entries, i).lanewise(LSHR, 24).lanewise(XOR, blue);
        bits = bits.lanewise(LSHR, 1).or(wrong.add(Integer.MAX_VALUE).and(Integer.MIN_VALUE));
      }
      bits.intoArray(block.marks, word);
    }
  }

  static void listMisses(PixelBlock block) {
    int[] pixels = block.scratch[2];
    int count = block.listMarked(pixels);
    for (int k = 0; k < count; k++) {
      if (pixels[k] < block.count) {
        block.noteIfMissed(pixels[k], block.scratch[0][pixels[k]], -1);
      }
    }
  }

  private static int[] lanes(IntUnaryOperator value) {
    return IntStream.range(0, LANES).map(value).toArray();
  }
}
