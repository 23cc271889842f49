package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.math.MonotoneCurve;
import org.isolume.core.math.internal.GrayCurve;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;

/**
 * A display on and beside its gray axis, room light included. The measured gray is split among the
 * channels in the shares that they show alone, so the model is true on gray even where the channels
 * do not add up.
 */
final class NearGray implements ShadeSource {
  private static final List<Rgb> CORNERS =
      List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1));

  /** In cd/m². Near black, where noise swamps the channels, their shares tend to those at white. */
  private static final double SHARE_PRIOR = 0.2;

  private final ToneCurve gray;
  private final List<ToneCurve> channels;
  private final double[] fullShares;
  private final List<Xyz> primaries;
  private final List<MonotoneCurve> grayColor;
  private final Map<Rgb, Double> measuredSteps;
  private final boolean perChannel;

  NearGray(Measurements measurements, List<String> notes) {
    this(measurements, notes, GrayFit::fit);
  }

  /**
   * @param grayFit fits the gray ramp, given the channels' ramps too
   */
  NearGray(
      Measurements measurements,
      List<String> notes,
      BiFunction<Ramp, List<Ramp>, ToneCurve> grayFit) {
    Ramp grays = Ramp.gray(measurements).withoutWildReadings(notes);
    List<Ramp> ramps = CORNERS.stream().map(corner -> Ramp.toward(corner, measurements)).toList();
    boolean whole =
        ramps.stream()
            .allMatch(
                ramp ->
                    ramp.isWhole() && ramp.top().seenLuminance() > ramp.black().seenLuminance());
    ramps =
        whole ? ramps.stream().map(ramp -> ramp.withoutWildReadings(notes)).toList() : List.of();
    if (grays.levels()[1] > GrayCurve.WIDE_FIRST_GAP) {
      notes.add(
          "Nothing was measured between black and level "
              + Math.round(255 * grays.levels()[1])
              + ", so the darkest steps of the table are an estimate. Readings at levels 2, 5 and 10 would settle them.");
    }
    gray = grayFit.apply(grays, ramps);
    channels =
        ramps.stream().allMatch(ramp -> ramp.steps().size() >= 9)
            ? ramps.stream().map(ramp -> ToneCurve.fit(ramp.levels(), ramp.luminances())).toList()
            : List.of();
    SubPixelReadings steps = new SubPixelReadings(measurements, gray);
    perChannel = whole || steps.coverEveryLevel();
    double[] full =
        whole
            ? ramps.stream()
                .mapToDouble(ramp -> ramp.top().seenLuminance() - ramp.black().seenLuminance())
                .toArray()
            : perChannel ? steps.channelWeights() : new double[] {1, 1, 1};
    fullShares = Arrays.stream(full).map(value -> value / Arrays.stream(full).sum()).toArray();
    primaries = primaries(ramps);
    grayColor = grayColor(grays);
    measuredSteps = steps.coverEveryLevel() ? steps.denoised(fullShares, notes) : Map.of();
  }

  @Override
  public ToneCurve gray() {
    return gray;
  }

  /** Whether the readings say what each channel gives alone. */
  boolean isPerChannel() {
    return perChannel;
  }

  /** Whether the sub-pixel steps of every level were measured one by one. */
  boolean knowsEveryStep() {
    return !measuredSteps.isEmpty();
  }

  @Override
  public boolean hasColor() {
    return !grayColor.isEmpty();
  }

  /** Where 8-bit sub-pixel steps were measured one by one, only those are used. */
  @Override
  public boolean allows(Rgb drive, int bits) {
    return bits != 8
        || drive.isGray()
        || measuredSteps.isEmpty()
        || measuredSteps.containsKey(drive);
  }

  @Override
  public double luminance(Rgb drive, int bits) {
    Double measured = bits == 8 ? measuredSteps.get(drive) : null;
    if (measured != null) {
      return measured;
    }
    return drive.isGray()
        ? gray.at(drive.green())
        : gray.at(0) + part(0, drive.red()) + part(1, drive.green()) + part(2, drive.blue());
  }

  /** Without colour readings, gray is taken as D65: only a step's distance from it matters then. */
  @Override
  public Chromaticity color(Rgb drive) {
    double level = drive.green();
    Chromaticity base =
        hasColor()
            ? new Chromaticity(grayColor.get(0).at(level), grayColor.get(1).at(level))
            : Chromaticity.D65;
    if (drive.isGray()) {
      return base;
    }
    Xyz light =
        base.withLuminance(gray.at(level))
            .plus(primaries.get(0).times(part(0, drive.red()) - part(0, level)))
            .plus(primaries.get(2).times(part(2, drive.blue()) - part(2, level)));
    return light.y() > 0 && light.x() + light.z() > 0 ? light.chromaticity() : base;
  }

  /** One channel's part of the gray at a level, above black. */
  private double part(int channel, double level) {
    double own = SHARE_PRIOR * fullShares[channel];
    double all = SHARE_PRIOR;
    for (int i = 0; i < channels.size(); i++) {
      double light = channels.get(i).at(level) - channels.get(i).at(0);
      own += i == channel ? light : 0;
      all += light;
    }
    return (gray.at(level) - gray.at(0)) * own / all;
  }

  /** Each at Y = 1: as measured, and otherwise sRGB's. */
  private static List<Xyz> primaries(List<Ramp> ramps) {
    List<Xyz> primaries = new ArrayList<>();
    for (int channel = 0; channel < 3; channel++) {
      Xyz top = ramps.isEmpty() ? null : ramps.get(channel).top().seenXyz();
      Xyz black = ramps.isEmpty() ? null : ramps.get(channel).black().seenXyz();
      Xyz light =
          top == null || black == null
              ? Xyz.of(Srgb.TO_XYZ.apply(CORNERS.get(channel).toArray()))
              : top.minus(black);
      primaries.add(light.times(1 / light.y()));
    }
    return primaries;
  }

  private static List<MonotoneCurve> grayColor(Ramp grays) {
    List<double[]> points = new ArrayList<>();
    for (SeenReading reading : grays.steps()) {
      Xyz light = reading.seenXyz();
      if (light == null) {
        return List.of();
      }
      if (light.y() > 0) {
        points.add(
            new double[] {
              light.chromaticity().x(), light.chromaticity().y(), Ramp.levelOf(reading)
            });
      }
    }
    double[] levels = points.stream().mapToDouble(point -> point[2]).toArray();
    return points.size() < 2
        ? List.of()
        : Stream.of(0, 1)
            .map(
                axis ->
                    new MonotoneCurve(
                        levels, points.stream().mapToDouble(point -> point[axis]).toArray()))
            .toList();
  }
}
