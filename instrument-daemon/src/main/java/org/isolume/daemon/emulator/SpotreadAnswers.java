package org.isolume.daemon.emulator;

import java.util.function.DoubleSupplier;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/** The output of an emulated spotread with an i1Display. */
final class SpotreadAnswers implements Dialogue {
  private static final double MAX_LUMINANCE = 2000;
  private static final String PROMPT =
      "\nPlace instrument on spot to be measured,\nHit ESC or Q to exit, any other key to take a reading: ";

  private final LightSource screen;

  private final boolean ambient;

  SpotreadAnswers(LightSource screen) {
    this(screen, false);
  }

  private SpotreadAnswers(LightSource screen, boolean ambient) {
    this.screen = screen;
    this.ambient = ambient;
  }

  /** As started with -a, in daylight of this illuminance. */
  static SpotreadAnswers ambient(DoubleSupplier lux) {
    return new SpotreadAnswers(() -> Chromaticity.D65.withLuminance(lux.getAsDouble()), true);
  }

  @Override
  public String greeting() {
    return "Product Name:      i1Display3 \nSerial Number:     EMUI1\n" + PROMPT;
  }

  @Override
  public @Nullable String replyTo(String received) {
    if (!received.endsWith("\n")) {
      return null;
    }
    if (received.startsWith("q")) {
      return "";
    }
    Xyz light = screen.look();
    if (!ambient && light.y() > MAX_LUMINANCE) {
      return "\nSpot read failed due to misread (Sensor is saturated)\nHit Esc or Q to give up, any other key to retry:";
    }
    double sum = Math.max(1e-9, light.x() + light.y() + light.z());
    return Text.format(
            "\n Result is XYZ: %f %f %f, Yxy: %f %f %f\n",
            light.x(), light.y(), light.z(), light.y(), light.x() / sum, light.y() / sum)
        + (ambient ? Text.format(" Ambient = %.1f Lux, CCT = 6504K (Duv 0.0032)\n", light.y()) : "")
        + PROMPT;
  }
}
