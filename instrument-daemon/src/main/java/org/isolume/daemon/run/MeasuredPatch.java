package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.Spot;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ScreenSpot;
import org.jspecify.annotations.Nullable;

/** A patch with all of its readings. Readings that disagree with the rest are not counted. */
final class MeasuredPatch {
  private static final double AGREEMENT = 0.025;

  /** In cd/m². */
  private static final double DARK_AGREEMENT = 0.025;

  /** In x and y. It is twice this at 1 cd/m², where a meter's colours are noisier. */
  private static final double TYPED_AGREEMENT = 0.003;

  /** In u′v′. The primaries of wide-gamut displays lie closer than this to sRGB's. */
  private static final double FAR_FROM_SRGB = 0.08;

  /** Below this share of white, a display's black can change a colour at will. */
  private static final double CLEAR_OF_BLACK = 0.02;

  /** One reading, and its place among the run's readings, which stands for its time. */
  record Sample(int moment, Light light, boolean typed) {
    /** A slip of the finger can change x or y alone, which a disturbed meter does not. */
    boolean agreesWith(Sample other) {
      Chromaticity one = light.chromaticity();
      Chromaticity two = other.light.chromaticity();
      return agree(light.luminance(), other.light.luminance())
          && (!typed
              || one == null
              || two == null
              || Math.max(Math.abs(one.x() - two.x()), Math.abs(one.y() - two.y()))
                  <= TYPED_AGREEMENT
                      * (1 + 1 / Math.max(light.luminance(), other.light.luminance())));
    }
  }

  private final Rgb input;
  private final Rgb pixel;
  private final Rgb recorded;
  private final @Nullable Spot spot;
  private final List<Sample> samples = new ArrayList<>();

  /**
   * @param input the value that it stands for
   * @param pixel what is drawn for that
   * @param recorded the drive that its reading is filed under
   * @param spot where the meter is on a full field; null for the ordinary patch
   */
  MeasuredPatch(Rgb input, Rgb pixel, Rgb recorded, @Nullable Spot spot) {
    this.input = input;
    this.pixel = pixel;
    this.recorded = recorded;
    this.spot = spot;
  }

  static MeasuredPatch through(UnaryOperator<Rgb> transform, Rgb input) {
    return new MeasuredPatch(input, transform.apply(input), input, null);
  }

  static boolean agree(double one, double other) {
    return Math.abs(one - other) <= AGREEMENT * Math.max(one, other) + DARK_AGREEMENT;
  }

  /** Returns a copy of this patch with no readings. */
  MeasuredPatch withoutReadings() {
    return new MeasuredPatch(input, pixel, recorded, spot);
  }

  /** Returns a copy of this patch and its readings, to be recorded under another drive. */
  MeasuredPatch filedUnder(Rgb drive) {
    MeasuredPatch copy = new MeasuredPatch(input, pixel, drive, spot);
    copy.samples.addAll(samples);
    return copy;
  }

  void clearReadings() {
    samples.clear();
  }

  Rgb input() {
    return input;
  }

  void showOn(Screen screen) {
    if (spot == null) {
      screen.show(pixel);
    } else {
      screen.showField(pixel, spot);
    }
  }

  void add(Sample sample) {
    samples.add(sample);
  }

  int timesRead() {
    return samples.size();
  }

  /** The largest group of readings that agree with one of them; of two such, the later. */
  List<Sample> counted() {
    List<Sample> best = List.of();
    for (Sample center : samples) {
      List<Sample> group = samples.stream().filter(center::agreesWith).toList();
      best = group.size() >= best.size() ? group : best;
    }
    return best;
  }

  boolean isConfirmed() {
    return counted().size() > 1;
  }

  double luminance() {
    return counted().stream().mapToDouble(each -> each.light().luminance()).average().orElseThrow();
  }

  /** The standard deviation of its two or more readings, as a share of them. */
  double noise() {
    double mean = luminance();
    double squares =
        counted().stream()
            .mapToDouble(each -> Math.pow(each.light().luminance() / mean - 1, 2))
            .sum();
    return Math.sqrt(squares / (counted().size() - 1));
  }

  PatchReading.Builder toMessage() {
    return toMessage(counted(), moment -> 1);
  }

  /** The mean of these readings of it, each multiplied by the factor for its moment. */
  PatchReading.Builder toMessage(List<Sample> readings, DoubleUnaryOperator factor) {
    PatchReading.Builder message =
        PatchReading.newBuilder()
            .setDrive(
                DriveLevel.newBuilder()
                    .setRed(recorded.red())
                    .setGreen(recorded.green())
                    .setBlue(recorded.blue()))
            .setLuminance(
                readings.stream()
                    .mapToDouble(
                        each -> each.light().luminance() * factor.applyAsDouble(each.moment()))
                    .average()
                    .orElseThrow());
    List<Chromaticity> colors =
        readings.stream()
            .map(each -> each.light().chromaticity())
            .filter(Objects::nonNull)
            .toList();
    if (!colors.isEmpty()) {
      message
          .getChromaticityBuilder()
          .setX(colors.stream().mapToDouble(Chromaticity::x).sum() / colors.size())
          .setY(colors.stream().mapToDouble(Chromaticity::y).sum() / colors.size());
    }
    return spot == null
        ? message
        : message.setSpot(ScreenSpot.valueOf("SCREEN_SPOT_" + spot.name()));
  }

  /** Whether it is brighter than white, a colour without x and y, or far from its own hue. */
  boolean isImplausible(double white) {
    Chromaticity color = counted().get(0).light().chromaticity();
    if (luminance() > white && !agree(luminance(), white)) {
      return true;
    }
    if (luminance() < CLEAR_OF_BLACK * white || pixel.equals(Rgb.BLACK)) {
      return false;
    }
    return color == null
        ? !input.isGray()
        : color.distanceTo(
                Xyz.of(
                        Srgb.TO_XYZ.apply(
                            Arrays.stream(pixel.toArray()).map(Srgb::decode).toArray()))
                    .chromaticity())
            > FAR_FROM_SRGB;
  }

  boolean hasColor() {
    return samples.stream().anyMatch(each -> each.light().chromaticity() != null);
  }

  /** Returns a label such as "gray 120". */
  String label() {
    return input.isGray()
        ? Text.format("gray %.0f", 255 * input.green())
        : Text.format(
            "colour %.0f, %.0f, %.0f", 255 * input.red(), 255 * input.green(), 255 * input.blue());
  }
}
