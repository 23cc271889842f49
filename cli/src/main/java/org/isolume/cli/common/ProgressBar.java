package org.isolume.cli.common;

import java.io.PrintWriter;
import org.isolume.daemon.run.Progress;

/** A bar that is redrawn on a terminal, and printed once, when full, anywhere else. */
record ProgressBar(PrintWriter err) implements Progress {
  private static final int WIDTH = 30;

  @Override
  public void update(String phase, int done, int total) {
    int filled = WIDTH * done / total;
    String bar =
        phase + " [" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + done + "/" + total;
    if (onTerminal()) {
      err.print("\r" + bar + (done == total ? "\n" : ""));
    } else if (done == total) {
      err.println(bar);
    }
    err.flush();
  }

  @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 always have one, and then merely redraw.
  static boolean onTerminal() {
    return System.console() != null;
  }
}
