package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Spot;
import org.isolume.v1.PatchReading;

/** The uniformity measurement, which guides the operator from spot to spot. */
final class UniformityTour {
  private static final String PHASE = "Uniformity";

  /** TG18-UNL80 and UNL10. */
  private static final List<Integer> LEVELS_AT_FIVE = List.of(204, 26);

  /** A bright, a middle and a dark gray, as TG270 asks and pacsDisplay chooses them. */
  private static final List<Integer> LEVELS_AT_NINE = List.of(210, 120, 30);

  private UniformityTour() {}

  /** The meter is moved once for each spot. It starts in the middle, where it already is. */
  static List<PatchReading> take(
      Screen screen, PatchReader reader, int points, UnaryOperator<Rgb> transform) {
    List<Integer> levels = points == 5 ? LEVELS_AT_FIVE : LEVELS_AT_NINE;
    List<Spot> spots = Spot.tour(points);
    List<PatchReading> readings = new ArrayList<>();
    for (Spot spot : spots) {
      reader.report(PHASE, spots.indexOf(spot), points);
      if (spot != Spot.CENTER) {
        screen.showField(transform.apply(Rgb.gray(levels.get(0) / 255.0)), spot);
        screen.prompt(
            Text.format(
                "Move the meter to the square at the %s (%d of %d), and press Enter.",
                spot.label(), spots.indexOf(spot) + 1, points));
      }
      for (int level : levels) {
        Rgb gray = Rgb.gray(level / 255.0);
        MeasuredPatch patch = new MeasuredPatch(gray, transform.apply(gray), gray, spot);
        reader.read(PHASE, patch, reader.isManual() ? 1 : 2);
        readings.add(patch.toMessage().setRow(readings.size() + 1).build());
      }
    }
    reader.report(PHASE, points, points);
    return readings;
  }
}
