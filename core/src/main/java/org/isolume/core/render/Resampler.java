package org.isolume.core.render;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Bilinear resizing, widened when it shrinks so that every pixel counts. */
final class Resampler {
  private Resampler() {}

  static Picture resize(Picture picture, int width, int height) {
    return resizeRowsAndTranspose(resizeRowsAndTranspose(picture, width), height);
  }

  private static Picture resizeRowsAndTranspose(Picture picture, int length) {
    int channels = picture.channels();
    Picture result = new Picture(picture.height(), length, channels);
    char[] source = picture.samples();
    double step = (double) picture.width() / length;
    double reach = Math.max(1, step);
    for (int x = 0; x < length; x++) {
      double center = (x + 0.5) * step - 0.5;
      int first = Math.max(0, (int) Math.floor(center - reach) + 1);
      int last = Math.min(picture.width() - 1, (int) Math.ceil(center + reach) - 1);
      double[] weights =
          IntStream.rangeClosed(first, last)
              .mapToDouble(at -> 1 - Math.abs(at - center) / reach)
              .toArray();
      double scale = 1 / Arrays.stream(weights).sum();
      for (int y = 0; y < picture.height(); y++) {
        for (int c = 0; c < channels; c++) {
          int from = (y * picture.width() + first) * channels + c;
          double sum = 0;
          for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * source[from + i * channels];
          }
          result.samples()[(x * picture.height() + y) * channels + c] = (char) (sum * scale + 0.5);
        }
      }
    }
    return result;
  }
}
