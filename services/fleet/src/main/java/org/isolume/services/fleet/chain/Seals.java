package org.isolume.services.fleet.chain;

import com.google.protobuf.ByteString;
import java.util.List;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistorySeal;

/**
 * Ties the displays' chains and the audit trail's into the fleet's, so that one hash covers every
 * record.
 */
public final class Seals {
  private Seals() {}

  /** Seals unless some replica has done so within the last day. */
  public static void sealDaily(Database database) {
    if (database
        .read(
            sql ->
                HistoryChain.newest(
                        sql, HistoryChain.FLEET_CHAIN, HistoryRecord.Kind.SEAL, Times.NEVER)
                    .filter(last -> sql.now() - HistoryChain.time(last) < Times.DAY))
        .isEmpty()) {
      database.change(Seals::seal);
    }
  }

  /** Seals the chains that have grown, and returns the new last hash of the fleet's chain. */
  public static String seal(Sql sql) {
    HistoryChain.lock(sql, "");
    List<HistorySeal.Head> heads =
        sql.list(
            row ->
                HistorySeal.Head.newBuilder()
                    .setDisplayId(row.getString(1))
                    .setPosition(row.getLong(2))
                    .setHash(ByteString.copyFrom(row.getBytes(3)))
                    .build(),
            "select id, last_seq, last_hash from chain where last_seq > sealed_seq and id <> ? order by id",
            HistoryChain.FLEET_CHAIN);
    if (!heads.isEmpty()) {
      HistoryChain.append(
          sql,
          HistoryChain.aboutFleet(sql, HistoryRecord.Kind.SEAL)
              .setSeal(HistorySeal.newBuilder().addAllHeads(heads)));
      sql.batch(
          "update chain set sealed_seq = ? where id = ?",
          heads.stream()
              .map(head -> List.<Object>of(head.getPosition(), head.getDisplayId()))
              .toList());
    }
    return sql.first(
            row -> Hashes.hex(row.getBytes(1)),
            "select last_hash from chain where id = ?",
            HistoryChain.FLEET_CHAIN)
        .orElseThrow();
  }
}
