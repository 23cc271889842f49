package org.isolume.cli.common;

import org.isolume.v1.Verdict;

/** The command's exit statuses. */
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

  /** Too few readings for a verdict are bad input, never a pass. */
  public static int of(Verdict verdict) {
    return switch (verdict) {
      case PASS -> OK;
      case FAIL -> FAILED;
      default -> BAD_INPUT;
    };
  }
}
