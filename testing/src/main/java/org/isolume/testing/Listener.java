package org.isolume.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** A program that runs until it is closed, and listens on a port of this machine. */
public final class Listener implements AutoCloseable {
  private final Process process;
  private final Path log;

  /** Starts it, and returns once the port answers. What it prints goes to {@code log}. */
  public Listener(ProcessBuilder builder, int port, Path log) {
    this.log = log;
    try {
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      Eventually.holds(() -> connect(port));
    } catch (RuntimeException | AssertionError e) {
      kill();
      throw e;
    }
  }

  /** A command whose words are the arguments' string forms. DCMTK's programs skip Nagle's delay. */
  public static ProcessBuilder command(Object... words) {
    var builder = new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList());
    builder.environment().put("TCP_NODELAY", "1");
    return builder;
  }

  /** A port that nothing listens on at this moment. */
  public static int freePort() {
    try (ServerSocket probe = new ServerSocket(0)) {
      return probe.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Kills it with SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** SIGTERM, and SIGKILL if that is not enough. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
    kill();
  }

  private void connect(int port) {
    if (!process.isAlive()) {
      throw new IllegalStateException("It ended at once:\n" + output());
    }
    try {
      new Socket(InetAddress.getLoopbackAddress(), port).close();
    } catch (IOException e) {
      throw new AssertionError("Nothing listens on port " + port, e);
    }
  }
}
