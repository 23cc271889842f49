package org.isolume.daemon.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;

/**
 * Atomic, synced writes of files that only their owner can read, unless a method says otherwise. A
 * crash leaves a file either old or new.
 */
public final class DurableFiles {
  private DurableFiles() {}

  /** This user's folder for the daemon's data. ISOLUME_STATE names another. */
  public static Path userFolder() {
    String chosen = System.getenv("ISOLUME_STATE");
    if (chosen != null) {
      return Path.of(chosen);
    }
    String base = System.getenv(AtomicFile.POSIX ? "XDG_STATE_HOME" : "LOCALAPPDATA");
    return base == null || base.isEmpty()
        ? UserHome.resolve(".local", "state", "isolume")
        : Path.of(base, "isolume");
  }

  /** Makes the folder if need be, and returns it. */
  public static Path folder(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        syncFolderOf(folder);
      }
      return folder;
    } catch (IOException e) {
      throw new StorageException(folder, e);
    }
  }

  public static void write(Path file, byte[] content) {
    write(file, content, false);
  }

  /** Writes a file that every user may read. On Windows the folder's own rights decide. */
  public static void writeForAll(Path file, byte[] content) {
    write(file, content, true);
  }

  /** Makes a folder, if need be, that every user may enter whatever the umask, and returns it. */
  public static Path folderForAll(Path folder) {
    try {
      if (AtomicFile.POSIX && !Files.isDirectory(folder)) {
        Files.setPosixFilePermissions(folder(folder), PosixFilePermissions.fromString("rwxr-xr-x"));
      }
      return folder(folder);
    } catch (IOException e) {
      throw new StorageException(folder, e);
    }
  }

  static void write(Path file, byte[] content, boolean forAll) {
    folder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
    try {
      AtomicFile.write(file, content, forAll ? Readers.EVERYONE : Readers.OWNER);
      syncFolderOf(file);
    } catch (IOException e) {
      throw new StorageException(file, e);
    }
  }

  public static Optional<byte[]> read(Path file) {
    try {
      return Files.exists(file) ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
    } catch (IOException e) {
      throw new StorageException(file, e);
    }
  }

  /** The random text that the file holds, which is made if need be. */
  public static String secret(Path file) {
    if (!Files.exists(file)) {
      byte[] random = new byte[32];
      new SecureRandom().nextBytes(random);
      write(file, HexFormat.of().formatHex(random).getBytes(UTF_8));
    }
    return new String(read(file).orElseThrow(), UTF_8).strip();
  }

  public static void delete(Path file) {
    try {
      if (Files.deleteIfExists(file)) {
        syncFolderOf(file);
      }
    } catch (IOException e) {
      throw new StorageException(file, e);
    }
  }

  /** Returns false if the file stays, as another user's does. */
  static boolean deleteIfPermitted(Path file) {
    try {
      delete(file);
      return true;
    } catch (StorageException e) {
      return false;
    }
  }

  private static void syncFolderOf(Path file) throws IOException {
    AtomicFile.syncFolder(file.toAbsolutePath().resolveSibling("."));
  }
}
