package org.isolume.cli.common;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts another command of this copy of Isolume, as a process with no console. */
public final class OwnProcess {
  private static final String MAIN_CLASS = "org.isolume.cli.Isolume";

  private OwnProcess() {}

  /** The command line, for the same Java and class path as this process has. */
  public static List<String> command(List<String> args) {
    Path java =
        Path.of(
            System.getProperty("java.home"),
            "bin",
            File.separatorChar == '/' ? "java" : "javaw.exe");
    List<String> command = new ArrayList<>(List.of(java.toString()));
    command.addAll(
        List.of(
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Xms12m",
            "-Xmx384m",
            "-Dsun.misc.unsafe.memory.access=allow"));
    String more = Objects.requireNonNullElse(System.getenv("ISOLUME_JAVA_OPTS"), "");
    Pattern.compile("\\s+")
        .splitAsStream(more)
        .filter(word -> !word.isEmpty())
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN_CLASS));
    command.addAll(args);
    return command;
  }

  /** The same for the daemon, through the package's launcher, which keeps its memory small. */
  public static List<String> daemon(List<String> args) {
    String jar = System.getProperty("java.class.path").split(File.pathSeparator, 2)[0];
    Path launcher = Path.of(jar).resolveSibling("bin/isolume");
    return File.separatorChar == '/' && Files.isExecutable(launcher)
        ? Stream.concat(Stream.of(launcher.toString()), args.stream()).toList()
        : command(args);
  }
}
