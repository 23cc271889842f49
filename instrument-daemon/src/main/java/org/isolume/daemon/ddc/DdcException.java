package org.isolume.daemon.ddc;

/** A monitor did not do what DDC/CI asked. The message says why, and what a person can try. */
public final class DdcException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DdcException(String message) {
    super(message);
  }

  DdcException(String message, Throwable cause) {
    super(message, cause);
  }

  public static DdcException asleep() {
    return new DdcException("The monitor is asleep.");
  }

  static DdcException mute() {
    return new DdcException(
        "The monitor does not answer DDC/CI. It may be asleep, or have DDC/CI switched off in its menu. Docks and switches often drop it, and many medical displays lack it.");
  }
}
