package org.isolume.daemon.emulator;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.daemon.Screen;

/** A panel behind a video LUT, which takes time to settle and is seen with noise. */
public final class EmulatedScreen implements Screen, LightSource {
  private static final double SETTLING_MILLIS = 25;

  private final Display panel;
  private final int top;
  private final Noise noise;
  private final Random random;
  private VideoLut table = VideoLut.IDENTITY;
  private Rgb pixel = Rgb.BLACK;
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

  /** The panel takes drives of this many bits. */
  public EmulatedScreen(Display panel, int bits, Noise noise) {
    this.panel = panel;
    this.noise = noise;
    top = (1 << Math.max(1, Math.min(16, bits))) - 1;
    random = new Random(noise.seed());
    light = panel.show(pixel);
  }

  @Override
  public synchronized void show(Rgb next) {
    pixel = next;
  }

  @Override
  public synchronized void pause(Duration time) {
    Rgb drive = table.apply(pixel);
    Xyz settled =
        panel.show(new Rgb(round(drive.red()), round(drive.green()), round(drive.blue())));
    light = settled.plus(light.minus(settled).times(Math.exp(-time.toMillis() / SETTLING_MILLIS)));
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
    double gain = 1 + noise.share() * random.nextGaussian();
    double dark = noise.dark() * random.nextGaussian();
    return light.times(gain).plus(new Xyz(dark, dark, dark));
  }

  private double round(double drive) {
    return Math.rint(drive * top) / top;
  }
}
