package org.isolume.core.roomlight;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Xyz;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.jspecify.annotations.Nullable;

/** A display's measured grays, as they would be seen in any other room light. */
public final class RelitGrays {
  private final GrayAssessment measured;
  private final double reflected;
  private final Map<Integer, double[]> ownLight = new TreeMap<>();

  /**
   * Separates the display's own light from the room's.
   *
   * @param reflected the room light that the assessment includes, in cd/m²
   */
  public RelitGrays(GrayAssessment measured, double reflected) {
    this.measured = measured;
    this.reflected = reflected;
    Ramp grays = measured.grays();
    for (int count : measured.responses().keySet()) {
      List<SeenReading> even = grays.evenlySpaced(count);
      DoubleStream seen =
          even != null
              ? even.stream().mapToDouble(SeenReading::seenLuminance)
              : IntStream.range(0, count)
                  .mapToDouble(i -> i / (count - 1.0))
                  .map(ToneCurve.through(grays.levels(), grays.luminances())::at);
      ownLight.put(count, seen.map(luminance -> Math.max(0, luminance - reflected)).toArray());
    }
  }

  /** The emitted black, Lmin, in cd/m². */
  public double black() {
    return Math.max(0, measured.grays().black().seenLuminance() - reflected);
  }

  /** The emitted white, Lmax, in cd/m². */
  public double white() {
    return measured.grays().top().seenLuminance() - reflected;
  }

  /** The numbers of levels that have a response. */
  public Set<Integer> levelCounts() {
    return ownLight.keySet();
  }

  /**
   * The response in other room light.
   *
   * @param levels one of {@link #levelCounts}
   * @param light the reflected luminance, in cd/m², zero or more
   * @throws NullPointerException for any other number of levels
   * @throws BadInputException if the light takes a gray above 4000 cd/m²
   */
  public GrayResponse response(int levels, double light) {
    return GrayResponse.of(
        Arrays.stream(Objects.requireNonNull(ownLight.get(levels)))
            .map(own -> own + light)
            .toArray());
  }

  /**
   * The assessment in other room light, with the response at 18 levels alone.
   *
   * @param light the reflected luminance, in cd/m²
   * @throws BadInputException if it is negative or not finite, or takes one of the 18 above 4000
   *     cd/m²
   */
  public GrayAssessment under(double light) {
    Xyz change = RoomLight.ofLuminance(light).xyz().minus(RoomLight.ofLuminance(reflected).xyz());
    List<SeenReading> steps =
        measured.grays().steps().stream()
            .map(
                step -> {
                  Xyz xyz = step.seenXyz();
                  return new SeenReading(
                      step.drive(),
                      step.seenLuminance() + change.y(),
                      xyz == null ? null : xyz.plus(change),
                      step.row());
                })
            .toList();
    double black = black() + light;
    return new GrayAssessment(
        new Ramp(measured.grays().source(), steps),
        (white() + light) / (black == 0 ? Gsdf.MIN_LUMINANCE : black),
        light == 0 ? 0 : light / black(),
        ownLight.containsKey(18) ? Map.of(18, response(18, light)) : Map.of(),
        measured.interpolated(),
        GrayTracking.of(steps),
        List.of());
  }

  /**
   * The unbroken range of reflected light, nearest the present one, in which a condition holds. It
   * is null if the search, in steps of 3% of black, finds none.
   *
   * @param holds is given a reflected luminance in cd/m²
   */
  public @Nullable LightSpan where(DoublePredicate holds) {
    return LightSpan.nearest(reflected, black(), white(), holds);
  }
}
