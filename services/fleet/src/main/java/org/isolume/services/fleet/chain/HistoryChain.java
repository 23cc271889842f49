package org.isolume.services.fleet.chain;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;

/**
 * The append-only, hash-chained history: one chain for each display, and one for the fleet.
 *
 * <p>Positions in a chain run from 1 without gaps. A record's hash is the SHA-256 of the previous
 * hash and the record's stored bytes, so those bytes are never rewritten and no record is removed.
 * The chain's row holds its last position and hash. {@link Seals} ties the displays' chains into
 * the fleet's, and {@link Verification} checks them all.
 *
 * <p>The class has no state. Writers, on any replica, are serialized by a lock on the chain's row,
 * held until the commit. Call {@link #lock} first when what is appended depends on what the chain
 * holds. Appending to a display's chain marks its overview row stale in the same transaction.
 */
public final class HistoryChain {
  private static final String SELECT = "select body, hash, voided_by from history";

  /** Reads a row of this class's queries. */
  public static final Sql.Mapper<HistoryRecord> RECORD =
      row -> parse(row.getBytes("body"), row.getBytes("hash"), row.getLong("voided_by"));

  /** The chain of everything that is not about one display. No ID can be this. */
  static final String FLEET_CHAIN = "@fleet";

  /** The order of the index by time, which H2 uses only when it is spelled out in full. */
  private static final String NEWEST_FIRST = " order by chain_id, kind, occurred_at desc, seq desc";

  private record End(long position, ByteString hash) {}

  /** A record as it is filed, not yet parsed. */
  public record Filed(
      int kind, long time, String subject, long voidedBy, Supplier<HistoryRecord> parser) {
    public HistoryRecord record() {
      return parser.get();
    }
  }

  private HistoryChain() {}

  /** A record on a display's chain. */
  public static HistoryRecord.Builder about(String displayId, Kind kind, long occurredAt) {
    return HistoryRecord.newBuilder()
        .setDisplayId(displayId)
        .setKind(kind)
        .setOccurredAt(Times.stamp(occurredAt));
  }

  /** A record on the fleet's chain, of something that happens now. */
  public static HistoryRecord.Builder aboutFleet(Sql sql, Kind kind) {
    return about("", kind, sql.now());
  }

  /** Locks a display's chain until the commit. An empty ID means the fleet's chain. */
  public static void lock(Sql sql, String displayId) {
    end(sql, chain(displayId));
  }

  public static HistoryRecord append(Sql sql, HistoryRecord.Builder record) {
    return append(sql, List.of(record)).get(0);
  }

  /** Adds records to one chain, in the present caller's name. */
  public static List<HistoryRecord> append(Sql sql, List<HistoryRecord.Builder> records) {
    String displayId = records.get(0).getDisplayId();
    String chain = chain(displayId);
    End end = end(sql, chain);
    long position = end.position();
    byte[] hash = end.hash().toByteArray();
    List<HistoryRecord> added = new ArrayList<>();
    List<List<Object>> rows = new ArrayList<>();
    for (HistoryRecord.Builder draft : records) {
      HistoryRecord record =
          draft
              .setPosition(++position)
              .setRecordedAt(Times.stamp(sql.now()))
              .setRecordedBy(Callers.current().getName())
              .build();
      byte[] body = record.toByteArray();
      hash = Hashes.of(hash, body);
      rows.add(
          List.of(
              chain, position, record.getKindValue(), time(record), subject(record), body, hash));
      added.add(record.toBuilder().setHash(Hashes.hex(hash)).build());
    }
    sql.batch(
        "insert into history (chain_id, seq, kind, occurred_at, subject, body, hash) values (?, ?, ?, ?, ?, ?, ?)",
        rows);
    sql.update("update chain set last_seq = ?, last_hash = ? where id = ?", position, hash, chain);
    long delay =
        added.stream()
            .filter(HistoryRecord::hasTimeRange)
            .mapToLong(record -> RecordOrder.latest(record) - time(record))
            .max()
            .orElse(0);
    if (delay > RecordOrder.DAY_AFTER) {
      sql.update(
          "update display set longest_delay = ? where id = ? and longest_delay < ?",
          delay,
          displayId,
          delay);
    }
    if (!displayId.isEmpty()) {
      Staleness.ofDisplay(sql, displayId);
    }
    added.forEach(record -> Staleness.ofRoomLight(sql, record));
    return added;
  }

  /** A display's records of one kind up to a moment, newest first, without those that are void. */
  public static List<HistoryRecord> newest(
      Sql sql, String displayId, Kind kind, long upTo, int count) {
    return sql.list(RECORD, newestQuery(kind, "", count), displayId, upTo);
  }

  public static Optional<HistoryRecord> newest(Sql sql, String displayId, Kind kind, long upTo) {
    return newest(sql, displayId, kind, upTo, 1).stream().findFirst();
  }

  /**
   * Returns the SQL for a display's newest records of a kind. Its parameters are the display's ID
   * and a time.
   */
  public static String newestQuery(Kind kind, String moreConditions, int count) {
    return SELECT
        + " where chain_id = ? and kind = "
        + kind.getNumber()
        + " and occurred_at <= ? and voided_by is null"
        + moreConditions
        + NEWEST_FIRST
        + " limit "
        + count;
  }

  /** The record with which a display was added, or the next if that one is void. */
  public static Optional<HistoryRecord> first(Sql sql, String displayId) {
    return sql.first(
        RECORD,
        SELECT
            + " where chain_id = ? and kind = "
            + Kind.DISPLAY_VALUE
            + " and voided_by is null order by seq limit 1",
        displayId);
  }

  /** The record at a position, void or not. */
  public static Optional<HistoryRecord> at(Sql sql, String displayId, long position) {
    return sql.first(RECORD, SELECT + " where chain_id = ? and seq = ?", displayId, position);
  }

  /** The position of a display's last record of any kind. */
  public static long lastPosition(Sql sql, String displayId) {
    return sql.number("select last_seq from chain where id = ?", displayId);
  }

  /** The position of a display's last record of a kind; zero when there is none. */
  public static long lastPosition(Sql sql, String displayId, Kind kind) {
    // Adding zero keeps the planner from walking the whole chain backwards by its primary key.
    return sql.number(
        "select max(seq + 0) from history where chain_id = ? and kind = ?",
        displayId,
        kind.getNumber());
  }

  /**
   * The records about a run, a calibration, a use or a room, in the order of their chain, void or
   * not.
   */
  public static List<HistoryRecord> bySubject(Sql sql, String subject, Kind... kinds) {
    return sql.list(
        RECORD,
        SELECT + " where subject = ? and " + among(List.of(kinds)) + " order by seq",
        subject);
  }

  /** The displays that have ever been on a workstation. */
  public static List<String> displaysEverOn(Sql sql, String workstationId) {
    return sql.texts(
        "select distinct chain_id from history where subject = ? and kind = " + Kind.DISPLAY_VALUE,
        workstationId);
  }

  /** Returns the subjects of the fleet's records of one kind. */
  public static List<String> subjectsOfFleet(Sql sql, Kind kind) {
    return sql.texts(
        "select distinct subject from history where chain_id = ? and kind = ?",
        FLEET_CHAIN,
        kind.getNumber());
  }

  /** A chain's records of some kinds, in its order, void or not. */
  public static List<HistoryRecord> all(Sql sql, String displayId, Kind... kinds) {
    return sql.list(
        RECORD,
        SELECT + " where chain_id = ? and " + among(List.of(kinds)) + " order by seq + 0",
        chain(displayId));
  }

  /** A display's records that are filed between two moments, oldest first, void or not. */
  public static List<Filed> between(Sql sql, String displayId, long since, long until) {
    return sql.list(
        row -> {
          byte[] body = row.getBytes(1);
          byte[] hash = row.getBytes(2);
          long voidedBy = row.getLong(3);
          return new Filed(
              row.getInt(4),
              row.getLong(5),
              row.getString(6),
              voidedBy,
              () -> parse(body, hash, voidedBy));
        },
        "select body, hash, voided_by, kind, occurred_at, subject from history where chain_id = ? and occurred_at between ? and ? order by occurred_at, seq",
        displayId,
        since,
        until);
  }

  /** One page of a chain, newest first. No kinds means all. */
  public static List<HistoryRecord> page(
      Sql sql, String displayId, List<Kind> kinds, long since, long until, ResultPage page) {
    return sql.list(
        RECORD,
        SELECT
            + " where chain_id = ? and occurred_at between ? and ?"
            + (kinds.isEmpty() ? "" : " and " + among(kinds))
            + " order by occurred_at desc, seq desc"
            + page.clause(),
        chain(displayId),
        since,
        until);
  }

  public static long time(HistoryRecord record) {
    return Times.millis(record.getOccurredAt());
  }

  /**
   * Whether the first is filed later. {@link RecordOrder} says whether it certainly happened later.
   */
  public static boolean isAfter(HistoryRecord one, HistoryRecord other) {
    return time(one) == time(other)
        ? one.getPosition() > other.getPosition()
        : time(one) > time(other);
  }

  static String chain(String displayId) {
    return displayId.isEmpty() ? FLEET_CHAIN : displayId;
  }

  /** What a record is filed under, for {@link #bySubject}. */
  public static String subject(HistoryRecord record) {
    return switch (record.getContentCase()) {
      case DISPLAY -> record.getDisplay().getWorkstationId();
      case RUN -> record.getRun().getId();
      case CALIBRATION -> record.getCalibration().getId();
      case VISUAL_TEST -> record.getVisualTest().getTest();
      case ROOM_LIGHT -> record.getRoomLight().getRoomId();
      case POLICY -> record.getPolicy().getUse();
      default -> "";
    };
  }

  private static HistoryRecord parse(byte[] body, byte[] hash, long voidedBy) {
    return Sql.parse(HistoryRecord.parser(), body).toBuilder()
        .setHash(Hashes.hex(hash))
        .setVoidedBy(voidedBy)
        .build();
  }

  private static String among(List<Kind> kinds) {
    return kinds.stream()
        .map(kind -> Integer.toString(kind.getNumber()))
        .collect(Collectors.joining(", ", "kind in (", ")"));
  }

  private static End end(Sql sql, String chain) {
    Optional<End> end =
        sql.first(
            row -> new End(row.getLong(1), ByteString.copyFrom(row.getBytes(2))),
            "select last_seq, last_hash from chain where id = ? for update",
            chain);
    if (end.isEmpty()) {
      sql.update(
          "insert into chain (id, last_seq, last_hash, sealed_seq) values (?, 0, ?, 0)",
          chain,
          ByteString.EMPTY);
    }
    return end.orElse(new End(0, ByteString.EMPTY));
  }
}
