package org.isolume.daemon.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.PatchReading;

/**
 * The TG18 grays of a new table whose very drives were read before it was built. Such a reading
 * shows a jump in brightness during the verification as well as a second one would. A reading of a
 * drive beside it does not, since single levels can be uneven.
 *
 * @param sharesOfWhite by the gray's number, from 0 for black
 */
record EarlierGrays(Map<Integer, Double> sharesOfWhite) {
  static final EarlierGrays NONE = new EarlierGrays(Map.of());

  private static final int WHITE = 17;
  private static final int BITS = 16;

  /**
   * There are none unless the table's white was read too.
   *
   * @param readings filed under the drives that reached the panel
   */
  static EarlierGrays of(List<PatchReading> readings, UnaryOperator<Rgb> table) {
    Map<Rgb, Double> byDrive =
        readings.stream()
            .collect(
                Collectors.groupingBy(
                    each -> VideoLuts.rgb(each.getDrive()).rounded(BITS),
                    Collectors.averagingDouble(PatchReading::getLuminance)));
    Double white = byDrive.get(table.apply(Rgb.WHITE).rounded(BITS));
    if (white == null) {
      return NONE;
    }
    Map<Integer, Double> shares = new HashMap<>();
    for (int level = 0; level < WHITE; level++) {
      Double luminance = byDrive.get(table.apply(Rgb.gray((double) level / WHITE)).rounded(BITS));
      if (luminance != null) {
        shares.put(level, luminance / white);
      }
    }
    return new EarlierGrays(Map.copyOf(shares));
  }
}
