package org.isolume.core.measurement;

/** How the meter looked at the screen. */
public enum Geometry {
  /** Against the screen, shutting out the room: the readings are L. */
  CONTACT,
  /** From a distance: the readings are L′ and already hold the room light. */
  TELESCOPIC
}
