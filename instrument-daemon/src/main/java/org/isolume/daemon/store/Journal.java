package org.isolume.daemon.store;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.isolume.core.Text;
import org.isolume.v1.DaemonAgenda;
import org.isolume.v1.SpoolRecord;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One append-only file of the {@link Spool}. A record is a marker, its length, its CRC-32 and a
 * {@link SpoolRecord}.
 *
 * <p>Only the process that created a journal writes to it, so a pair of journal ID and sequence
 * number is never issued twice, even on a disk that was rolled back. Sequence numbers start at 1
 * and have no gaps. An append is synced before it returns, and first truncates what a failed one
 * left. The acknowledged position is held only in memory: after a restart the whole journal is sent
 * again.
 *
 * <p>Not thread-safe; the spool's monitor guards it.
 */
final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);

  /**
   * The file name: the journal's ordinal, its ID, the version of the format and, if it was moved
   * from a user's own spool, an ID of that spool.
   */
  static final Pattern NAME =
      Pattern.compile("(\\d{10})-([-0-9a-f]{36})\\.v1(?:\\.([0-9a-f]{8}))?");

  private static final int MARK = 0xF15010E1;
  private static final int HEADER = 12;

  private final Path file;

  private final String id;
  private final String origin;
  private long bytes;
  private long last;
  private long acknowledged;

  /** The events after the acknowledged ones; null while they are only on disk. */
  private @Nullable Deque<WorkstationEvent> waiting;

  private Journal(Path file, String id, String origin) {
    this.origin = origin;
    this.file = file;

    this.id = id;
  }

  static Journal create(Path folder, long place, DaemonAgenda agenda, boolean forAll) {
    String id = UUID.randomUUID().toString();
    Journal journal = new Journal(folder.resolve(Text.format("%010d-%s.v1", place, id)), id, "");
    byte[] first = frame(SpoolRecord.newBuilder().setAgenda(agenda).build());
    DurableFiles.write(journal.file, first, forAll);
    journal.bytes = first.length;
    return journal;
  }

  /**
   * Opens a journal that an earlier process wrote, and passes each stored task state to the
   * consumer.
   */
  static Journal recover(Path folder, MatchResult name, Consumer<DaemonAgenda> agendas) {
    Journal journal =
        new Journal(
            folder.resolve(name.group()),
            name.group(2),
            Objects.requireNonNullElse(name.group(3), ""));
    for (SpoolRecord record : journal.records()) {
      record.getEventsList().forEach(event -> journal.last = event.getSequence());
      if (record.hasAgenda() && journal.origin.isEmpty()) {
        agendas.accept(record.getAgenda());
      }
    }
    return journal;
  }

  String id() {
    return id;
  }

  /** Empty unless it was written apart from the journals around it. */
  String origin() {
    return origin;
  }

  String fileName() {
    return String.valueOf(file.getFileName());
  }

  long bytes() {
    return bytes;
  }

  long waitingCount() {
    return last - acknowledged;
  }

  /** Numbers the record's events, and returns them once they are on disk. */
  List<WorkstationEvent> append(SpoolRecord.Builder record) {
    for (int i = 0; i < record.getEventsCount(); i++) {
      record.getEventsBuilder(i).setSequence(last + 1 + i);
    }
    SpoolRecord numbered = record.build();
    byte[] frame = frame(numbered);
    // Not a FileChannel, which an interrupt would close in mid-write.
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.setLength(bytes);
      out.seek(bytes);
      out.write(frame);
      out.getFD().sync();
    } catch (IOException e) {
      throw new StorageException(file, e);
    }
    bytes += frame.length;
    last += numbered.getEventsCount();
    if (waiting != null) {
      waiting.addAll(numbered.getEventsList());
    }
    return numbered.getEventsList();
  }

  /**
   * Returns the unacknowledged events in order and without gaps. One lost to a damaged disk has no
   * kind.
   */
  Collection<WorkstationEvent> waiting() {
    if (waiting == null) {
      Map<Long, WorkstationEvent> found = new HashMap<>();
      records()
          .forEach(record -> record.getEventsList().forEach(it -> found.put(it.getSequence(), it)));
      if (found.size() < last) {
        LOG.error("{} is damaged: {} of its events are lost", file, last - found.size());
      }
      waiting =
          LongStream.rangeClosed(acknowledged + 1, last)
              .mapToObj(
                  n -> found.getOrDefault(n, WorkstationEvent.newBuilder().setSequence(n).build()))
              .collect(Collectors.toCollection(ArrayDeque::new));
    }
    return waiting;
  }

  void acknowledge(long through) {
    acknowledged = Math.max(acknowledged, Math.min(through, last));
    while (waiting != null && waiting.size() > waitingCount()) {
      waiting.removeFirst();
    }
  }

  /** Makes the events after this one wait again, and returns whether any had been acknowledged. */
  boolean rewind(long through) {
    if (through >= acknowledged) {
      return false;
    }
    acknowledged = Math.max(0, through);
    waiting = null;
    return true;
  }

  boolean isEmpty() {
    return last == 0;
  }

  /** Ends the file's name with a suffix. Returns false if the file is another user's, and stays. */
  boolean rename(String suffix) {
    String name = fileName();
    return name.endsWith(suffix)
        || file.toFile().renameTo(file.resolveSibling(name + suffix).toFile());
  }

  /** Returns false if the file is another user's, and stays. */
  boolean delete() {
    return DurableFiles.deleteIfPermitted(file);
  }

  /** Reads the records, skipping one that is truncated or damaged and finding those after it. */
  private List<SpoolRecord> records() {
    ByteBuffer content = ByteBuffer.wrap(DurableFiles.read(file).orElse(new byte[0]));
    List<SpoolRecord> records = new ArrayList<>();
    int at = 0;
    while (at + HEADER <= content.limit()) {
      Optional<SpoolRecord> record = recordAt(content, at);
      record.ifPresent(records::add);
      at += record.isPresent() ? HEADER + content.getInt(at + 4) : 1;
    }
    return records;
  }

  private static Optional<SpoolRecord> recordAt(ByteBuffer content, int at) {
    int length = content.getInt(at + 4);
    if (content.getInt(at) != MARK
        || length < 0
        || length > content.limit() - at - HEADER
        || checksum(content.slice(at + HEADER, length)) != content.getInt(at + 8)) {
      return Optional.empty();
    }
    try {
      return Optional.of(SpoolRecord.parseFrom(content.slice(at + HEADER, length)));
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }

  private static byte[] frame(SpoolRecord record) {
    byte[] body = record.toByteArray();
    return ByteBuffer.allocate(HEADER + body.length)
        .putInt(MARK)
        .putInt(body.length)
        .putInt(checksum(ByteBuffer.wrap(body)))
        .put(body)
        .array();
  }

  private static int checksum(ByteBuffer body) {
    CRC32 crc = new CRC32();
    crc.update(body);
    return (int) crc.getValue();
  }
}
