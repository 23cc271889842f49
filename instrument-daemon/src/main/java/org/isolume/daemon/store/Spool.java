package org.isolume.daemon.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.isolume.v1.DaemonAgenda;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.SpoolRecord;
import org.isolume.v1.WorkstationEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The daemon's write-ahead log of events for central QA, as a sequence of {@link Journal} files.
 *
 * <p>An event is synced to disk before it is returned or sent, and stays until central QA has
 * acknowledged it. The task state ({@link DaemonAgenda}) is written in the same records as its
 * events, so the two never disagree, and again at the head of each journal, so older journals can
 * be deleted. Each start opens a new journal. Only the newest is appended to, only the oldest is
 * sent from, and the newest is never deleted.
 *
 * <p>Thread-safe: all state is guarded by this object's monitor. The listener is called with it
 * held, and must not block.
 */
public final class Spool {
  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
  private static final int JOURNAL_BYTES = 1 << 20;
  private static final int BATCH_EVENTS = 500;
  private static final int BATCH_BYTES = 1 << 20;

  private final Path folder;
  private final Deque<Journal> journals = new ArrayDeque<>();
  private final List<String> recovered;
  private DaemonAgenda agenda = DaemonAgenda.getDefaultInstance();
  private volatile Runnable listener = () -> {};

  /** Opens the spool. The caller must ensure that no other process uses the folder. */
  public Spool(Path folder) {
    this.folder = DurableFiles.folder(folder);
    try (Stream<Path> files = Files.list(folder)) {
      files
          .map(file -> Journal.NAME.matcher(String.valueOf(file.getFileName())))
          .filter(Matcher::matches)
          .sorted(Comparator.comparing(Matcher::group))
          .forEachOrdered(
              name -> journals.add(Journal.recover(folder, name, found -> agenda = found)));
    } catch (IOException e) {
      throw new StorageException(folder, e);
    }
    recovered = journals.stream().map(Journal::id).toList();
    startJournal();
  }

  /** Sets the listener that is run after each append. */
  public void onEvent(Runnable next) {
    listener = next;
  }

  public synchronized DaemonAgenda agenda() {
    return agenda;
  }

  /** Returns the event with its time and number, once it is on disk. */
  public synchronized WorkstationEvent append(WorkstationEvent.Builder event) {
    return append(List.of(event), agenda).get(0);
  }

  /** Appends events and the new task state atomically: a crash keeps all of them or none. */
  public synchronized List<WorkstationEvent> append(
      List<WorkstationEvent.Builder> events, DaemonAgenda next) {
    if (journals.getLast().bytes() >= JOURNAL_BYTES) {
      startJournal();
    }
    SpoolRecord.Builder record = SpoolRecord.newBuilder();
    events.forEach(event -> record.addEvents(event.setTime(StoredTimes.toMessage(Instant.now()))));
    if (!next.equals(agenda)) {
      record.setAgenda(next);
    }
    List<WorkstationEvent> written = journals.getLast().append(record);
    agenda = next;
    listener.run();
    return written;
  }

  /** Whether a journal was begun since this spool was opened. */
  public boolean isFromThisStart(String journalId) {
    return !recovered.contains(journalId);
  }

  public synchronized long waiting() {
    return journals.stream().mapToLong(Journal::waitingCount).sum();
  }

  /**
   * Returns the next batch to send, which may be empty. A journal is not begun until the one before
   * it is acknowledged.
   *
   * @param sent how far the stream has got, as the acknowledgement that would cover it
   */
  public synchronized EventBatch after(EventAck sent) {
    Journal oldest = journals.getFirst();
    long from = oldest.id().equals(sent.getJournalId()) ? sent.getThroughSequence() : 0;
    EventBatch.Builder batch = EventBatch.newBuilder().setJournalId(oldest.id());
    long bytes = 0;
    for (WorkstationEvent event : oldest.waiting()) {
      if (event.getSequence() > from) {
        bytes += event.getSerializedSize();
        if (batch.getEventsCount() == BATCH_EVENTS
            || (batch.getEventsCount() > 0 && bytes > BATCH_BYTES)) {
          break;
        }
        batch.addEvents(event);
      }
    }
    return batch.build();
  }

  /** Drops the acknowledged events. Those that were refused are kept in the folder "refused". */
  public synchronized void acknowledge(EventAck ack) {
    Journal oldest = journals.getFirst();
    if (oldest.id().equals(ack.getJournalId())) {
      for (RefusedEvent refusal : ack.getRefusedList()) {
        oldest.waiting().stream()
            .filter(event -> event.getSequence() == refusal.getSequence())
            .forEach(event -> setAside(oldest, event, refusal.getReason()));
      }
      oldest.acknowledge(ack.getThroughSequence());
      dropFinished();
    }
  }

  private void setAside(Journal journal, WorkstationEvent event, String reason) {
    Path file =
        folder.resolve("refused").resolve(journal.id() + "-" + event.getSequence() + ".txt");
    DurableFiles.write(
        file, (reason + "\n\n" + TextFormat.printer().printToString(event)).getBytes(UTF_8));
    LOG.warn("Central QA refused an event, which is kept in {}: {}", file, reason);
  }

  private void startJournal() {
    journals.add(
        Journal.create(folder, journals.isEmpty() ? 1 : journals.getLast().place() + 1, agenda));
    dropFinished();
  }

  private void dropFinished() {
    while (journals.size() > 1 && journals.getFirst().waitingCount() == 0) {
      journals.removeFirst().delete();
    }
  }
}
