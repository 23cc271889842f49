package org.isolume.daemon.external;

import java.time.Duration;
import java.util.function.DoubleSupplier;
import org.isolume.core.Text;
import org.isolume.daemon.external.LightWatch.Observation;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.Ambient;
import org.jspecify.annotations.Nullable;

/**
 * Measures the room light that a screen reflects while it is off (Lamb), and from that and the
 * illuminance its diffuse reflection coefficient (Rd).
 */
final class GuidedRoomLight {
  /** A display can show black for some seconds before its backlight goes out. */
  private static final Duration OFF_FOR = Duration.ofSeconds(5);

  /** In cd/m². A coefficient from less than this would be mostly the meter's noise. */
  private static final double ENOUGH = 0.05;

  /** What a perfect white diffuser reflects. */
  private static final double LARGEST_COEFFICIENT = 1 / Math.PI;

  private final LightWatch watch;
  private final Attendant attendant;

  GuidedRoomLight(LightWatch watch, Attendant attendant) {
    this.watch = watch;
    this.attendant = attendant;
  }

  /**
   * @param lit what the meter reads now, with the display on
   * @param statedLux the illuminance on the screen, if it was given
   * @param luxMeter reads it, if there is a meter
   */
  Ambient measure(double lit, @Nullable Double statedLux, @Nullable DoubleSupplier luxMeter) {
    double reflected = whenOff(lit);
    attendant.tell("  The screen reflects " + Text.number(reflected) + " cd/m².");
    Ambient.Builder ambient = Ambient.newBuilder().setReflectedLuminance(reflected);
    if (luxMeter != null) {
      ambient.setReflectionCoefficient(withMeter(reflected, luxMeter));
    } else if (statedLux != null && reflected >= ENOUGH) {
      ambient.setReflectionCoefficient(coefficient(reflected, statedLux));
    } else if (statedLux != null) {
      attendant.tell("  That is too little for a reflection coefficient, which needs more light.");
    }
    attendant.tell("The display can be switched on again.");
    return ambient.build();
  }

  private double whenOff(double lit) {
    attendant.askToSwitchOff();
    while (true) {
      Observation seen = watch.next("off");
      if (seen.vouched() || (seen.luminance() < lit && watch.holds(OFF_FOR))) {
        return seen.luminance();
      }
    }
  }

  /** In a dim room the lights are turned up, and the two rises give the coefficient. */
  private double withMeter(double reflected, DoubleSupplier luxMeter) {
    double lux = illuminanceAt(reflected, luxMeter);
    if (reflected >= ENOUGH) {
      return coefficient(reflected, lux);
    }
    attendant.askForMoreLight();
    while (true) {
      Observation seen = watch.next("up");
      double rise = seen.luminance() - reflected;
      if (rise >= ENOUGH && watch.holds(OFF_FOR)) {
        return coefficient(rise, illuminanceAt(seen.luminance(), luxMeter) - lux);
      }
      if (seen.vouched()) {
        throw new MeterException(
            "The screen reflects only "
                + Text.number(seen.luminance())
                + " cd/m², which is too little for a reflection coefficient. Bring a lamp.");
      }
    }
  }

  /** The two meters must have seen the same room. */
  private double illuminanceAt(double reflected, DoubleSupplier luxMeter) {
    double lux = luxMeter.getAsDouble();
    if (!watch.holds(Duration.ofSeconds(1))) {
      throw new MeterException(
          "The reflected light left "
              + Text.number(reflected)
              + " cd/m² while the illuminance was read. Keep the room steady, and measure again.");
    }
    return lux;
  }

  private static double coefficient(double luminance, double lux) {
    if (!(lux > 0 && luminance / lux < LARGEST_COEFFICIENT)) {
      throw new MeterException(
          "No screen reflects "
              + Text.number(luminance)
              + " cd/m² from "
              + Text.number(lux)
              + " lux. Is the display off, and the illuminance that on its face?");
    }
    return luminance / lux;
  }
}
