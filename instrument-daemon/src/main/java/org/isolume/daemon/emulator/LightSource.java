package org.isolume.daemon.emulator;

import org.isolume.core.color.Xyz;

/** The light that an emulated meter measures. */
@FunctionalInterface
public interface LightSource {
  /** Returns the current reading in cd/m², with noise. */
  Xyz look();
}
