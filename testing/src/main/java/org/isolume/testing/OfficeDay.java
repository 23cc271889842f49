package org.isolume.testing;

import java.util.Arrays;
import java.util.Random;

/**
 * The light on a screen in an office with a window, over nine hours, between White Paper 44's 50
 * and 180 lux: daylight that rises and falls, clouds, a ceiling light that is on in the morning and
 * the evening, a blind that is drawn once, and people who walk past.
 */
public final class OfficeDay {
  public static final int STEP_SECONDS = 10;
  private static final int STEPS = 9 * 3600 / STEP_SECONDS;
  private static final int HOUR = 3600 / STEP_SECONDS;

  private OfficeDay() {}

  /** The illuminance at each step. Each seed has its own weather, and reaches both ends. */
  public static double[] lux(long seed) {
    Random random = new Random(seed * 7919);
    double cloudiness = 0.15 + 0.35 * random.nextDouble();
    int lightsOff = HOUR + random.nextInt(HOUR);
    int lightsOn = 7 * HOUR + random.nextInt(HOUR);
    int blind = 3 * HOUR + random.nextInt(2 * HOUR);
    double[] light = new double[STEPS];
    boolean cloudy = false;
    double shade = 1;
    for (int i = 0; i < STEPS; i++) {
      // A spell of sun or cloud lasts 12 minutes on average, and comes in half a minute.
      cloudy ^= random.nextInt(HOUR / 5) == 0;
      shade += ((cloudy ? 1 - cloudiness : 1) - shade) / 3;
      double sun = Math.sin(Math.PI * (i + 0.1 * STEPS) / (1.2 * STEPS));
      boolean drawn = i > blind && i < blind + HOUR;
      light[i] = sun * shade * (drawn ? 0.5 : 1) + (i < lightsOff || i > lightsOn ? 0.3 : 0);
      light[i] *= (random.nextInt(HOUR / 4) == 0 ? 0.7 : 1) * (1 + 0.01 * random.nextGaussian());
    }
    double[] sorted = Arrays.stream(light).sorted().toArray();
    double low = sorted[STEPS / 100];
    double high = sorted[STEPS - STEPS / 100];
    return Arrays.stream(light)
        .map(each -> 50 + 130 * Math.max(0, Math.min(1, (each - low) / (high - low))))
        .toArray();
  }
}
