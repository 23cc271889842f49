package org.isolume.daemon.screen;

import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;

/**
 * An X screen's root window, and the layout of its pixels.
 *
 * @param masks of red, green and blue; some drivers put blue highest at 30 bits
 */
record X11Root(int window, int depth, List<Integer> masks) {
  /** Reads them from a connection's set-up block. */
  static List<X11Root> all(Pointer setup) {
    long at = 40 + (setup.getShort(24) + 3) / 4 * 4 + 8L * setup.getByte(29);
    List<X11Root> roots = new ArrayList<>();
    for (int screen = 0; screen < setup.getByte(28); screen++) {
      long root = at;
      List<Integer> masks = List.of(0xFF0000, 0xFF00, 0xFF);
      at += 40;
      for (int depth = 0; depth < setup.getByte(root + 39); depth++) {
        int visuals = setup.getShort(at + 2);
        at += 8;
        for (int visual = 0; visual < visuals; visual++, at += 24) {
          if (setup.getInt(at) == setup.getInt(root + 32)) {
            masks = List.of(setup.getInt(at + 8), setup.getInt(at + 12), setup.getInt(at + 16));
          }
        }
      }
      roots.add(new X11Root(setup.getInt(root), setup.getByte(root + 38), masks));
    }
    return roots;
  }

  int encode(Rgb color) {
    int bits = depth / 3;
    double[] channels = color.rounded(bits).toArray();
    int pixel = 0;
    for (int i = 0; i < 3; i++) {
      pixel |= (int) Math.round(channels[i] * ((1 << bits) - 1)) << shift(i);
    }
    return pixel;
  }

  Rgb decode(int pixel) {
    int[] levels = IntStream.range(0, 3).map(i -> (pixel & masks.get(i)) >>> shift(i)).toArray();
    return Rgb.ofLevels(levels[0], levels[1], levels[2], depth / 3);
  }

  private int shift(int channel) {
    return Integer.numberOfTrailingZeros(masks.get(channel));
  }
}
