package org.isolume.services.fleet.ingest;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.WorkstationEvent;

/**
 * The last stored sequence number of each daemon journal.
 *
 * <p>It is locked and advanced in the transaction that stores the events, so a resent event is
 * stored once, whichever replica receives it. Several rows are locked in the order of their IDs, to
 * avoid deadlock.
 */
final class Journals {
  private static final int MAX_COMPARED = 1000;

  private Journals() {}

  /** Locks the journals that exist, and returns their last stored sequence numbers. */
  static Map<String, Long> lock(Sql sql, Collection<String> journals) {
    Map<String, Long> lastStored = new HashMap<>();
    sql.each(
        row -> lastStored.put(row.getString(1), row.getLong(2)),
        "select id, last_sequence from journal where id = any(?) order by id for update",
        journals);
    return lastStored;
  }

  /** Locks a journal, creating it if it is new, and returns its last stored sequence number. */
  static long lock(Sql sql, String journal) {
    Long sequence = lock(sql, List.of(journal)).get(journal);
    if (sequence == null) {
      sql.update("insert into journal (id, last_sequence) values (?, 0)", journal);
    }
    return sequence == null ? 0 : sequence;
  }

  /**
   * The last stored sequence number of each of a workstation's journals; zero for an unknown one.
   */
  static Map<String, Long> storedThrough(Sql sql, String workstationId, List<String> journalIds) {
    RequestFields.range("The number of delivered journals", journalIds.size(), 0, MAX_COMPARED);
    Map<String, Long> stored = new HashMap<>();
    for (String id : journalIds) {
      stored.put(
          id,
          sql.number(
              "select last_sequence from journal where id = ?",
              workstationId + "/" + RequestFields.id(id)));
    }
    return stored;
  }

  static void advance(Sql sql, Map<String, Long> lastStored) {
    sql.batch(
        "update journal set last_sequence = ? where id = ?",
        lastStored.entrySet().stream()
            .map(sequence -> List.<Object>of(sequence.getValue(), sequence.getKey()))
            .toList());
  }

  /**
   * Keeps an event that can never be stored in the history, with the reason, so that it is not
   * lost.
   */
  static void refuse(Sql sql, String journal, WorkstationEvent event, String reason) {
    sql.update(
        "insert into refused_event (journal_id, sequence_number, reason, body) values (?, ?, ?, ?)",
        journal,
        event.getSequence(),
        RequestFields.tidy(reason),
        event);
  }

  static List<RefusedEvent> refused(Sql sql, Events events) {
    return sql.list(
        row ->
            RefusedEvent.newBuilder()
                .setSequence(row.getLong(1))
                .setReason(row.getString(2))
                .build(),
        "select sequence_number, reason from refused_event where journal_id = ? and sequence_number between ? and ? order by sequence_number",
        events.journal(),
        events.first(),
        events.last());
  }
}
