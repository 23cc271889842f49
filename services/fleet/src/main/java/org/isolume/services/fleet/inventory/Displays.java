package org.isolume.services.fleet.inventory;

import com.google.common.collect.Lists;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord.Kind;

/**
 * The repository of displays in their current state. Earlier states are in their history chains.
 */
public final class Displays {
  /** Silence shorter than this is not recorded, so no policy may count it. */
  private static final long SHORTEST_SILENCE = Times.HOUR;

  private static final int MAX_PER_WORKSTATION = 64;
  private static final int KEYED_AT_ONCE = 500;

  private Displays() {}

  public static FleetDisplay get(Sql sql, String id) {
    return find(sql, id).orElseThrow(() -> RequestFields.notFound("display", id));
  }

  /** Lists a workstation's displays, including retired ones. */
  public static List<FleetDisplay> on(Sql sql, String workstationId) {
    return sql.list(
        Sql.body(FleetDisplay.parser()),
        "select body from display where workstation_id = ? order by id",
        workstationId);
  }

  /** Lists the displays with a serial number, however it is spaced; none for a blank one. */
  public static List<FleetDisplay> withSerialNumber(Sql sql, String serial) {
    return with(sql, "serial_key", Serials.plain(serial), new Where());
  }

  /** Looks a display up as {@code Fleet.FindDisplay} says, within the caller's sites. */
  public static FleetDisplay named(Sql sql, String name) {
    if (name.isBlank()) {
      throw new BadInputException("Give a display's ID, name or serial number.");
    }
    Supplier<Where> own = () -> SiteRights.limitDisplays(new Where(), "id");
    List<FleetDisplay> found = list(sql, own.get().and("id = ?", name));
    if (found.isEmpty()) {
      found =
          Stream.concat(
                  with(sql, "name_key", key(name), own.get()).stream(),
                  with(sql, "serial_key", Serials.plain(name), own.get()).stream())
              .distinct()
              .toList();
    }
    if (found.stream().anyMatch(display -> !display.getRetired())) {
      found = found.stream().filter(display -> !display.getRetired()).toList();
    }
    if (found.size() > 1) {
      throw new BadInputException(
          found.size()
              + " displays are called "
              + Text.quote(name)
              + ". Give an ID: "
              + found.stream()
                  .map(FleetDisplay::getId)
                  .sorted()
                  .limit(5)
                  .collect(Collectors.joining(", "))
              + ".");
    }
    return found.stream().findFirst().orElseThrow(() -> RequestFields.notFound("display", name));
  }

  /** Fills in the keys and the former serial numbers of the displays of an earlier release. */
  public static void addMissingKeys(Database database) {
    List<FleetDisplay> missing =
        database.read(sql -> list(sql, new Where().and("name_key is null")));
    for (List<FleetDisplay> some : Lists.partition(missing, KEYED_AT_ONCE)) {
      database.change(sql -> some.forEach(display -> addKeys(sql, display)));
    }
  }

  private static void addKeys(Sql sql, FleetDisplay display) {
    sql.update(
        "update display set name_key = ?, serial_key = ? where id = ? and name_key is null",
        key(display.getName()),
        Serials.plain(display.getSerialNumber()),
        display.getId());
    HistoryChain.all(sql, display.getId(), Kind.DISPLAY)
        .forEach(edit -> keepFormerSerial(sql, edit.getDisplay(), display));
  }

  /** Lets a monitor's next record find this one, once this one has another serial number. */
  private static void keepFormerSerial(Sql sql, FleetDisplay before, FleetDisplay after) {
    if (Serials.isUnique(before.getSerialNumber())
        && !Serials.areSame(before.getSerialNumber(), after.getSerialNumber())) {
      sql.update(
          "insert into former_serial (serial_key, display_id) values (?, ?) on conflict do nothing",
          Serials.plain(before.getSerialNumber()),
          after.getId());
    }
  }

  private static List<FleetDisplay> with(Sql sql, String column, String key, Where where) {
    return key.isEmpty() ? List.of() : list(sql, where.and(column + " = ?", key));
  }

  private static List<FleetDisplay> list(Sql sql, Where where) {
    return sql.list(
        Sql.body(FleetDisplay.parser()),
        "select body from display" + where.clause(),
        where.values());
  }

  static String key(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  /** The time zone of a display's site; UTC if it has none. */
  public static ZoneId zone(Sql sql, String id) {
    return Workstations.zone(sql, get(sql, id).getWorkstationId());
  }

  public static void add(Sql sql, FleetDisplay display) {
    store(sql, FleetDisplay.getDefaultInstance(), display, sql.now());
  }

  /** Changes a display as it stands once its chain is locked, so that no other edit is lost. */
  public static void change(Sql sql, String id, UnaryOperator<FleetDisplay.Builder> edit) {
    HistoryChain.lock(sql, id);
    FleetDisplay before = get(sql, id);
    store(sql, before, edit.apply(before.toBuilder()).build(), sql.now());
  }

  /** Writes a display and its record if it has changed, and says whether it had. */
  static boolean store(Sql sql, FleetDisplay before, FleetDisplay after, long time) {
    if (after.equals(before)) {
      return false;
    }
    String workstationId = after.getWorkstationId();
    if (!workstationId.equals(before.getWorkstationId())
        && on(sql, workstationId).stream().filter(other -> !other.getRetired()).count()
            >= MAX_PER_WORKSTATION) {
      throw new BadInputException(
          "A workstation has at most "
              + MAX_PER_WORKSTATION
              + " displays. Retire those that are gone.");
    }
    sql.put(
        "display",
        after.getId(),
        "workstation_id, use_name, name_key, serial_key, body",
        workstationId.isEmpty() ? null : workstationId,
        after.getUse(),
        key(after.getName()),
        Serials.plain(after.getSerialNumber()),
        after);
    keepFormerSerial(sql, before, after);
    if (before.getId().isEmpty()) {
      sql.update("insert into overview (display_id) values (?)", after.getId());
    }
    long previous =
        HistoryChain.newest(sql, after.getId(), Kind.DISPLAY, Times.NEVER)
            .map(HistoryChain::time)
            .orElse(time);
    HistoryChain.append(
        sql,
        HistoryChain.about(after.getId(), Kind.DISPLAY, Math.max(time, previous))
            .setDisplay(after));
    return true;
  }

  /** Notes that a daemon is watching these displays now, and records the silence that this ends. */
  public static void markSeen(Sql sql, String workstationId, Collection<String> ids) {
    long now = sql.now();
    sql.update("update workstation set last_seen_at = ? where id = ?", now, workstationId);
    String own = " where workstation_id = ? and id = any(?)";
    sql.list(
            row -> Map.entry(row.getString(1), row.getLong(2)),
            "select id, last_seen_at from display" + own,
            workstationId,
            ids)
        .forEach(display -> endSilence(sql, display.getKey(), display.getValue()));
    sql.update("update display set last_seen_at = ?" + own, now, workstationId, ids);
  }

  /** Zero for a display that no daemon watches. */
  static long lastSeenAt(Sql sql, String id) {
    return sql.number("select last_seen_at from display where id = ?", id);
  }

  static void setLastSeenAt(Sql sql, String id, long time) {
    sql.update("update display set last_seen_at = ? where id = ?", time == 0 ? null : time, id);
  }

  /** For a display that leaves its workstation. */
  static void stopWatching(Sql sql, String id) {
    endSilence(sql, id, lastSeenAt(sql, id));
    sql.update("update display set last_seen_at = null where id = ?", id);
  }

  private static void endSilence(Sql sql, String id, long lastSeen) {
    if (lastSeen > 0 && sql.now() - lastSeen >= SHORTEST_SILENCE) {
      HistoryChain.append(
          sql,
          HistoryChain.about(id, Kind.SILENCE, lastSeen).setSilentUntil(Times.stamp(sql.now())));
    }
  }

  static Optional<FleetDisplay> find(Sql sql, String id) {
    return sql.first(Sql.body(FleetDisplay.parser()), "select body from display where id = ?", id);
  }
}
