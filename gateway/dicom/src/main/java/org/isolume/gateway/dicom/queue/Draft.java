package org.isolume.gateway.dicom.queue;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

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
  private @Nullable Future<?> sync;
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
    write(bytes, 0, count);
  }

  /** An unbuffered stream that appends. It need not be closed. */
  public OutputStream stream() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
      }

      @Override
      public void write(byte[] bytes, int offset, int count) throws IOException {
        Draft.this.write(bytes, offset, count);
      }
    };
  }

  private void write(byte[] bytes, int offset, int count) throws IOException {
    if (uncheckedBytes >= BYTES_BETWEEN_CHECKS) {
      uncheckedBytes = 0;
      if (path.toFile().getUsableSpace() < RESERVE_BYTES) {
        throw new IOException("less than 256 MiB of the disk is free");
      }
    }
    uncheckedBytes += count;
    checksum.update(bytes, offset, count);
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, count); rest.hasRemaining(); ) {
      channel.write(rest);
    }
  }

  /** Starts syncing the finished file in the background, so that it can be checked meanwhile. */
  public void startSync() {
    if (sync == null) {
      sync = Disk.inBackground(() -> channel.force(true));
    }
  }

  /** Returns once the finished file is on the disk. */
  void awaitSync() throws IOException {
    Disk.await(Objects.requireNonNull(sync, "The sync was not started"));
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
