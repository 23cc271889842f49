package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.model.ResponseFit.Withheld;
import org.isolume.core.model.Scatter.Residual;

/** The display that best explains some readings, and others that would explain them too. */
public final class FittedDisplay implements Display {
  /**
   * The sizes of the noise and of the model's terms are themselves estimates, and no model has
   * every flaw, so each draw's error is scaled by a log-normal factor of this width.
   */
  private static final double DOUBT = 0.285;

  /**
   * Over the number of patches, it is added to that width: few readings say little of their noise.
   */
  private static final double SPARSE_DOUBT = 4.5;

  /**
   * A channel's own flaws have fewer readings than gray's, and more often go unnoticed. This factor
   * on the errors of colours was set by how often ranges held on simulated displays.
   */
  private static final double COLOR_DOUBT = 1.6;

  private final ResponseFit fit;
  private final GrayCorrection correction;
  private final Scatter scatter;
  private final LevelOffsets offsets;
  private final List<Withheld> withheld;
  private final Surprises surprises;

  /**
   * @param grayFit the fit of the grays alone, which may be the same
   */
  FittedDisplay(ResponseFit fit, ResponseFit grayFit) {
    this.fit = fit;
    correction =
        new GrayCorrection(
            fit.residuals().stream().filter(each -> each.patch().drive().isGray()).toList(),
            grayFit);
    List<Residual> residuals =
        fit.residuals().stream()
            .map(each -> each.against(correction.factor(each.patch().drive())))
            .toList();
    scatter = correction.isSignificant() ? fit.scatter().refitted(residuals) : fit.scatter();
    offsets = new LevelOffsets(residuals, scatter);
    // No model would be fitted without these, so its error without them is of no interest.
    withheld =
        fit.withhold(
            residuals.stream()
                .filter(each -> !each.patch().isAnchor() && !each.patch().isPrimary())
                .toList());
    surprises = new Surprises(withheld);
  }

  /**
   * A display known only on its gray axis. Its X and Z mean nothing.
   *
   * @param grays five or more levels, with black and a brighter white; repeats are averaged
   */
  public static FittedDisplay ofGrays(List<SeenReading> grays) {
    List<Patch> patches =
        Patch.averaged(
            grays.stream()
                .sorted(Comparator.comparingDouble(gray -> gray.drive().green()))
                .map(gray -> new Patch(gray.drive(), Xyz.D50.times(gray.seenLuminance()), 0, 1))
                .toList());
    ResponseFit fit = ResponseFit.ofGrays(patches);
    return new FittedDisplay(fit, fit);
  }

  @Override
  public Xyz show(Rgb drive) {
    return fit.response().showClamped(offsets.displace(drive)).times(correction.factor(drive));
  }

  /**
   * The same display with only the unevenness that its channels share, which one gray curve can
   * undo. Its grays have the same luminances.
   */
  public Display evenedChannels() {
    double[][] common = offsets.common(fit.response());
    return drive ->
        fit.response()
            .showClamped(LevelOffsets.displace(drive, common))
            .times(correction.factor(drive));
  }

  /** The estimated standard deviation of one reading of a bright patch, as a share of it. */
  public double meterNoise() {
    return scatter.noise();
  }

  /** Where its channels stop rising. */
  public Clipping clipping() {
    return fit.response().clipping();
  }

  List<Withheld> withheld() {
    return withheld;
  }

  /** Where the fit misses the readings by more than their noise. */
  List<String> notes() {
    return Stream.concat(correction.notes().stream(), surprises.notes().stream()).toList();
  }

  /** The standard deviation of single levels about a smooth curve, in 8-bit levels, or zero. */
  public double unevenness() {
    return offsets.unevenness();
  }

  /**
   * Whether there is unevenness in readings that were not taken at whole 8-bit levels. It is then
   * put down to rounding on the way to the panel.
   */
  public boolean isUnevenFromRounding() {
    return unevenness() > 0 && !offsets.isMapped();
  }

  /**
   * Draws from the posterior, the same at every call.
   *
   * @param eightBits whether the drives reach the panel in 8 bits. If they do not, and {@link
   *     #isUnevenFromRounding}, the unevenness is left out
   * @return for each of {@code count} plausible displays, its light at each drive
   */
  public List<List<Xyz>> plausibleLights(List<Rgb> drives, int count, boolean eightBits) {
    List<Xyz> expected = drives.stream().map(this::show).toList();
    List<double[][]> slopes = drives.stream().map(fit.response()::levelSlopes).toList();
    List<double[][]> rows =
        drives.stream().map(drive -> fit.response().jacobian(drive, Matrix3.IDENTITY)).toList();
    double[] doubts = drives.stream().mapToDouble(FittedDisplay::doubt).toArray();
    double[] surprise = drives.stream().mapToDouble(surprises::at).toArray();
    List<double[]> bumps = drives.stream().map(GrayCorrection::slopes).toList();
    boolean uneven = eightBits || !isUnevenFromRounding();
    double width = DOUBT + SPARSE_DOUBT / fit.residuals().size();
    long[] seeds = new Random(2).longs(count).toArray();
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(
            draw -> {
              Random random = new Random(seeds[draw]);
              double scale = Math.exp(width * random.nextGaussian());
              double[] weights = fit.drawError(random);
              double[][] levels = offsets.drawError(random);
              double[] heights = correction.drawError(random);
              List<Xyz> lights = new ArrayList<>();
              for (int i = 0; i < drives.size(); i++) {
                Xyz error =
                    Xyz.of(ResponseFit.times(rows.get(i), weights))
                        .times(scale * doubts[i])
                        .plus(
                            expected
                                .get(i)
                                .times(Cholesky.dot(bumps.get(i), heights, heights.length)));
                for (int c = 0; c < 3 && uneven; c++) {
                  error =
                      error.plus(
                          Xyz.of(slopes.get(i)[c])
                              .times(scale * LevelOffsets.at(levels, c, drives.get(i))));
                }
                lights.add(expected.get(i).plus(error.times(surprise[i])));
              }
              return lights;
            })
        .toList();
  }

  private static double doubt(Rgb drive) {
    double[] levels = Arrays.stream(drive.toArray()).sorted().toArray();
    return 1 + (COLOR_DOUBT - 1) * (levels[2] - levels[0]) / (levels[2] + 0.01);
  }
}
