package org.isolume.core.display;

import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;

/** Anything that turns drive values into light: a model, an ideal panel, a calibrated display. */
@FunctionalInterface
public interface Display {
  /** The light for this drive, with Y in cd/m². */
  Xyz show(Rgb drive);
}
