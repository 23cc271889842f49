package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.targets.Target;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.LikelyErrors;
import org.isolume.v1.LikelyRange;
import org.isolume.v1.Prediction;
import org.jspecify.annotations.Nullable;

/** Scores a calibration on many displays that would each explain its readings. */
final class Predictions {
  private static final int DRAWS = 80;

  /**
   * A range reaches this many standard deviations of the logarithm above its mean, and further
   * below: a display may also lack flaws that the readings could not rule out.
   */
  private static final double ABOVE = 1.8;

  private static final double BELOW = 4;

  /** In points: the least reach of a range, since colour engines round differently. */
  private static final double ENGINE = 0.3;

  private static final List<Integer> LINK_LEVELS = List.of(18, 52);

  private final DisplayEstimate.Uncertain display;

  private Predictions(DisplayEstimate.Uncertain display) {
    this.display = display;
  }

  /**
   * @param link from pixel to drive; null if there is no link.icc
   */
  static Prediction of(
      DisplayEstimate.Uncertain display,
      CalibrationSettings settings,
      List<Rgb> table,
      @Nullable UnaryOperator<Rgb> link) {
    Predictions predictions = new Predictions(display);
    Prediction.Builder prediction =
        Prediction.newBuilder()
            .setMeterNoisePercent(100 * display.fitted().meterNoise())
            .setLevelUnevenness(display.fitted().unevenness())
            .setUnevenFromRounding(display.fitted().isUnevenFromRounding());
    List<Display> throughTable =
        predictions.behind(
            pixel -> table.get((int) Math.round(255 * pixel.green())),
            IntStream.range(0, 256).mapToObj(level -> Rgb.gray(level / 255.0)).toList(),
            settings.getBits() == 8);
    GrayResponse.LEVEL_COUNTS.forEach(levels -> prediction.addTable(grays(throughTable, levels)));
    boolean colors = ProfileSettings.target(settings) == Target.CSDF;
    if (link != null && !settings.getLinkForBits()) {
      prediction.addAllLink(errors(predictions.behind(link, linkPixels(colors), false), colors));
    }
    // Only the CSDF has to go through its link where output has 8 bits.
    if (link != null && colors && settings.getBits() == 8) {
      prediction.addAllLinkAtEightBits(
          errors(
              predictions.behind(pixel -> link.apply(pixel).rounded(8), linkPixels(true), true),
              true));
    }
    return prediction.build();
  }

  private static List<LikelyErrors> errors(List<Display> displays, boolean colors) {
    List<LikelyErrors> all = new ArrayList<>();
    for (int levels : LINK_LEVELS) {
      LikelyErrors.Builder errors = grays(displays, levels);
      List<ColorSweeps> sweeps =
          (colors ? displays.parallelStream() : Stream.<Display>empty())
              .map(each -> ColorSweeps.of(each, levels))
              .filter(Objects::nonNull)
              .toList();
      if (sweeps.size() == DRAWS) {
        errors.setColorStepError(range(sweeps, ColorSweeps::maxDeviation));
      }
      all.add(errors.build());
    }
    return all;
  }

  private static List<Rgb> linkPixels(boolean colors) {
    List<Rgb> pixels = new ArrayList<>();
    for (int i = 0; i < 52; i++) {
      pixels.add(Rgb.gray(i / 51.0));
      if (colors && i > 0) {
        for (ColorSweeps.Sweep sweep : ColorSweeps.Sweep.values()) {
          pixels.add(sweep.at(i / 51.0));
        }
      }
    }
    return pixels;
  }

  /** Plausible displays behind a calibration, which know only these 8-bit grays and sweeps. */
  private List<Display> behind(
      UnaryOperator<Rgb> calibration, List<Rgb> pixels, boolean eightBits) {
    int[] places = new int[8 * 256];
    IntStream.range(0, pixels.size()).forEach(i -> places[key(pixels.get(i))] = i);
    return display
        .fitted()
        .plausibleLights(
            pixels.stream().map(calibration).map(display.drives()).toList(), DRAWS, eightBits)
        .stream()
        .<Display>map(lights -> pixel -> lights.get(places[key(pixel)]))
        .toList();
  }

  private static int key(Rgb pixel) {
    int channels =
        (pixel.red() > 0 ? 4 : 0) + (pixel.green() > 0 ? 2 : 0) + (pixel.blue() > 0 ? 1 : 0);
    double level = Math.max(pixel.red(), Math.max(pixel.green(), pixel.blue()));
    return 256 * channels + (int) Math.round(255 * level);
  }

  private static LikelyErrors.Builder grays(List<Display> displays, int levels) {
    List<GrayResponse> responses =
        displays.parallelStream()
            .map(
                each ->
                    GrayResponse.of(
                        IntStream.range(0, levels)
                            .mapToObj(i -> each.show(Rgb.gray(i / (levels - 1.0))))
                            .mapToDouble(Xyz::y)
                            .map(seen -> Math.max(1e-3, Math.min(Gsdf.MAX_LUMINANCE, seen)))
                            .toArray()))
            .toList();
    return LikelyErrors.newBuilder()
        .setLevels(levels)
        .setContrastError(range(responses, GrayResponse::maxContrastError))
        .setJndStepError(range(responses, GrayResponse::maxJndStepError));
  }

  /** From a log-normal fit, which is steadier than the extremes of so few draws. */
  private static <T> LikelyRange range(List<T> draws, ToDoubleFunction<T> fraction) {
    double[] logs =
        draws.stream().mapToDouble(fraction).map(error -> Math.log(100 * error + 1e-6)).toArray();
    double mean = Arrays.stream(logs).average().orElseThrow();
    double deviation =
        Math.sqrt(Arrays.stream(logs).map(log -> Math.pow(log - mean, 2)).sum() / (DRAWS - 1));
    return LikelyRange.newBuilder()
        .setLowPercent(
            Math.max(0, Math.min(Math.exp(mean - BELOW * deviation), Math.exp(mean) - ENGINE)))
        .setMedianPercent(Math.exp(mean))
        .setHighPercent(Math.max(Math.exp(mean + ABOVE * deviation), Math.exp(mean) + ENGINE))
        .build();
  }
}
