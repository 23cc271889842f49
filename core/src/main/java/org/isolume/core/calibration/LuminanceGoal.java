package org.isolume.core.calibration;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.jspecify.annotations.Nullable;

/**
 * The range asked for, as seen, room light included. Null takes all that the display has.
 *
 * @param maxLuminance L′max in cd/m²
 * @param luminanceRatio L′max over L′min
 */
public record LuminanceGoal(@Nullable Double maxLuminance, @Nullable Double luminanceRatio) {
  public static final LuminanceGoal WHOLE_RANGE = new LuminanceGoal(null, null);

  /** The range to calibrate over, in cd/m². */
  public record Range(double black, double white) {}

  public LuminanceGoal {
    if (maxLuminance != null && !(maxLuminance >= 1 && maxLuminance <= Gsdf.MAX_LUMINANCE)) {
      throw new BadInputException(
          "The white level must be from 1 to 4000 cd/m², not " + Text.number(maxLuminance) + ".");
    }
    if (luminanceRatio != null && !(luminanceRatio >= 2 && luminanceRatio <= 1e6)) {
      throw new BadInputException(
          "The luminance ratio must be from 2 to 1000000, not "
              + Text.number(luminanceRatio)
              + ".");
    }
  }

  /** What a display with this black and white can give, with a note for all that it cannot. */
  public Range within(double black, double white, List<String> notes) {
    double top = maxLuminance == null ? white : Math.min(maxLuminance, white);
    if (top > Gsdf.MAX_LUMINANCE) {
      throw new BadInputException(
          "White is "
              + Text.number(top)
              + " cd/m², above the GSDF's range. Give --max-luminance 4000 or less.");
    }
    if (maxLuminance != null && maxLuminance > white) {
      notes.add(
          "A white of "
              + Text.number(maxLuminance)
              + " cd/m² is out of reach: the display gives "
              + Text.number(white)
              + ".");
    }
    double floor = Math.max(black, Gsdf.MIN_LUMINANCE);
    if (top < 1.2 * floor) {
      throw new BadInputException(
          "A white of "
              + Text.number(top)
              + " cd/m² leaves no range above a black of "
              + Text.number(floor)
              + ".");
    }
    double bottom = luminanceRatio == null ? floor : Math.max(floor, top / luminanceRatio);
    if (luminanceRatio != null && top / luminanceRatio < floor) {
      notes.add(
          "A luminance ratio of "
              + Text.number(luminanceRatio)
              + " is out of reach: with a black of "
              + Text.number(floor)
              + " cd/m² it is "
              + Text.number(top / floor)
              + ".");
    }
    if (bottom == Gsdf.MIN_LUMINANCE && black < bottom) {
      notes.add(
          "The display's black, "
              + Text.number(black)
              + " cd/m², is below the GSDF's range, as is usual for an OLED. The calibration lifts it to 0.05 cd/m².");
    }
    return new Range(bottom, top);
  }
}
