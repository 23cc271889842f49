package org.isolume.daemon.meter;

/**
 * A meter driver that ends remote mode with the session, so that the meter's own keys work again.
 */
interface Driver extends Meter {
  default void leave() {}
}
