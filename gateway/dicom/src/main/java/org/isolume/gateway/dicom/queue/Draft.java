package org.isolume.gateway.dicom.queue;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * A temporary file that is being received. Closing it deletes it, and leaves the queues' own links.
 */
public final class Draft implements AutoCloseable {
  /** What is left free for the database and the logs, which may share the disk. */
  private static final long RESERVE_BYTES = 256 << 20;

  private static final long BYTES_BETWEEN_CHECKS = 32 << 20;

  private final Path path;
  private final FileChannel channel;
  private final CRC32C checksum = new CRC32C();
  private long uncheckedBytes = BYTES_BETWEEN_CHECKS;

  Draft(Path path) throws IOException {
    this.path = path;
    channel = FileChannel.open(path, CREATE_NEW, WRITE);
  }

  public Path path() {
    return path;
  }

  /** Appends the first {@code count} bytes. */
  public void write(byte[] bytes, int count) throws IOException {
    if (uncheckedBytes >= BYTES_BETWEEN_CHECKS) {
      uncheckedBytes = 0;
      if (path.toFile().getUsableSpace() < RESERVE_BYTES) {
        throw new IOException("less than 256 MiB of the disk is free");
      }
    }
    uncheckedBytes += count;
    checksum.update(bytes, 0, count);
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, count); rest.hasRemaining(); ) {
      channel.write(rest);
    }
  }

  long checksum() {
    return checksum.getValue();
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(path);
  }
}
