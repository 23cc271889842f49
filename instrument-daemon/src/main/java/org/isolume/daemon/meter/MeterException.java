package org.isolume.daemon.meter;

/** A fault in a meter or its line. The message is for the person at the screen. */
public class MeterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MeterException(String message) {
    super(message);
  }

  public MeterException(String message, Throwable cause) {
    super(message, cause);
  }
}
