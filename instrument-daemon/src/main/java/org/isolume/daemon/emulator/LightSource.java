package org.isolume.daemon.emulator;

import org.isolume.core.color.Xyz;

/** Whatever an emulated meter is pointed at. */
@FunctionalInterface
public interface LightSource {
  /** What a meter would find now, in cd/m² and with its noise. */
  Xyz look();
}
