package org.isolume.gateway.dicom.queue;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.internal.AtomicFile;
import org.isolume.gateway.dicom.queue.Forwarder.Refused.Kind;
import org.jspecify.annotations.Nullable;

/**
 * A durable FIFO queue of files for one destination. Each file is named for the microsecond of its
 * arrival.
 *
 * <p>An entry is offered for delivery only after the file and the folder are synced, and is deleted
 * only after it is delivered, so delivery is at least once. An entry that the destination refuses
 * is retried with its own backoff, and holds up only later entries with its order key; an outage
 * delays the whole queue. No entry is dropped but by a user. One that is refused for good, or eight
 * times for a cause that is not known to pass, counts as undeliverable and is still retried. The
 * backoff is held in memory, so a restart retries everything at once.
 *
 * <p>Thread-safe. Any number of threads may add entries, and one {@link QueueWorker} takes them.
 * The in-memory index is guarded by this object's monitor, which is not held during I/O.
 */
public final class DiskQueue {
  private static final Duration FIRST_DELAY = Duration.ofSeconds(1);
  private static final Duration LONGEST_OUTAGE_DELAY = Duration.ofSeconds(10);
  private static final Duration LONGEST_REFUSAL_DELAY = Duration.ofMinutes(10);
  private static final int REFUSALS_UNTIL_UNDELIVERABLE = 8;
  private static final String SUFFIX = ".v1";
  private static final String PENDING = ".pending";
  private static final Pattern NAME =
      Pattern.compile("([1-9]\\d{0,17})(?:\\" + SUFFIX + "|\\.(\\d{1,10})\\" + PENDING + ")");

  private final Path folder;
  private final NavigableSet<Long> ready = new TreeSet<>();
  private final TreeMap<Long, Refusal> refused = new TreeMap<>();
  private final Queue<Refusal> backingOff =
      new PriorityQueue<>(Comparator.comparingLong(Refusal::dueNanos));
  private final long origin = System.nanoTime();
  private long lastId;
  private int outages;
  private long outageEndNanos;
  private String outage = "";

  /** The number of waiting entries, the oldest one's arrival, and the last problem. */
  public record State(int waiting, Optional<Instant> oldest, String problem) {}

  /**
   * An entry that the destination will not take as things stand.
   *
   * @param summary the problem without the destination's own words, which may name a patient
   */
  public record Undeliverable(long id, Instant received, String problem, String summary) {}

  private record Refusal(
      long id,
      int count,
      long dueNanos,
      String problem,
      String summary,
      Kind kind,
      String orderKey) {
    boolean isUndeliverable() {
      return kind == Kind.PERMANENT
          || (kind == Kind.UNKNOWN && count >= REFUSALS_UNTIL_UNDELIVERABLE);
    }
  }

  DiskQueue(Path folder) throws IOException {
    this.folder = folder;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches() && name.group(2) == null) {
          ready.add(Long.valueOf(name.group(1)));
        } else if (name.matches()) {
          recover(file, Long.parseLong(name.group(1)), Long.parseLong(name.group(2)));
        }
      }
    }
    lastId = ready.isEmpty() ? 0 : ready.last();
  }

  public synchronized State state() {
    Long oldest = ready.isEmpty() ? null : ready.first();
    String problem = outage;
    if (!refused.isEmpty()) {
      Refusal first = refused.firstEntry().getValue();
      oldest = oldest == null ? first.id() : Math.min(oldest, first.id());
      problem = outage.isEmpty() ? first.id() + SUFFIX + ": " + first.problem() : outage;
    }
    return new State(
        ready.size() + backingOff.size(),
        Optional.ofNullable(oldest).map(DiskQueue::arrival),
        problem);
  }

  /** Oldest first. */
  public synchronized List<Undeliverable> undeliverable() {
    return refused.values().stream()
        .filter(Refusal::isUndeliverable)
        .map(
            each ->
                new Undeliverable(each.id(), arrival(each.id()), each.problem(), each.summary()))
        .toList();
  }

  /** Whether the destination has yet to answer for an entry that had arrived by a moment. */
  public synchronized boolean hasUnofferedFrom(Instant moment) {
    return ready.headSet(ChronoUnit.MICROS.between(Instant.EPOCH, moment), true).stream()
        .anyMatch(id -> !refused.containsKey(id));
  }

  /** Every entry, oldest first. */
  public synchronized List<Long> ids() {
    return Stream.concat(ready.stream(), refused.keySet().stream()).distinct().sorted().toList();
  }

  /** Deletes an entry for a user. A delivery of it that is in flight may still arrive. */
  public void remove(long id) throws IOException {
    Files.deleteIfExists(path(id));
    synchronized (this) {
      ready.remove(id);
      Refusal refusal = refused.remove(id);
      if (refusal != null) {
        backingOff.remove(refusal);
        releaseNext(refusal);
      }
    }
  }

  /** Cancels every backoff. */
  public synchronized void retryNow() {
    outageEndNanos = 0;
    backingOff.forEach(refusal -> ready.add(refusal.id()));
    backingOff.clear();
    notifyAll();
  }

  /** Waits a little for a lone entry to be delivered; not at all behind others or in an outage. */
  public synchronized void awaitLoneEntry(Duration timeout) throws InterruptedException {
    long end = now() + timeout.toNanos();
    while (ready.size() == 1 && outages == 0 && now() < end) {
      TimeUnit.NANOSECONDS.timedWait(this, end - now());
    }
  }

  /** An entry that is linked into the folder, but not yet synced. */
  final class Pending {
    private final long id;
    private final Path name;

    /** Its name holds its checksum, by which the next start tells whether it is whole. */
    Pending(long checksum) {
      id = nextId();
      name = folder.resolve(id + "." + checksum + PENDING);
    }

    void link(Path file) throws IOException {
      Disk.link(name, file);
    }

    void syncFolder() throws IOException {
      AtomicFile.syncFolder(folder);
    }

    /**
     * Publishes the entry, once the file and the folder are synced. Either of its names then
     * survives a crash.
     */
    void confirm() throws IOException {
      AtomicFile.rename(name, path(id));
      synchronized (DiskQueue.this) {
        ready.add(id);
        DiskQueue.this.notifyAll();
      }
    }

    void dropUnlessConfirmed() throws IOException {
      Files.deleteIfExists(name);
    }
  }

  /**
   * Returns the entry to try next, which stays in the queue; null if none is due within the
   * timeout.
   */
  synchronized @Nullable Long next(Duration timeout) throws InterruptedException {
    for (long end = now() + timeout.toNanos(); ; ) {
      while (!backingOff.isEmpty() && backingOff.element().dueNanos() <= now()) {
        ready.add(backingOff.remove().id());
      }
      if (!ready.isEmpty() && now() >= outageEndNanos) {
        return ready.first();
      }
      if (now() >= end) {
        return null;
      }
      long wake = ready.isEmpty() ? end : Math.min(end, outageEndNanos);
      TimeUnit.NANOSECONDS.timedWait(this, wake - now());
    }
  }

  /** Lists the entries that are not in backoff, oldest first. */
  synchronized List<Path> files() {
    return ready.stream().map(this::path).toList();
  }

  public Path path(long id) {
    return folder.resolve(id + SUFFIX);
  }

  void delivered(long id) throws IOException {
    Files.deleteIfExists(path(id));
    synchronized (this) {
      Refusal refusal = refused.remove(id);
      if (refusal != null) {
        releaseNext(refusal);
      }
      answered(id);
    }
  }

  /** The oldest entry with this key that was refused and must go before the given one. */
  synchronized Optional<Long> refusedBefore(long id, String orderKey) {
    return orderKey.isEmpty()
        ? Optional.empty()
        : refused.headMap(id).values().stream()
            .filter(each -> each.orderKey().equals(orderKey))
            .map(Refusal::id)
            .findFirst();
  }

  /** Ends the backoff of the entry that waited behind one which has gone. */
  private void releaseNext(Refusal gone) {
    refused.tailMap(gone.id()).values().stream()
        .filter(each -> !each.orderKey().isEmpty() && each.orderKey().equals(gone.orderKey()))
        .findFirst()
        .filter(backingOff::remove)
        .ifPresent(next -> ready.add(next.id()));
    notifyAll();
  }

  /** Returns how often this entry has been refused; zero if a user has removed it meanwhile. */
  synchronized int refused(long id, String orderKey, Throwable cause) {
    if (!ready.contains(id)) {
      return 0;
    }
    String summary = String.valueOf(cause.getMessage());
    String problem = cause instanceof Forwarder.Refused no ? no.withTheirWords() : summary;
    Kind kind = cause instanceof Forwarder.Refused no ? no.kind() : Kind.UNKNOWN;
    Refusal before = refused.get(id);
    int count = before == null ? 1 : before.count() + 1;
    Refusal refusal =
        new Refusal(id, count, due(count, LONGEST_REFUSAL_DELAY), problem, summary, kind, orderKey);
    refused.put(id, refusal);
    backingOff.add(refusal);
    answered(id);
    return count;
  }

  /** Records an outage, and returns the number of consecutive attempts that could not connect. */
  synchronized int unreachable(String problem) {
    outage = problem;
    outageEndNanos = due(++outages, LONGEST_OUTAGE_DELAY);
    notifyAll();
    return outages;
  }

  /** Keeps a pending entry if its checksum matches. An incomplete one was never acknowledged. */
  private void recover(Path file, long id, long checksum) throws IOException {
    if (Disk.checksum(file) == checksum) {
      Disk.syncFile(file);
      AtomicFile.rename(file, path(id));
      ready.add(id);
    } else {
      Files.delete(file);
    }
  }

  private static Instant arrival(long id) {
    return Instant.EPOCH.plus(id, ChronoUnit.MICROS);
  }

  private void answered(long id) {
    ready.remove(id);
    outages = 0;
    outage = "";
    notifyAll();
  }

  private synchronized long nextId() {
    lastId = Math.max(lastId + 1, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    return lastId;
  }

  private long due(int failures, Duration longest) {
    return now() + Math.min(longest.toNanos(), FIRST_DELAY.toNanos() << Math.min(failures - 1, 20));
  }

  private long now() {
    return System.nanoTime() - origin;
  }
}
