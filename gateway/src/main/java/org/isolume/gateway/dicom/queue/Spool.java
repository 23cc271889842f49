package org.isolume.gateway.dicom.queue;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.isolume.core.BadInputException;

/**
 * A folder of queues, which one process holds at a time. Files are written in {@code incoming} and
 * then linked into {@code queues/NAME}, so a queue never holds a part of one.
 */
public final class Spool implements AutoCloseable {
  private final Path incoming;
  private final Path queuesFolder;
  private final FileChannel lock;
  private final Map<String, DiskQueue> queues = new TreeMap<>();
  private final AtomicLong drafts = new AtomicLong();

  /** Opens the folder, with the queues that an earlier run left. */
  public Spool(Path folder) throws IOException {
    incoming = Files.createDirectories(folder.resolve("incoming"));
    queuesFolder = Files.createDirectories(folder.resolve("queues"));
    lock = hold(folder);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    DiskQueue.sync(folder);
    DiskQueue.sync(folder.resolve(".."));
    try (DirectoryStream<Path> unfinished = Files.newDirectoryStream(incoming);
        DirectoryStream<Path> left = Files.newDirectoryStream(queuesFolder, Files::isDirectory)) {
      for (Path file : unfinished) {
        Files.delete(file);
      }
      for (Path queue : left) {
        queues.put(queue.getFileName().toString(), new DiskQueue(queue));
      }
    }
  }

  /** The queue of this name, which is made if it is new. */
  public synchronized DiskQueue queue(String name) throws IOException {
    DiskQueue queue = queues.get(name);
    if (queue == null) {
      queue = new DiskQueue(Files.createDirectories(queuesFolder.resolve(name)));
      DiskQueue.sync(queuesFolder);
      queues.put(name, queue);
    }
    return queue;
  }

  /** Every queue, by name. */
  public synchronized Map<String, DiskQueue> queues() {
    return new TreeMap<>(queues);
  }

  /** A new file to write. */
  public Draft draft() throws IOException {
    return new Draft(incoming.resolve(drafts.incrementAndGet() + ".part"));
  }

  /** Puts a draft into these queues. When this returns, it is on the disk. */
  public void commit(Draft draft, Collection<String> names) throws IOException {
    draft.sync();
    for (String name : names) {
      queue(name).add(draft.path());
    }
  }

  /** The same for bytes that are in memory. */
  public void commit(byte[] content, Collection<String> names) throws IOException {
    try (Draft draft = draft()) {
      draft.write(content, content.length);
      commit(draft, names);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static FileChannel hold(Path folder) throws IOException {
    FileChannel channel = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
    String taken = "Another gateway is using " + folder + ". Give each a --data of its own.";
    try {
      if (channel.tryLock() != null) {
        return channel;
      }
    } catch (OverlappingFileLockException e) {
      throw new BadInputException(taken, e);
    }
    channel.close();
    throw new BadInputException(taken);
  }
}
