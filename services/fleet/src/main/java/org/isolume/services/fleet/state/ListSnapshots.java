package org.isolume.services.fleet.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;

/**
 * Keeps the displays of a list in the order of its first page, since a change of state moves a
 * display in the order. A page token is an offset and the hash of the list, which any replica finds
 * in the database. Once that list is dropped, the offset counts in the present order.
 */
public final class ListSnapshots {
  private static final long KEPT = 6 * Times.HOUR;
  private static final Pattern TOKEN = Pattern.compile("(\\d{1,9})-([0-9a-f]{32})");

  private ListSnapshots() {}

  /** One request's page of a list. */
  static final class Pager {
    private final ResultPage page;
    private String snapshotId;
    private List<String> all = List.of();
    private boolean stored;

    Pager(int size, String token) {
      Matcher parts = TOKEN.matcher(token);
      snapshotId = parts.matches() ? parts.group(2) : "";
      page = ResultPage.of(size, parts.matches() ? parts.group(1) : token);
    }

    /** Returns the page's displays, from the token's list or else from the present one. */
    List<String> page(Sql sql, Supplier<List<String>> present) {
      Optional<List<String>> kept =
          snapshotId.isEmpty()
              ? Optional.empty()
              : sql.first(
                  row -> Splitter.on(' ').splitToList(new String(row.getBytes(1), UTF_8)),
                  "select body from list_snapshot where id = ?",
                  snapshotId);
      all = kept.orElseGet(present);
      stored = kept.isPresent();
      List<String> ids = page.items(page.cut(all));
      if (!stored || !SiteRights.isLimited()) {
        return ids;
      }
      Where own = SiteRights.limitDisplays(new Where().and("id = any(?)", ids), "id");
      return ids.stream()
          .filter(
              Set.copyOf(sql.texts("select id from display" + own.clause(), own.values()))
                  ::contains)
          .toList();
    }

    /** Returns the next page's token, once the list that it names is stored. */
    String nextToken(Database database) {
      String offset = page.nextToken(page.cut(all));
      if (offset.isEmpty()) {
        return offset;
      }
      if (!stored) {
        byte[] body = String.join(" ", all).getBytes(UTF_8);
        // The hour is part of the name, so that a list that is in use is not about to be dropped.
        long now = database.clock().millis();
        String id =
            Hashes.hex(Hashes.of(body, Longs.toByteArray(now / Times.HOUR))).substring(0, 32);
        snapshotId = id;
        if (database.read(sql -> sql.number("select count(*) from list_snapshot where id = ?", id))
            == 0) {
          try {
            database.change(
                sql ->
                    sql.update(
                        "insert into list_snapshot (id, made_at, body) values (?, ?, ?) on conflict do nothing",
                        id,
                        now,
                        body));
          } catch (StatusRuntimeException e) {
            // A database whose disk is full can still be listed.
            return offset;
          }
        }
      }
      return offset + "-" + snapshotId;
    }
  }

  public static void dropOld(Database database) {
    database.change(
        sql ->
            sql.update(
                "delete from list_snapshot where made_at < ?", sql.now() - KEPT - Times.HOUR));
  }
}
