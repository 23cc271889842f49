package org.isolume.daemon.meter;

/** Thrown when a run is cancelled. That is neither a fault nor a verdict on the display. */
public class RunCancelledException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RunCancelledException() {
    super("The run was cancelled. There is no verdict.");
  }
}
