package org.isolume.daemon.meter;

/** A meter that is told when the session ends, so that its own keys work again. */
interface Driver extends Meter {
  default void leave() {}
}
