package org.isolume.core.internal;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A file that is written under a hidden name beside its target, and takes the target's name only
 * once it is whole. Closing it before {@link #commit} leaves the target as it was. It keeps nothing
 * open, so any number may be under way.
 */
public final class AtomicFile implements Closeable {
  public static final boolean POSIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  /** The waits double up to this, and add up to five seconds. */
  private static final long LONGEST_WAIT_MILLIS = 2560;

  /** Who may read the file. On Windows the folder's own rights decide. */
  public enum Readers {
    OWNER,
    /** As the umask has it. */
    DEFAULT,
    EVERYONE
  }

  private final Path target;
  private final Path partial;

  /** Starts an empty file. The target's folder must exist. */
  public AtomicFile(Path target, Readers readers) throws IOException {
    this.target = target;
    long unique = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
    partial = target.resolveSibling("." + unique + ".partial");
    if (!POSIX || readers == Readers.DEFAULT) {
      Files.createFile(partial);
    } else {
      var mode =
          PosixFilePermissions.fromString(readers == Readers.OWNER ? "rw-------" : "rw-r--r--");
      Files.createFile(partial, PosixFilePermissions.asFileAttribute(mode));
      if (readers == Readers.EVERYONE) {
        Files.setPosixFilePermissions(partial, mode); // The umask may have taken some away.
      }
    }
  }

  /** Replaces a file, so that a crash leaves it either old or new. */
  public static void write(Path target, byte[] content, Readers readers) throws IOException {
    try (AtomicFile file = new AtomicFile(target, readers)) {
      file.append(content);
      file.sync();
      file.commit();
    }
  }

  /**
   * Gives a file another name in one step, in place of any file that has it. Windows refuses that
   * while a virus scanner or an indexer has either file open, so there it is tried for some
   * seconds.
   */
  public static void rename(Path from, Path to) throws IOException {
    for (long waitMillis = 10; ; waitMillis *= 2) {
      try {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (FileSystemException e) {
        if (POSIX || !mayBeInUse(e) || waitMillis > LONGEST_WAIT_MILLIS) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(waitMillis));
      }
    }
  }

  /** Java has no exception of its own for a sharing violation. */
  private static boolean mayBeInUse(FileSystemException refusal) {
    return refusal instanceof AccessDeniedException
        || refusal.getClass() == FileSystemException.class;
  }

  /** Makes a folder's list of names durable. Windows cannot open a folder, and journals it. */
  public static void syncFolder(Path folder) throws IOException {
    if (POSIX) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }

  /** The hidden file, for a writer that opens it itself and closes it before the commit. */
  public Path partial() {
    return partial;
  }

  public void append(byte[] content) throws IOException {
    try (FileOutputStream out = open()) {
      out.write(content);
    }
  }

  /** Waits until what was written is on the disk. */
  public void sync() throws IOException {
    try (FileOutputStream out = open()) {
      out.getFD().sync();
    }
  }

  /** Gives the file its name, which it returns. */
  public Path commit() throws IOException {
    rename(partial, target);
    return target;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(partial);
  }

  /** A stream, since an interrupt would close a channel. */
  private FileOutputStream open() throws IOException {
    if (!Files.exists(partial)) {
      throw new NoSuchFileException(partial.toString());
    }
    return new FileOutputStream(partial.toFile(), true);
  }
}
