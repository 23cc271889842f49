package org.isolume.daemon.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The journals that central QA has acknowledged whole, kept for a time in case it is restored from
 * a backup. One stays in the spool's folder, under a name that says for which workstation it was
 * delivered, so that every user's daemon can send it again in its order. Another user's journal
 * cannot be renamed, and gets a note in this user's own folder.
 */
final class DeliveredJournals {
  private static final Duration KEPT = Duration.ofDays(35);
  private static final int MAX_KEPT = 500;
  private static final long MAX_BYTES = 32 << 20;
  private static final Pattern NAME =
      Pattern.compile(Journal.NAME.pattern() + "(?:\\.sent-([0-9a-f]{8}))?");

  private final Path folder;
  private final Path notes;
  private final boolean shared;

  DeliveredJournals(Path folder, Path own) {
    this.folder = folder;
    notes = own.resolve("delivered");
    shared = !folder.equals(own);
  }

  boolean hasNote(String journalId) {
    return Files.exists(notes.resolve(journalId));
  }

  /**
   * Keeps a journal, unless it is empty or it is not known for which workstation it was delivered.
   */
  void keep(Journal journal, String workstationId) {
    boolean done =
        (workstationId.isEmpty() || journal.isEmpty())
            ? journal.delete()
            : journal.rename(".sent-" + tag(workstationId));
    if (!done) {
      DurableFiles.write(notes.resolve(journal.id()), tag(workstationId).getBytes(UTF_8));
    }
    dropOld();
  }

  /** The IDs of the newest that are kept. */
  List<String> ids() {
    return names().stream().map(name -> name.group(2)).toList();
  }

  /**
   * Those of a workstation of which central QA lacks events, newest first, with those events
   * waiting.
   */
  List<Journal> lacking(String workstationId, Map<String, Long> storedThrough) {
    List<Journal> lacking = new ArrayList<>();
    for (MatchResult name : names()) {
      Long stored = storedThrough.get(name.group(2));
      if (stored != null && tag(workstationId).equals(tagOf(name))) {
        Journal journal = Journal.recover(folder, name, agenda -> {});
        journal.acknowledge(stored);
        if (journal.waitingCount() > 0) {
          lacking.add(journal);
        }
      }
    }
    return lacking;
  }

  private void dropOld() {
    long bytes = 0;
    int count = 0;
    for (MatchResult name : Lists.reverse(Spool.names(folder, NAME))) {
      File file = folder.resolve(name.group()).toFile();
      if (name.group(4) != null) {
        bytes += file.length();
        if (++count > MAX_KEPT
            || bytes > MAX_BYTES
            || file.lastModified() < System.currentTimeMillis() - KEPT.toMillis()) {
          DurableFiles.deleteIfPermitted(file.toPath());
        }
      }
    }
  }

  private List<MatchResult> names() {
    return Lists.reverse(Spool.names(folder, NAME)).stream()
        .filter(name -> name.group(4) != null || hasNote(name.group(2)))
        .filter(name -> !shared || ComputerState.isPlainFile(folder.resolve(name.group())))
        .limit(MAX_KEPT)
        .toList();
  }

  private String tagOf(MatchResult name) {
    return name.group(4) != null
        ? name.group(4)
        : new String(DurableFiles.read(notes.resolve(name.group(2))).orElse(new byte[0]), UTF_8);
  }

  private static String tag(String workstationId) {
    return UUID.nameUUIDFromBytes(workstationId.getBytes(UTF_8)).toString().substring(0, 8);
  }
}
