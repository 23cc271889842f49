package org.isolume.gateway.dicom.queue;

import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** The file system operations of the queues. */
final class Disk {
  private static final ExecutorService SYNCERS =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("dicom-sync").build());

  /** Something that waits for the disk. */
  interface Sync {
    void run() throws IOException;
  }

  private Disk() {}

  static Future<?> inBackground(Sync sync) {
    return SYNCERS.submit(
        () -> {
          sync.run();
          return true;
        });
  }

  static void await(Future<?> sync) throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(sync);
    } catch (ExecutionException e) {
      throw new IOException("the disk cannot be synced", e);
    }
  }

  static void syncFile(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.force(true);
    }
  }

  /** Gives a file a second name, or where that cannot be done makes a durable copy. */
  static void link(Path name, Path file) throws IOException {
    try {
      Files.createLink(name, file);
    } catch (FileSystemException | UnsupportedOperationException noLinks) {
      syncFile(Files.copy(file, name));
    }
  }

  static long checksum(Path file) throws IOException {
    try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    }
  }
}
