package org.isolume.core.qa;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.math.internal.GrayCurve;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.SeenReading;
import org.jspecify.annotations.Nullable;

/**
 * The QA figures of a display's gray ramp. What was not measured is null or absent.
 *
 * @param ambientRatio Lamb / Lmin, which is infinite when the display's own black is zero
 * @param responses by their number of levels
 * @param interpolated whether the 18 levels were interpolated from other, denser grays
 */
public record GrayAssessment(
    Ramp grays,
    double luminanceRatio,
    @Nullable Double ambientRatio,
    Map<Integer, GrayResponse> responses,
    boolean interpolated,
    @Nullable GrayTracking tracking,
    List<String> notes) {
  /** About half a TG18 step. Wider gaps could hide the very error that the test looks for. */
  private static final double WIDEST_GAP = 8.5 / 255;

  /** pacsDisplay's 16 x 2 test leaves gaps of 10 levels, but has two grays to each TG18 step. */
  private static final double WIDEST_GAP_OF_33 = 10.5 / 255;

  /**
   * Assesses the grays as seen, with the room light included once.
   *
   * @throws BadInputException if {@link Ramp#gray} or {@link Ramp#requireRising} refuses the grays,
   *     one is above 4000 cd/m², or a telescopic black is darker than the room light that it
   *     includes
   */
  public static GrayAssessment of(Measurements measurements) {
    Ramp grays = Ramp.gray(measurements).requireRising();
    for (SeenReading gray : grays.steps()) {
      if (gray.seenLuminance() > Gsdf.MAX_LUMINANCE) {
        throw new BadInputException(
            grays.source()
                + ": row "
                + gray.row()
                + ": "
                + Text.number(gray.seenLuminance())
                + " cd/m² is above the GSDF's range, which ends at 4000.");
      }
    }
    List<String> notes = new ArrayList<>();
    Map<Integer, GrayResponse> responses = new TreeMap<>();
    for (int count : GrayResponse.LEVEL_COUNTS) {
      List<SeenReading> even = grays.evenlySpaced(count);
      if (even != null) {
        responses.put(
            count,
            GrayResponse.of(even.stream().mapToDouble(SeenReading::seenLuminance).toArray()));
      }
    }
    double[] levels = grays.levels();
    double[] seen = grays.luminances();
    long falls = IntStream.range(1, seen.length).filter(i -> seen[i] < seen[i - 1]).count();
    // The curve would hide a fall, so a ramp that falls by more than noise is not interpolated.
    boolean interpolated =
        !responses.containsKey(18)
            && IntStream.range(1, levels.length)
                .allMatch(
                    i ->
                        levels[i] - levels[i - 1]
                                <= (levels.length < 33 ? WIDEST_GAP : WIDEST_GAP_OF_33)
                            && seen[i] >= 0.95 * seen[i - 1] - 0.01);
    if (interpolated) {
      responses.put(18, GrayResponse.of(interpolate(grays)));
      notes.add(
          "The 18 TG18 levels were not all measured, and were interpolated between the "
              + levels.length
              + " grays that were.");
    } else if (!responses.containsKey(18)) {
      notes.add(
          "The luminance response needs the 18 TG18 levels (0, 15, ..., 255), or rising grays at most 8 levels apart. These "
              + levels.length
              + " grays are neither.");
    }
    if (falls > 0) {
      notes.add(
          "The luminance falls as the level rises in "
              + falls
              + " of "
              + (seen.length - 1)
              + " steps, first at row "
              + grays
                  .steps()
                  .get(
                      IntStream.range(1, seen.length)
                          .filter(i -> seen[i] < seen[i - 1])
                          .findFirst()
                          .orElseThrow())
                  .row()
              + ".");
    }
    if (seen[0] < Gsdf.MIN_LUMINANCE) {
      notes.add(
          "Black, "
              + Text.number(seen[0])
              + " cd/m², is below the GSDF's range, as is usual for an OLED in the dark. The target starts at 0.05 cd/m², and darker readings count as JND index 1."
              + (seen[0] == 0
                  ? " The luminance ratio is taken to 0.05 cd/m² too; the true one is higher."
                  : ""));
    }
    double ratio = seen[seen.length - 1] / (seen[0] == 0 ? Gsdf.MIN_LUMINANCE : seen[0]);
    return new GrayAssessment(
        grays,
        ratio,
        ambientRatio(measurements, grays.black()),
        responses,
        interpolated,
        GrayTracking.of(grays.steps()),
        notes);
  }

  /**
   * As {@link #of}, but black and white alone are enough. They give no response.
   *
   * @throws BadInputException as {@link #of} does
   */
  public static GrayAssessment ofRampOrEnds(Measurements measurements) {
    Ramp ends = Ramp.toward(Rgb.WHITE, measurements);
    if (ends.steps().size() != 2 || !ends.isWhole()) {
      return of(measurements);
    }
    double black = ends.requireContrast().black().seenLuminance();
    return new GrayAssessment(
        ends,
        ends.top().seenLuminance() / (black == 0 ? Gsdf.MIN_LUMINANCE : black),
        ambientRatio(measurements, ends.black()),
        Map.of(),
        false,
        GrayTracking.of(ends.steps()),
        List.of(
            "Only black and white were measured. The luminance response needs the 18 TG18 levels (0, 15, ..., 255)."));
  }

  /** Whether nothing was measured between black and white. */
  public boolean isEndsAlone() {
    return grays.steps().size() == 2;
  }

  /** L′ at TG18's 18 levels, as measured or interpolated. Empty if there is no such response. */
  public double[] tg18Luminances() {
    if (interpolated) {
      return interpolate(grays);
    }
    List<SeenReading> even = grays.evenlySpaced(18);
    return even == null
        ? new double[0]
        : even.stream().mapToDouble(SeenReading::seenLuminance).toArray();
  }

  private static double[] interpolate(Ramp grays) {
    GrayCurve curve = new GrayCurve(grays.levels(), grays.luminances());
    return IntStream.range(0, 18).mapToDouble(i -> curve.at(i / 17.0)).toArray();
  }

  private static @Nullable Double ambientRatio(Measurements measurements, SeenReading black) {
    RoomLight light = measurements.roomLight();
    if (light == null) {
      return null;
    }
    double reflected = light.reflectedLuminance();
    if (measurements.geometry() == Geometry.TELESCOPIC && reflected > black.seenLuminance()) {
      throw new BadInputException(
          measurements.source()
              + ": row "
              + black.row()
              + ": black is "
              + Text.number(black.seenLuminance())
              + " cd/m², so it cannot hold "
              + Text.number(reflected)
              + " cd/m² of room light. Were these contact readings?");
    }
    return reflected == 0 ? 0 : reflected / Math.max(0, black.seenLuminance() - reflected);
  }
}
