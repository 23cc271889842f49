package org.isolume.core.clut;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.isolume.core.pipeline.Curve;

/** One thread's working space for a run of pixels, small enough to stay in the nearest cache. */
final class Block {
  static final int PIXELS = 256;

  private static final VarHandle CHARS = view(char[].class);
  static final VarHandle INTS = view(int[].class);
  static final VarHandle LONGS = view(long[].class);

  /** Packed samples, with room for a whole word to be read or written at the last pixel. */
  final byte[] in = new byte[6 * PIXELS + 8];

  final byte[] out = new byte[6 * PIXELS + 8];

  /** Planes of grid positions, for red, green and blue. */
  final float[] positions = new float[3 * PIXELS];

  /** Planes of the table offsets of each tetrahedron's first three corners. */
  final int[] corners = new int[3 * PIXELS];

  /** Planes of the four corners' weights. */
  final float[] weights = new float[4 * PIXELS];

  /** Four lanes a pixel, the last unused: interpolated values, then places in the output curves. */
  final float[] blended = new float[4 * PIXELS];

  final int[] places = new int[4 * PIXELS];

  final double[] triples = new double[3 * PIXELS];

  static int sample(byte[] samples, int index, int width) {
    return width == 1 ? samples[index] & 0xFF : (char) CHARS.get(samples, 2 * index);
  }

  static void setSample(byte[] samples, int index, int width, int level) {
    if (width == 1) {
      samples[index] = (byte) level;
    } else {
      CHARS.set(samples, 2 * index, (char) level);
    }
  }

  static int level(double value, int maxLevel) {
    return (int) (Curve.clamp(value) * maxLevel + 0.5);
  }

  private static VarHandle view(Class<?> type) {
    return MethodHandles.byteArrayViewVarHandle(type, ByteOrder.LITTLE_ENDIAN);
  }
}
