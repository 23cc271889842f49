package org.isolume.core.readings;

import org.isolume.core.readings.internal.reader.StrictReader;

/**
 * What some cells may mean, since their words were not understood. Unlike a doubt, it withholds a
 * PASS only if the display would fail were it true, which takes a policy to tell.
 */
public sealed interface Alternative {
  /** The top of the usual range of diffuse reflection coefficients, in cd/m² per lux. */
  double HIGH_REFLECTION = StrictReader.HIGH_REFLECTION;

  /** A question about the cells and what they may be. */
  String text();

  /** How to answer it, as a sentence. */
  String remedy();

  /** A number may be room light of this many cd/m². */
  record UnreadLight(String text, String remedy, double luminance) implements Alternative {}

  /** The readings may hold the room light already. */
  record IncludedLight(String text, String remedy) implements Alternative {}

  /** A column that was taken as a target may be a display with these ends, in cd/m². */
  record UnreadDisplay(String text, String remedy, double black, double white)
      implements Alternative {}
}
