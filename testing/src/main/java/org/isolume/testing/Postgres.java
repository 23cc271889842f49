package org.isolume.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A throw-away PostgreSQL server on loopback, with the default settings for durability. */
public final class Postgres implements AutoCloseable {
  public static final String USER = "isolume";
  public static final String PASSWORD = "only-for-tests";

  private static final Path DEBIAN = Path.of("/usr/lib/postgresql");
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
  private static @Nullable Postgres shared;

  private final Path programs = programs();
  private final AtomicInteger databases = new AtomicInteger();
  private final Path folder;
  private final int port;

  /** Starts a server that the caller may crash and restart. */
  public Postgres() {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
      folder = Files.createTempDirectory("isolume-postgres");
      Files.writeString(folder.resolve("password"), PASSWORD);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (ROOT) {
      Programs.run("chown", "-R", "postgres", folder);
    }
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        USER,
        "--pwfile=password",
        "--auth-host=scram-sha-256",
        "--auth-local=trust",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    start();
  }

  /** One server for all the tests of this process, stopped when it ends. */
  public static synchronized Postgres shared() {
    if (shared == null) {
      shared = new Postgres();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared;
  }

  /** Makes an empty database and returns its JDBC URL, which holds no user or password. */
  public String newDatabase() {
    String name = "test" + databases.incrementAndGet();
    run("createdb", "-h", folder.toString(), "-p", "" + port, "-U", USER, name);
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + name;
  }

  /**
   * Runs a program such as psql or pg_dump on a database, with a file as its input, and returns
   * what it printed.
   */
  public String client(String program, String url, @Nullable Path input, String... flags) {
    ProcessBuilder builder =
        new ProcessBuilder(
            programs.resolve(program).toString(),
            "-h",
            folder.toString(),
            "-p",
            "" + port,
            "-U",
            USER,
            "-d",
            url.substring(url.lastIndexOf('/') + 1));
    builder.command().addAll(List.of(flags));
    return succeeded(input == null ? builder : builder.redirectInput(input.toFile()));
  }

  /** Starts it again after {@link #crash}. */
  public void start() {
    run(
        "pg_ctl",
        "-D",
        "data",
        "-l",
        "log",
        "-w",
        "-t",
        "120",
        "-o",
        "-h 127.0.0.1 -p " + port + " -k " + folder,
        "start");
  }

  /** Starts it again, and has it offer TLS. */
  public void useTls(Path certificate, Path key) throws IOException {
    crash();
    Files.copy(certificate, folder.resolve("data/server.crt"));
    Programs.run("chmod", "600", Files.copy(key, folder.resolve("data/server.key")));
    Files.writeString(folder.resolve("data/postgresql.auto.conf"), "ssl = on\n");
    if (ROOT) {
      Programs.run("chown", "-R", "postgres", folder);
    }
    start();
  }

  /** Stops it without a checkpoint, so that the next start recovers from its log. */
  public void crash() {
    run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
  }

  @Override
  public void close() {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    Programs.run("rm", "-r", folder);
  }

  private void run(String program, String... arguments) {
    // PostgreSQL refuses to run as root.
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of(Needs.program("runuser").toString(), "-u", "postgres", "--")
                : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    succeeded(new ProcessBuilder(command).directory(folder.toFile()));
  }

  private static String succeeded(ProcessBuilder program) {
    Programs.Result result = Programs.run(program);
    if (result.status() != 0) {
      throw new IllegalStateException(
          program.command() + " failed: " + result.err() + result.out());
    }
    return result.out();
  }

  private static Path programs() {
    if (!Files.isDirectory(DEBIAN)) {
      return Needs.program("initdb").resolveSibling("");
    }
    try (Stream<Path> versions = Files.list(DEBIAN)) {
      Path newest = versions.max(Comparator.naturalOrder()).orElse(DEBIAN).resolve("bin");
      Needs.program(newest.resolve("initdb").toString());
      return newest;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
