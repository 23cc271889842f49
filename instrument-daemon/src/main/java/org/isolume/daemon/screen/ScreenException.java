package org.isolume.daemon.screen;

/** A fault in the desktop or a video LUT. The message is for the person at the screen. */
public final class ScreenException extends RuntimeException {
  static final String REMOTE =
      "This is a remote session, so the screen that you see is not one that Isolume can calibrate or watch.";

  private static final long serialVersionUID = 1;

  public ScreenException(String message) {
    super(message);
  }

  ScreenException(String message, Throwable cause) {
    super(message, cause);
  }
}
