package org.isolume.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;
import org.slf4j.LoggerFactory;

/**
 * How commands on this machine reach a server that runs everything: two files in its data folder.
 *
 * @param token an administrator's, good until that server stops
 */
public record LocalAccess(String address, String token) {
  public static final String TOKEN_FILE = "token";
  private static final String SERVER_FILE = "server";

  /** Empty unless a server is running on this folder. */
  public static Optional<LocalAccess> in(Path data) {
    try {
      String[] server = Files.readString(data.resolve(SERVER_FILE)).strip().split(" ");
      // A server that was killed leaves its files, and its port to anybody.
      return server.length == 2 && ProcessHandle.of(Long.parseLong(server[1])).isPresent()
          ? Optional.of(
              new LocalAccess(server[0], Files.readString(data.resolve(TOKEN_FILE)).strip()))
          : Optional.empty();
    } catch (IOException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** The token of the server on the default data folder, if that is the one at this address. */
  public static Optional<String> tokenFor(String address) {
    return in(new DataOptions().folder())
        .filter(local -> local.address.equals(address.replace("localhost:", "127.0.0.1:")))
        .map(LocalAccess::token);
  }

  public void write(Path data) {
    try {
      AtomicFile.write(data.resolve(TOKEN_FILE), (token + "\n").getBytes(UTF_8), Readers.OWNER);
      String server = address + " " + ProcessHandle.current().pid() + "\n";
      AtomicFile.write(data.resolve(SERVER_FILE), server.getBytes(UTF_8), Readers.OWNER);
    } catch (IOException e) {
      throw new BadInputException("Cannot write in the data folder " + data + ".", e);
    }
  }

  public static void remove(Path data) {
    for (String name : List.of(SERVER_FILE, TOKEN_FILE)) {
      try {
        Files.deleteIfExists(data.resolve(name));
      } catch (IOException e) {
        LoggerFactory.getLogger(LocalAccess.class).warn("Cannot remove {}", data.resolve(name));
      }
    }
  }
}
