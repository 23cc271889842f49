package org.isolume.cli.render;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.isolume.core.internal.AtomicFile;
import org.isolume.core.internal.AtomicFile.Readers;

/**
 * A large file that takes its name only once it is whole. Until then it is hidden beside it, and is
 * removed if the command fails or is stopped.
 */
final class PendingFile implements Closeable {
  private final Path target;
  private final AtomicFile file;
  private final boolean special;
  private final FileChannel channel;

  PendingFile(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new FileSystemException(path.toString(), null, "it is a folder");
    }
    special = Files.exists(path) && !Files.isRegularFile(path);
    target = special ? path : linkedTo(path);
    if (special) {
      file =
          new AtomicFile(Path.of(System.getProperty("java.io.tmpdir"), "isolume"), Readers.OWNER);
    } else {
      Files.createDirectories(target.resolveSibling("."));
      file = new AtomicFile(target, Readers.DEFAULT);
    }
    file.partial().toFile().deleteOnExit();
    channel = FileChannel.open(file.partial(), StandardOpenOption.WRITE);
  }

  FileChannel channel() {
    return channel;
  }

  /** A pipe or a device cannot be replaced, and gets a copy. */
  void commit() throws IOException {
    channel.close();
    if (special) {
      try (OutputStream out = Files.newOutputStream(target)) {
        Files.copy(file.partial(), out);
      }
    } else {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    file.close();
  }

  private static Path linkedTo(Path path) throws IOException {
    if (Files.exists(path)) {
      return path.toRealPath();
    }
    Path absolute = path.toAbsolutePath();
    return Files.isSymbolicLink(path)
        ? absolute.resolveSibling(Files.readSymbolicLink(path))
        : absolute;
  }
}
