package org.isolume.core.image;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Rearranges rows of samples of one or two bytes, the low one first. */
final class SampleRows {
  private static final VarHandle CHARS =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

  private SampleRows() {}

  static void swapBytes(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i += 2) {
      CHARS.set(bytes, i, Character.reverseBytes((char) CHARS.get(bytes, i)));
    }
  }

  /** Undoes horizontal differencing (TIFF 6.0, section 14). */
  static void addUp(byte[] rows, int rowBytes, int pixelBytes, int sampleBytes) {
    for (int row = 0; row < rows.length; row += rowBytes) {
      if (sampleBytes == 1) {
        for (int i = row + pixelBytes; i < row + rowBytes; i++) {
          rows[i] = (byte) (rows[i] + rows[i - pixelBytes]);
        }
      } else {
        for (int i = row + pixelBytes; i < row + rowBytes; i += 2) {
          CHARS.set(
              rows, i, (char) ((char) CHARS.get(rows, i) + (char) CHARS.get(rows, i - pixelBytes)));
        }
      }
    }
  }

  static void takeDifferences(byte[] rows, int rowBytes, int pixelBytes, int sampleBytes) {
    for (int row = 0; row < rows.length; row += rowBytes) {
      if (sampleBytes == 1) {
        for (int i = row + rowBytes - 1; i >= row + pixelBytes; i--) {
          rows[i] = (byte) (rows[i] - rows[i - pixelBytes]);
        }
      } else {
        for (int i = row + rowBytes - 2; i >= row + pixelBytes; i -= 2) {
          CHARS.set(
              rows, i, (char) ((char) CHARS.get(rows, i) - (char) CHARS.get(rows, i - pixelBytes)));
        }
      }
    }
  }

  static void interleave(byte[] plane, int channel, PieceLayout layout, byte[] pixels) {
    int width = layout.bits() / 8;
    int step = layout.pixelBytes();
    for (int part = 0; part < width; part++) {
      for (int i = part, at = channel * width + part; i < plane.length; i += width, at += step) {
        pixels[at] = plane[i];
      }
    }
  }

  static byte[] plane(byte[] pixels, int channel, PieceLayout layout) {
    int width = layout.bits() / 8;
    int step = layout.pixelBytes();
    byte[] plane = new byte[pixels.length / layout.channels()];
    for (int part = 0; part < width; part++) {
      for (int i = part, at = channel * width + part; i < plane.length; i += width, at += step) {
        plane[i] = pixels[at];
      }
    }
    return plane;
  }

  static void invertFirstChannel(byte[] pixels, PieceLayout layout) {
    for (int part = 0; part < layout.bits() / 8; part++) {
      for (int i = part; i < pixels.length; i += layout.pixelBytes()) {
        pixels[i] = (byte) ~pixels[i];
      }
    }
  }

  /** Converts 8-bit pixels by JFIF's equations, with 16 binary places. */
  static void yCbCrToRgb(byte[] pixels) {
    for (int i = 0; i < pixels.length; i += 3) {
      int y = ((pixels[i] & 0xFF) << 16) + 0x8000;
      int cb = (pixels[i + 1] & 0xFF) - 128;
      int cr = (pixels[i + 2] & 0xFF) - 128;
      pixels[i] = level(y + 91_881 * cr);
      pixels[i + 1] = level(y - 22_554 * cb - 46_802 * cr);
      pixels[i + 2] = level(y + 116_130 * cb);
    }
  }

  private static byte level(int scaled) {
    return (byte) Math.max(0, Math.min(255, scaled >> 16));
  }
}
