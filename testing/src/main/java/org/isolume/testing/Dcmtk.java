package org.isolume.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** DCMTK's programs, on this machine. */
public final class Dcmtk {
  private Dcmtk() {}

  /** A storescp that takes anything, and writes each data set as the bytes that arrived. */
  public static Listener archive(Path folder, int port, Object... flags) throws IOException {
    Files.createDirectories(folder);
    List<Object> words = new ArrayList<>(List.of(Needs.program("storescp"), "-od", folder));
    words.addAll(List.of("--accept-all", "--promiscuous", "--bit-preserving"));
    words.addAll(List.of(flags));
    words.add(port);
    return new Listener(Listener.command(words.toArray()), port, Path.of(folder + ".log"));
  }

  /** storescu or echoscu, calling ISOLUME unless the words say otherwise. */
  public static ProcessBuilder client(String program, int port, Object... more) {
    List<Object> words = new ArrayList<>(List.of(Needs.program(program), "127.0.0.1", port));
    if (!List.of(more).contains("-aec")) {
      words.addAll(List.of("-aec", "ISOLUME"));
    }
    words.addAll(List.of(more));
    return Listener.command(words.toArray());
  }

  public static Programs.Result store(int port, Object... flagsAndFiles) {
    return Programs.run(client("storescu", port, flagsAndFiles));
  }

  public static Programs.Result echo(int port, Object... flags) {
    return Programs.run(client("echoscu", port, flags));
  }

  /** Runs a program whose last word is the file that it writes. */
  public static Path convert(String program, Object... words) {
    Programs.Result result =
        Programs.run(
            Stream.concat(Stream.of(Needs.program(program)), Arrays.stream(words)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return (Path) words[words.length - 1];
  }
}
