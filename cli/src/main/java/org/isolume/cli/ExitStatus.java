package org.isolume.cli;

/** What the command's exit status means. */
public final class ExitStatus {
  /** Done, or the display passed. */
  public static final int OK = 0;

  /** The display failed. */
  public static final int FAILED = 1;

  /** Bad input or usage. */
  public static final int BAD_INPUT = 2;

  /** A fault in the meter, the network or the program. */
  public static final int FAULT = 3;

  private ExitStatus() {}
}
