package org.isolume.daemon.meter;

/** The person who types readings wants to type the one before again. */
public final class StepBackException extends RuntimeException {
  private static final long serialVersionUID = 1;
}
