package org.isolume.services.fleet.chain;

import com.google.protobuf.Parser;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.services.fleet.store.Sql;

/** A content-addressed store for what is too large for a history record. */
public final class Contents {
  /** The type of the stored bytes, for an export. Stored by name. */
  public enum Kind {
    RESULT,
    CALIBRATION,
    FILE,
    AUDIT_REPORT
  }

  private Contents() {}

  /** Stores the bytes, and returns their hash in hex. */
  public static String put(Sql sql, Kind kind, byte[] content) {
    String hash = Hashes.hex(Hashes.of(content));
    sql.update(
        "insert into content (hash, kind, body) values (?, ?, ?) on conflict do nothing",
        hash,
        kind.name(),
        content);
    return hash;
  }

  public static byte[] get(Sql sql, String hash) {
    return find(sql, hash)
        .orElseThrow(
            () ->
                Status.DATA_LOSS
                    .withDescription(
                        "Stored content is missing or damaged. Run 'isolume fleet verify'.")
                    .asRuntimeException());
  }

  public static <T> T get(Sql sql, String hash, Parser<T> parser) {
    return Sql.parse(parser, get(sql, hash));
  }

  /** Reads many with one query, by hash. Those that are missing or damaged are left out. */
  public static Map<String, byte[]> findAll(Sql sql, List<String> hashes) {
    Map<String, byte[]> found = new HashMap<>();
    sql.each(
        row -> {
          byte[] content = row.getBytes(1);
          if (Hashes.hex(Hashes.of(content)).equals(row.getString(2))) {
            found.put(row.getString(2), content);
          }
        },
        "select body, hash from content where hash = any(?)",
        hashes);
    return found;
  }

  /** Returns the bytes; empty when they are missing or do not match their hash. */
  static Optional<byte[]> find(Sql sql, String hash) {
    return sql.first(row -> row.getBytes(1), "select body from content where hash = ?", hash)
        .filter(content -> Hashes.hex(Hashes.of(content)).equals(hash));
  }
}
