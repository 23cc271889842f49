package org.isolume.services.fleet.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.HistorySeal;

/**
 * The hash chain over the audit trail. Its end is a row of the table chain, so that seals and
 * anchors cover it as they cover a display's.
 *
 * <p>An event's hash is SHA-256 of the previous hash and then, for each of {@link #COLUMNS}, the
 * value's length in UTF-8 bytes, a colon and the value.
 */
public final class AuditChain {
  /** No display can have this ID. */
  static final String ID = "#audit";

  private static final List<String> COLUMNS =
      List.of(
          "id", "occurred_at", "actor", "action", "subject", "outcome", "address", "request_id");
  private static final int ROWS_A_BATCH = 1_000;

  private long position;
  private byte[] hash = new byte[0];

  private AuditChain() {}

  /**
   * Links the events that are not in the chain yet: the one just added, and those of a version that
   * had no chain. It holds the chain's lock until the transaction ends.
   */
  public static void linkNew(Sql sql) {
    AuditChain end = new AuditChain();
    sql.each(
        row -> {
          end.position = row.getLong(1);
          end.hash = row.getBytes(2);
        },
        "select last_seq, last_hash from chain where id = ? for update",
        ID);
    long before = end.position;
    List<List<Object>> links;
    do {
      links =
          sql.list(
              end::link,
              "select * from audit_event where seq is null order by id limit " + ROWS_A_BATCH);
      sql.batch("update audit_event set seq = ?, hash = ? where id = ?", links);
    } while (links.size() == ROWS_A_BATCH);
    if (before > 0) {
      sql.update(
          "update chain set last_seq = ?, last_hash = ? where id = ?", end.position, end.hash, ID);
    } else if (end.position > 0) {
      // Of two that begin the chain at once, one meets a duplicate key and is run again.

      sql.update(
          "insert into chain (id, last_seq, last_hash, sealed_seq) values (?, ?, ?, 0)",
          ID,
          end.position,
          end.hash);
    }
  }

  /** Recomputes every hash, and returns the number of events. */
  static long verify(Sql sql, Consumer<String> problems) {
    AuditChain end = new AuditChain();
    sql.each(
        row -> {
          String where = "The audit trail, event " + row.getLong("id");
          byte[] stored = Objects.requireNonNullElse(row.getBytes("hash"), new byte[0]);
          if (row.getLong("seq") != end.position + 1) {
            problems.accept(where + ": the event before it is missing.");
          } else if (!Arrays.equals(stored, hash(end.hash, row))) {
            problems.accept(where + " was changed: its hash does not fit.");
          }
          end.position = row.getLong("seq");
          end.hash = stored;
        },
        "select * from audit_event where seq is not null order by seq");
    String ends = "select count(*) from chain where id = ?";
    if (end.position == 0
        ? sql.number(ends, ID) != 0
        : sql.number(ends + " and last_seq = ? and last_hash = ?", ID, end.position, end.hash)
            != 1) {
      problems.accept(
          "The audit trail does not end where it should: its last events are missing or were added.");
    }
    return end.position;
  }

  static boolean holds(Sql sql, HistorySeal.Head head) {
    return sql.number(
            "select count(*) from audit_event where seq = ? and hash = ?",
            head.getPosition(),
            head.getHash())
        > 0;
  }

  private List<Object> link(ResultSet row) throws SQLException {
    hash = hash(hash, row);
    return List.of(++position, hash, row.getLong("id"));
  }

  private static byte[] hash(byte[] previous, ResultSet row) throws SQLException {
    StringBuilder text = new StringBuilder();
    for (String column : COLUMNS) {
      String value = row.getString(column);
      text.append(value.getBytes(UTF_8).length).append(':').append(value);
    }
    return Hashes.of(previous, text.toString().getBytes(UTF_8));
  }
}
