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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.v1.DaemonAgenda;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.SpoolRecord;
import org.isolume.v1.Welcome;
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
 * <p>A journal that is acknowledged whole joins the {@link DeliveredJournals}. At each connection
 * central QA says how much it has of each, and what it lacks waits again, ahead of what is newer.
 *
 * <p>A computer's spool is written by one user's daemon after another's, and each sends what the
 * others left. It cannot delete their journals, so it notes in its own folder which it has
 * delivered. No user's note holds back another's daemon.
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

  /** This user's folder, which for a user's own spool is the same. */
  private final Path own;

  private long nextPlace;
  private final Deque<Journal> journals = new ArrayDeque<>();
  private final DeliveredJournals delivered;

  /** The journals whose events are older than what the clock's watch covers. */
  private final Set<String> recovered = new HashSet<>();

  /** The workstation that central QA last took this daemon for. Empty before the first welcome. */
  private String workstationId = "";

  private DaemonAgenda agenda = DaemonAgenda.getDefaultInstance();
  private volatile Runnable listener = () -> {};

  /** Opens a user's own spool. The caller must ensure that no other process uses the folder. */
  public Spool(Path folder) {
    this(DurableFiles.folder(folder), folder);
  }

  private Spool(Path folder, Path own) {
    this.folder = folder;
    this.own = own;
    delivered = new DeliveredJournals(folder, own);
    List<MatchResult> names = names(folder);
    nextPlace = placeAfter(names);
    for (MatchResult name : names) {
      if (delivered.hasNote(name.group(2))) {
        continue;
      }
      if (!folder.equals(own) && !ComputerState.isPlainFile(folder.resolve(name.group()))) {
        LOG.error("{} cannot be read as a journal, and is not sent", folder.resolve(name.group()));
      } else {
        journals.add(Journal.recover(folder, name, found -> agenda = found));
      }
    }
    journals.forEach(journal -> recovered.add(journal.id()));
    startJournal();
  }

  /**
   * Opens a computer's spool, and moves into it what a user's own spool holds. The caller holds the
   * computer's lock.
   */
  public static Spool ofComputer(ComputerState computer, Path own) {
    List<MatchResult> earlier = names(DurableFiles.folder(own));
    long place = placeAfter(names(computer.spool()));
    for (MatchResult name : earlier) {
      Path file = own.resolve(name.group());
      String origin = earlier.get(earlier.size() - 1).group(2).substring(0, 8);
      // A crash between these two leaves a journal twice, and central QA stores it once.
      DurableFiles.writeForAll(
          computer.spool().resolve(Text.format("%010d-%s.v1.%s", place++, name.group(2), origin)),
          DurableFiles.read(file).orElseThrow());
      DurableFiles.delete(file);
    }
    return new Spool(computer.spool(), own);
  }

  /** Whether a folder holds any journal. */
  public static boolean isIn(Path folder) {
    return Files.isDirectory(folder) && !names(folder).isEmpty();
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

  /** Whether a journal was begun since this spool was opened, and is not being sent again. */
  public synchronized boolean isFromThisStart(String journalId) {
    return !recovered.contains(journalId);
  }

  /** The IDs of the journals that may hold acknowledged events, to compare with central QA. */
  public synchronized List<String> deliveredJournals() {
    return Stream.concat(Stream.of(journals.getFirst().id()), delivered.ids().stream())
        .distinct()
        .toList();
  }

  /** Takes a stream's first welcome, and makes the events that central QA has lost wait again. */
  public synchronized void compare(Welcome welcome) {
    long before = waiting();
    Journal oldest = journals.getFirst();
    if (welcome.getWorkstationId().equals(workstationId)
        && oldest.rewind(welcome.getStoredThroughOrDefault(oldest.id(), Long.MAX_VALUE))) {
      recovered.add(oldest.id());
      startJournal();
    }
    workstationId = welcome.getWorkstationId();
    List<Journal> lacking = delivered.lacking(workstationId, welcome.getStoredThroughMap());
    for (Journal journal : lacking) {
      if (journals.stream().noneMatch(waiting -> waiting.id().equals(journal.id()))) {
        journals.add(journal);
        recovered.add(journal.id());
      }
    }
    List<Journal> inOrder =
        journals.stream().sorted(Comparator.comparing(Journal::fileName)).toList();
    journals.clear();
    journals.addAll(inOrder);
    if (waiting() > before) {
      LOG.warn(
          "Central QA lacks {} events that it had acknowledged. They are sent again.",
          waiting() - before);
    }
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
    EventBatch.Builder batch =
        EventBatch.newBuilder().setJournalId(oldest.id()).setOrigin(oldest.origin());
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
    Path file = own.resolve("refused").resolve(journal.id() + "-" + event.getSequence() + ".txt");
    DurableFiles.write(
        file, (reason + "\n\n" + TextFormat.printer().printToString(event)).getBytes(UTF_8));
    LOG.warn("Central QA refused an event, which is kept in {}: {}", file, reason);
  }

  private void startJournal() {
    journals.add(Journal.create(folder, nextPlace++, agenda, !folder.equals(own)));
    dropFinished();
  }

  private void dropFinished() {
    while (journals.size() > 1 && journals.getFirst().waitingCount() == 0) {
      delivered.keep(journals.removeFirst(), workstationId);
    }
  }

  private static List<MatchResult> names(Path folder) {
    return names(folder, Journal.NAME);
  }

  /** Oldest first. */
  static List<MatchResult> names(Path folder, Pattern pattern) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> pattern.matcher(String.valueOf(file.getFileName())))
          .filter(Matcher::matches)
          .map(Matcher::toMatchResult)
          .sorted(Comparator.comparing(MatchResult::group))
          .toList();
    } catch (IOException e) {
      throw new StorageException(folder, e);
    }
  }

  private static long placeAfter(List<MatchResult> names) {
    return names.isEmpty() ? 1 : Long.parseLong(names.get(names.size() - 1).group(1)) + 1;
  }
}
