package org.isolume.daemon.meter;

import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.RunPrompt;
import org.jspecify.annotations.Nullable;

/** A light meter that is ready to read. Every fault is a {@link MeterException}. */
public interface Meter {
  /**
   * @param luminance in cd/m²; zero when it was too dark to measure
   * @param chromaticity null from a meter that reads luminance alone
   */
  record Light(double luminance, @Nullable Chromaticity chromaticity) {
    static final Light TOO_DARK = new Light(0, null);

    /** Noise can put a dark reading below zero, or its colour outside the diagram. */
    static Light of(double luminance, double x, double y) {
      boolean hasColor = luminance > 0 && x > 0 && y > 0 && x + y <= 1;
      return new Light(Math.max(0, luminance), hasColor ? new Chromaticity(x, y) : null);
    }

    static Light of(Xyz light) {
      double sum = light.x() + light.y() + light.z();
      return of(light.y(), light.x() / sum, light.y() / sum);
    }
  }

  String name();

  Light read();

  /**
   * Reads a patch, and tells a person who types the reading what it is for.
   *
   * @throws StepBackException only if the prompt allows that
   */
  default Light read(RunPrompt prompt) {
    return read();
  }

  /** Returns the serial number; empty if the meter does not report one. */
  default String serialNumber() {
    return "";
  }

  /** Returns the identity that is recorded with its readings. */
  default MeterIdentity identity() {
    return MeterIdentity.newBuilder().setModel(name()).setSerialNumber(serialNumber()).build();
  }

  /** Whether a person gives each reading, who should not be asked for the same one again. */
  default boolean isManual() {
    return false;
  }
}
