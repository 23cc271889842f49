package org.isolume.daemon.emulator;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Spot;
import org.isolume.daemon.run.Screen;

/** An emulated panel behind a video LUT, with warm-up drift, settling time and meter noise. */
public final class EmulatedScreen implements Screen, LightSource {
  private static final Duration READING_TIME = Duration.ofSeconds(1);

  private final Display panel;
  private final int top;
  private final Noise noise;
  private final Flaws flaws;
  private final Random random;
  private VideoLut table = VideoLut.IDENTITY;
  private Rgb pixel = Rgb.BLACK;
  private Spot outlined = Spot.CENTER;
  private Spot meter = Spot.CENTER;
  private Duration clock = Duration.ZERO;
  private Xyz light;

  /**
   * A meter's standard deviation.
   *
   * @param share of the reading
   * @param dark in cd/m², whatever the reading
   */
  public record Noise(double share, double dark, long seed) {
    public static final Noise TYPICAL = new Noise(0.002, 0.002, 1);
  }

  /**
   * The ways in which the display is neither stable nor uniform.
   *
   * @param drift the share of its light that it lacks when just switched on; negative for an excess
   * @param warmUp the time constant with which that goes
   * @param settling the time constant of a change of patch
   * @param cornerLoss the share of its light that the corners lack; the edges lack half of it
   */
  public record Flaws(double drift, Duration warmUp, Duration settling, double cornerLoss) {
    public static final Flaws TYPICAL =
        new Flaws(0, Duration.ofMinutes(10), Duration.ofMillis(25), 0.08);
  }

  /** The panel takes drives of this many bits. */
  public EmulatedScreen(Display panel, int bits, Noise noise) {
    this(panel, bits, noise, Flaws.TYPICAL);
  }

  public EmulatedScreen(Display panel, int bits, Noise noise, Flaws flaws) {
    this.panel = panel;
    this.noise = noise;
    this.flaws = flaws;
    top = (1 << Math.max(1, Math.min(16, bits))) - 1;
    random = new Random(noise.seed());
    light = panel.show(pixel);
  }

  @Override
  public synchronized void show(Rgb next) {
    showField(next, Spot.CENTER);
    meter = Spot.CENTER;
  }

  @Override
  public synchronized void showField(Rgb next, Spot spot) {
    pixel = next;
    outlined = spot;
  }

  /** The emulated person moves the meter to the outline, and types nothing. */
  @Override
  public synchronized String prompt(String text) {
    meter = outlined;
    return "";
  }

  @Override
  public synchronized void pause(Duration time) {
    clock = clock.plus(time);
    Xyz settled = settled(pixel);
    light = settled.plus(light.minus(settled).times(decay(time, flaws.settling())));
  }

  @Override
  public synchronized Duration clock() {
    return clock;
  }

  @Override
  public synchronized VideoLut table() {
    return table;
  }

  @Override
  public synchronized void load(VideoLut next) {
    table = next;
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  @Override
  public synchronized Xyz look() {
    double offCenter = Math.abs(meter.across() - 0.5) + Math.abs(meter.down() - 0.5);
    double gain =
        (1 + noise.share() * random.nextGaussian())
            * (1 - flaws.drift() * decay(clock, flaws.warmUp()))
            * (1 - flaws.cornerLoss() * offCenter);
    double dark = noise.dark() * random.nextGaussian();
    Xyz seen = light.times(gain).plus(new Xyz(dark, dark, dark));
    pause(READING_TIME);
    return seen;
  }

  /** Returns a pixel's true light at the centre of the warm screen, through the loaded table. */
  public synchronized Xyz settled(Rgb input) {
    Rgb drive = table.apply(input);
    return panel.show(new Rgb(round(drive.red()), round(drive.green()), round(drive.blue())));
  }

  private static double decay(Duration time, Duration constant) {
    return Math.exp(-(double) time.toMillis() / Math.max(1, constant.toMillis()));
  }

  private double round(double drive) {
    return Math.rint(drive * top) / top;
  }
}
