package org.isolume.daemon.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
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

  /** One reading, and its place among the run's readings, which stands for its time. */
  record Sample(int moment, Light light) {}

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

  static Rgb rgb(DriveLevel drive) {
    return new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue());
  }

  static boolean agree(double one, double other) {
    return Math.abs(one - other) <= AGREEMENT * Math.max(one, other) + DARK_AGREEMENT;
  }

  /** Returns a copy of this patch with no readings. */
  MeasuredPatch withoutReadings() {
    return new MeasuredPatch(input, pixel, recorded, spot);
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
      List<Sample> group =
          samples.stream()
              .filter(each -> agree(each.light().luminance(), center.light().luminance()))
              .toList();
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

  /** Returns a label such as "gray 120". */
  String label() {
    return input.isGray()
        ? Text.format("gray %.0f", 255 * input.green())
        : Text.format(
            "colour %.0f, %.0f, %.0f", 255 * input.red(), 255 * input.green(), 255 * input.blue());
  }
}
