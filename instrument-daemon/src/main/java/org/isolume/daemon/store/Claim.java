package org.isolume.daemon.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * An exclusive file lock, among threads and processes. It is released when its process dies.
 *
 * <p>The operating system's lock excludes other processes, and a static set of paths excludes other
 * threads of this one. It is not reentrant, and any thread may close it.
 */
public final class Claim implements AutoCloseable {
  /** Closing any channel to a file drops all of this process's locks on it, so none is tried. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private Claim(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Acquires the lock; empty if it is still held by another after the timeout. */
  public static Optional<Claim> await(Path lockFile, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    Optional<Claim> claim = tryFor(lockFile);
    while (claim.isEmpty() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
      claim = tryFor(lockFile);
    }
    return claim;
  }

  /** Acquires the lock; empty if another holds it. */
  public static Optional<Claim> tryFor(Path lockFile) {
    Path file = lockFile.toAbsolutePath().normalize();
    DurableFiles.folder(Objects.requireNonNull(file.getParent()));
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    boolean held = false;
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        held = channel.tryLock() != null;
      } finally {
        if (!held) {
          channel.close();
        }
      }
      return held ? Optional.of(new Claim(file, channel)) : Optional.empty();
    } catch (IOException e) {
      throw new StorageException(file, e);
    } finally {
      if (!held) {
        HELD.remove(file);
      }
    }
  }

  @Override
  public synchronized void close() {
    if (channel.isOpen()) {
      try {
        channel.close();
      } catch (IOException e) {
        throw new StorageException(file, e);
      } finally {
        HELD.remove(file);
      }
    }
  }
}
