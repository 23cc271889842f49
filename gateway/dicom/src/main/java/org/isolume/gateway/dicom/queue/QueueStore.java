package org.isolume.gateway.dicom.queue;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.isolume.core.internal.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * A folder of {@link DiskQueue}s, which one process holds at a time by a file lock.
 *
 * <p>A file is written in {@code incoming} and then linked into {@code queues/NAME}, so a queue
 * never delivers a part of one. A commit returns only when the file and each queue's folder are
 * synced; only then may the sender be told of success. What a crash leaves in {@code incoming} is
 * deleted at the next start. Gateways that share a disk each lock a numbered folder, and adopt the
 * entries of one that is no longer locked. An adopted file is committed before its original is
 * deleted, so a crash can duplicate it but not lose it.
 *
 * <p>Thread-safe. Commits run concurrently; this object's monitor guards only the map of queues.
 */
public final class QueueStore implements AutoCloseable {

  private final Path folder;
  private final Path incoming;
  private final Path queuesFolder;
  private final FileChannel lock;
  private final String id;
  private final Set<String> adopted = ConcurrentHashMap.newKeySet();
  private final Map<String, DiskQueue> queues = new TreeMap<>();
  private final AtomicLong drafts = new AtomicLong();

  private QueueStore(Path folder, FileChannel lock) throws IOException {
    this.folder = folder;
    this.lock = lock;
    incoming = Files.createDirectories(folder.resolve("incoming"));
    queuesFolder = Files.createDirectories(folder.resolve("queues"));
    Path idFile = folder.resolve("id");
    if (Files.notExists(idFile) || Files.size(idFile) == 0) {
      Disk.syncFile(Files.writeString(idFile, UUID.randomUUID().toString()));
    }
    id = Files.readString(idFile).strip();
    for (Path unfinished : list(incoming)) {
      Files.delete(unfinished);
    }
    for (Path queue : list(queuesFolder)) {
      if (Files.isDirectory(queue)) {
        queues.put(queue.getFileName().toString(), new DiskQueue(queue));
      }
    }
  }

  /** Locks and opens the first free numbered folder, with what an earlier run left in it. */
  public static QueueStore open(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
      if (parent.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(parent, PosixFilePermissions.fromString("rwx------"));
      }
    }
    for (int number = 0; ; number++) {
      Path folder = Files.createDirectories(parent.resolve(String.valueOf(number)));
      QueueStore store = tryOpen(folder);
      if (store != null) {
        for (Path made : List.of(folder, parent, parent.resolve(".."))) {
          AtomicFile.syncFolder(made);
        }
        return store;
      }
    }
  }

  /** Moves the entries of unlocked numbered folders here, and returns their number. */
  public int adoptOrphans() throws IOException {
    int moved = 0;
    for (Path other : list(folder.resolve(".."))) {
      Path name = other.getFileName();
      if (name.toString().matches("\\d+") && !name.equals(folder.getFileName())) {
        try (QueueStore orphan = tryOpen(other)) {
          moved += orphan == null ? 0 : adopt(orphan);
        }
      }
    }
    return moved;
  }

  /** An ID for one of this folder's queues, which no other gateway's has and a restart keeps. */
  public String queueId(String name) {
    return id + "/" + name;
  }

  /** Returns, and forgets, the IDs of other gateways' queues that this one has emptied. */
  public List<String> takeAdoptedIds() {
    List<String> ids = List.copyOf(adopted);
    ids.forEach(adopted::remove);
    return ids;
  }

  /** Moves an entry to another queue. A crash may leave it in both. */
  public void move(DiskQueue from, long entry, String to) throws IOException {
    Path file = from.path(entry);
    commit(file, Disk.checksum(file), () -> Disk.syncFile(file), List.of(to));
    from.remove(entry);
  }

  /** The queue of this name, which is made if it is new. */
  public synchronized DiskQueue queue(String name) throws IOException {
    DiskQueue queue = queues.get(name);
    if (queue == null) {
      queue = new DiskQueue(Files.createDirectories(queuesFolder.resolve(name)));
      AtomicFile.syncFolder(queuesFolder);
      queues.put(name, queue);
    }
    return queue;
  }

  /** Every queue, by name. */
  public synchronized Map<String, DiskQueue> queues() {
    return new TreeMap<>(queues);
  }

  /** Creates a temporary file in {@code incoming}. */
  public Draft draft() throws IOException {
    return new Draft(incoming.resolve(drafts.incrementAndGet() + ".part"));
  }

  /** Puts a draft into these queues. When this returns, it is on the disk. */
  public void commit(Draft draft, Collection<String> names) throws IOException {
    draft.startSync();
    commit(draft.path(), draft.checksum(), draft::awaitSync, names);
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

  /** Syncs the folders while the file is synced, which halves the wait for a small one. */
  private void commit(Path file, long checksum, Disk.Sync fileSync, Collection<String> names)
      throws IOException {
    List<DiskQueue.Pending> entries = new ArrayList<>();

    try {
      for (String name : names) {
        DiskQueue.Pending entry = queue(name).new Pending(checksum);
        entries.add(entry);
        entry.link(file);
      }
      for (DiskQueue.Pending entry : entries) {
        entry.syncFolder();
      }
      fileSync.run();
      for (DiskQueue.Pending entry : entries) {
        entry.confirm();
      }
      entries.clear();

    } finally {
      for (DiskQueue.Pending entry : entries) {
        entry.dropUnlessConfirmed();
      }
    }
  }

  private int adopt(QueueStore orphan) throws IOException {
    int moved = 0;
    for (Map.Entry<String, DiskQueue> left : orphan.queues().entrySet()) {
      for (Path file : left.getValue().files()) {
        commit(file, Disk.checksum(file), () -> Disk.syncFile(file), List.of(left.getKey()));
        Files.delete(file);
        moved++;
      }
      if (!left.getValue().files().isEmpty()) {
        adopted.add(orphan.queueId(left.getKey()));
      }
    }
    return moved;
  }

  private static @Nullable QueueStore tryOpen(Path folder) throws IOException {
    FileChannel channel = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
    QueueStore store = null;
    try {
      store = channel.tryLock() == null ? null : new QueueStore(folder, channel);
      return store;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return null;
    } finally {
      if (store == null) {
        channel.close();
      }
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
