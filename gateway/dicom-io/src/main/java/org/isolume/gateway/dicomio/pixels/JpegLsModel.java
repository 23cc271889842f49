package org.isolume.gateway.dicomio.pixels;

import java.util.Arrays;

/** The adaptive contexts of JPEG-LS, with the letters and clauses of T.87 annex A. */
final class JpegLsModel {
  private static final int REGULAR_CONTEXTS = 365;

  private final JpegLsBits bits;
  private final int near;
  private final int max;
  private final int range;
  private final int escapeBits;
  private final int limit;
  private final int reset;
  private final int[] thresholds = new int[3];
  private final int[] a = new int[REGULAR_CONTEXTS + 2];
  private final int[] b = new int[REGULAR_CONTEXTS + 2];
  private final int[] c = new int[REGULAR_CONTEXTS];
  private final int[] n = new int[REGULAR_CONTEXTS + 2];

  /**
   * @param preset MAXVAL, T1, T2, T3 and RESET, each 0 for its default (C.2.4.1.1)
   */
  JpegLsModel(int precision, int near, int[] preset, JpegLsBits bits) {
    this.bits = bits;
    this.near = near;
    max = preset[0] > 0 ? preset[0] : (1 << precision) - 1;
    range = (max + 2 * near) / (2 * near + 1) + 1;
    escapeBits = bitLength(range - 1);
    int depth = Math.max(2, bitLength(max));
    limit = 2 * (depth + Math.max(8, depth));
    reset = preset[4] > 0 ? preset[4] : 64;
    int[] basic = {3, 7, 21};
    for (int i = 0; i < 3; i++) {
      int widening = (3 + 2 * i) * near;
      int usual =
          max >= 128
              ? ((Math.min(max, 4095) + 128) >> 8) * (basic[i] - 2 - i) + 2 + i + widening
              : Math.max(2 + i, basic[i] / (256 / (max + 1)) + widening);
      int floor = i == 0 ? near + 1 : thresholds[i - 1];
      thresholds[i] =
          preset[i + 1] > 0 ? preset[i + 1] : usual > max || usual < floor ? floor : usual;
    }
    Arrays.fill(a, Math.max(2, (range + 32) / 64));
    Arrays.fill(n, 1);
  }

  JpegLsBits bits() {
    return bits;
  }

  /** The signed context of a sample's neighbours; 0 starts a run (A.3). */
  int context(int left, int above, int aboveLeft, int aboveRight) {
    return 81 * region(aboveRight - above)
        + 9 * region(above - aboveLeft)
        + region(aboveLeft - left);
  }

  /** A.4 to A.6. */
  int regular(int context, int left, int above, int aboveLeft) {
    int sign = context < 0 ? -1 : 1;
    int q = sign * context;
    int median =
        Math.max(Math.min(left, above), Math.min(Math.max(left, above), left + above - aboveLeft));
    int predicted = clamp(median + sign * c[q]);
    int k = order(n[q], a[q]);
    int mapped = bits.golomb(k, limit, escapeBits);
    if (near == 0 && k == 0 && 2 * b[q] <= -n[q]) {
      mapped ^= 1;
    }
    int error = mapped >> 1 ^ -(mapped & 1);
    b[q] += error * (2 * near + 1);
    count(q, Math.abs(error));
    if (b[q] <= -n[q]) {
      b[q] = Math.max(b[q] + n[q], 1 - n[q]);
      c[q] = Math.max(Byte.MIN_VALUE, c[q] - 1);
    } else if (b[q] > 0) {
      b[q] = Math.min(b[q] - n[q], 0);
      c[q] = Math.min(Byte.MAX_VALUE, c[q] + 1);
    }
    return rebuild(predicted, sign * error);
  }

  /**
   * The sample that ends a run (A.7.2). In its two contexts, b counts the negative errors.
   *
   * @param alone false where the channels of a pixel are coded together
   */
  int interruption(int left, int above, int runOrder, boolean alone) {
    int type = alone && Math.abs(left - above) <= near ? 1 : 0;
    int q = REGULAR_CONTEXTS + type;
    int k = order(n[q], a[q] + (n[q] >> 1) * type);
    int mapped = bits.golomb(k, limit - runOrder - 1, escapeBits);
    int odd = (mapped + type) & 1;
    boolean negative = (k != 0 || 2 * b[q] >= n[q]) == (odd == 1);
    int error = (negative ? -1 : 1) * ((mapped + type + odd) / 2);
    if (error < 0) {
      b[q]++;
    }
    count(q, (mapped + 1 - type) >> 1);
    return type == 1 ? rebuild(left, error) : rebuild(above, left > above ? -error : error);
  }

  private void count(int q, int magnitude) {
    a[q] += magnitude;
    if (n[q] == reset) {
      a[q] >>= 1;
      b[q] >>= 1;
      n[q] >>= 1;
    }
    n[q]++;
  }

  private int rebuild(int predicted, int error) {
    int step = 2 * near + 1;
    int value = predicted + error * step;
    return clamp(
        value < -near ? value + range * step : value > max + near ? value - range * step : value);
  }

  private int region(int gradient) {
    int size = Math.abs(gradient);
    int region =
        size <= near
            ? 0
            : size < thresholds[0] ? 1 : size < thresholds[1] ? 2 : size < thresholds[2] ? 3 : 4;
    return gradient < 0 ? -region : region;
  }

  private int clamp(int value) {
    return Math.max(0, Math.min(max, value));
  }

  private static int order(int count, int magnitudes) {
    int k = 0;
    while ((long) count << k < magnitudes) {
      k++;
    }
    return k;
  }

  private static int bitLength(int value) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(value);
  }
}
