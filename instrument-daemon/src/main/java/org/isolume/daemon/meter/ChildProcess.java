package org.isolume.daemon.meter;

import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A process that cannot outlive this one. spotread does not end when its input closes, and holds
 * its instrument for as long as it runs.
 *
 * <p>No shutdown hook runs when Java is killed or crashes, so the system must end the child. On
 * Unix a shell waits on a pipe that only this process holds open, and ends the child when the pipe
 * closes. On Windows a job object does the same. The guard is dismissed as soon as the child has
 * ended, so that it never acts on a process number that has been reused.
 */
final class ChildProcess implements AutoCloseable {
  /** It ignores the signals that a terminal sends to the whole group, in order to be the last. */
  private static final String GUARD =
      """
      trap '' HUP INT TERM QUIT
      tree() {
        echo "$1"
        for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do tree "$child"; done
      }
      read -r line
      all=$(tree "$1")
      kill -TERM $all && sleep 1
      kill -KILL $all
      """;

  private final Process process;

  private ChildProcess(Process process) {
    this.process = process;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Dismissing the guard cannot fail.
  static ChildProcess start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    try {
      Runnable dismiss = Platform.isWindows() ? WindowsJob.holding(process) : guard(process);
      process.onExit().thenRun(dismiss);
    } catch (IOException | RuntimeException e) {
      process.destroyForcibly();
      throw e;
    }
    return new ChildProcess(process);
  }

  InputStream output() {
    return process.getInputStream();
  }

  OutputStream input() {
    return process.getOutputStream();
  }

  /** Gives it a moment to end by itself. */
  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.onExit().completeOnTimeout(process, 500, TimeUnit.MILLISECONDS).join();
    children.forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }

  private static Runnable guard(Process process) throws IOException {
    Process guard =
        new ProcessBuilder("/bin/sh", "-c", GUARD, "isolume-guard", String.valueOf(process.pid()))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    return guard::destroyForcibly;
  }
}
