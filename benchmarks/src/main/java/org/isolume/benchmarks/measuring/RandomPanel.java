package org.isolume.benchmarks.measuring;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/**
 * A random LCD: white from 250 to 800 cd/m², contrast from 500 to 1500, a gamma from 1.8 to 2.6
 * that differs a little between the channels, and a toe and an S-bend of its own.
 */
public final class RandomPanel implements Display {
  private final double white;
  private final double black;
  private final double toe;
  private final double bend;
  private final double ripple;
  private final double phase;
  private final double[] gammas = new double[3];
  private final double[] gains = new double[3];

  public RandomPanel(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    white = random.nextDouble(250, 800);
    black = white / random.nextDouble(500, 1500);
    toe = random.nextBoolean() ? 0 : random.nextDouble(0, 0.055);
    bend = random.nextDouble(-0.02, 0.02);
    ripple = random.nextDouble(0, 0.002);
    phase = random.nextDouble(0, 2 * Math.PI);
    double gamma = random.nextDouble(1.8, 2.6);
    Arrays.setAll(gammas, channel -> gamma + random.nextDouble(-0.02, 0.02));
    Arrays.setAll(gains, channel -> channel == 1 ? 1 : random.nextDouble(0.9, 1.1));
  }

  @Override
  public Xyz show(Rgb drive) {
    double full = Srgb.TO_XYZ.apply(gains)[1];
    return Xyz.of(
            Srgb.TO_XYZ.apply(
                light(0, drive.red()), light(1, drive.green()), light(2, drive.blue())))
        .times((white - black) / full)
        .plus(Chromaticity.D65.withLuminance(black));
  }

  private double light(int channel, double drive) {
    double bent =
        drive
            + bend * Math.sin(2 * Math.PI * drive)
            + ripple * Math.sin(Math.PI * drive) * Math.sin(8 * Math.PI * drive + phase);
    double floor = Math.pow(toe / (1 + toe), gammas[channel]);
    return gains[channel]
        * (Math.pow((bent + toe) / (1 + toe), gammas[channel]) - floor)
        / (1 - floor);
  }
}
