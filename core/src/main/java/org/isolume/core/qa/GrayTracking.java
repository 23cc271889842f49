package org.isolume.core.qa;

import java.util.List;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.SeenReading;
import org.jspecify.annotations.Nullable;

/** The largest u′v′ distances among the grays that are bright enough for their colour to count. */
public record GrayTracking(Chromaticity white, double fromWhite, double fromD65) {
  /** In cd/m² (IEC 62563-1). */
  public static final double DARKEST_JUDGED = 5;

  /**
   * The tracking of grays in rising order. It is null unless two or more are at least {@link
   * #DARKEST_JUDGED} cd/m², and each of those was measured in colour.
   */
  public static @Nullable GrayTracking of(List<SeenReading> grays) {
    List<SeenReading> bright =
        grays.stream().filter(gray -> gray.seenLuminance() >= DARKEST_JUDGED).toList();
    Xyz top = bright.size() < 2 ? null : bright.get(bright.size() - 1).seenXyz();
    if (top == null) {
      return null;
    }
    double fromWhite = 0;
    double fromD65 = 0;
    for (SeenReading gray : bright) {
      Xyz light = gray.seenXyz();
      if (light == null) {
        return null;
      }
      fromWhite = Math.max(fromWhite, light.chromaticity().distanceTo(top.chromaticity()));
      fromD65 = Math.max(fromD65, light.chromaticity().distanceTo(Chromaticity.D65));
    }
    return new GrayTracking(top.chromaticity(), fromWhite, fromD65);
  }
}
