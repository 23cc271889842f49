package org.isolume.daemon.meter;

import org.isolume.core.color.Chromaticity;
import org.jspecify.annotations.Nullable;

/** A light meter that is ready to read. Every fault is a {@link MeterException}. */
public interface Meter {
  /**
   * @param luminance in cd/m²; zero when it was too dark to measure
   * @param chromaticity null from a meter that reads luminance alone
   */
  record Light(double luminance, @Nullable Chromaticity chromaticity) {}

  String name();

  Light read();
}
