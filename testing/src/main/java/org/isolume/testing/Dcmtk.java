package org.isolume.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** DCMTK's network programs, on this machine. */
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
}
