package org.isolume.services.fleet.inventory;

import io.grpc.Status;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListWorkstationsRequest;
import org.isolume.v1.ListWorkstationsResponse;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.isolume.v1.UpdateWorkstationRequest;
import org.isolume.v1.WorkstationInfo;

/** The workstations, and the names by which DICOM knows them. */
public final class Workstations {
  private static final long ONLINE_MILLIS = 120_000;
  private static final int MAX_AE_TITLES = 32;
  private static final Set<String> EDITABLE =
      Set.of("name", "room_id", "ae_titles", "station_name", "retired");

  /** More than a message is ever held up for, since a daemon dials again after 90 seconds. */
  public static final long CLOCK_TOLERANCE_MILLIS = 120_000;

  private static final String AE_TITLE = "AE title";
  private static final String STATION_NAME = "station name";
  private static final String SELECT =
      "select w.body, w.last_seen_at, r.body as room, s.body as site from workstation w"
          + " left join room r on r.id = w.room_id left join site s on s.id = r.site_id";

  private Workstations() {}

  /** Adds a workstation, in no room if the room's ID is empty, and returns its ID. */
  public static String create(Sql sql, String name, String roomId) {
    return save(sql, FleetWorkstation.newBuilder().setName(name).setRoomId(roomId).build()).getId();
  }

  /** Returns a workstation with its room's and site's names; NOT_FOUND when there is none. */
  public static FleetWorkstation get(Sql sql, String id) {
    return sql.first(row -> read(sql, row), SELECT + " where w.id = ?", id)
        .orElseThrow(() -> RequestFields.notFound("workstation", id));
  }

  /** Returns several workstations, by their IDs. */
  public static Map<String, FleetWorkstation> get(Sql sql, Collection<String> ids) {
    return sql.list(row -> read(sql, row), SELECT + " where w.id = any(?)", ids).stream()
        .collect(Collectors.toMap(FleetWorkstation::getId, found -> found));
  }

  /** Looks a workstation up as the request's comment says. */
  public static FleetWorkstation find(Sql sql, GetWorkstationRequest request) {
    if (!request.getWorkstationId().isEmpty()) {
      return get(sql, request.getWorkstationId());
    }
    String names =
        Stream.of(
                request.getAeTitle(),
                request.getStationName(),
                request.getHostName(),
                request.getSerialNumber())
            .filter(name -> !name.isBlank())
            .collect(Collectors.joining(" "));
    if (names.isEmpty()) {
      throw new BadInputException(
          "Name a workstation by its ID, AE title, station name or host name, or by a display's serial number.");
    }
    return owner(sql, AE_TITLE, request.getAeTitle())
        .or(() -> owner(sql, STATION_NAME, request.getStationName()))
        .or(() -> onlyHost(sql, request.getStationName()))
        .or(() -> sole("host name", request.getHostName(), hosts(sql, request.getHostName())))
        .or(
            () ->
                sole(
                    "display's serial number",
                    request.getSerialNumber(),
                    Displays.withSerialNumber(sql, request.getSerialNumber()).stream()
                        .filter(display -> !display.getRetired())
                        .map(FleetDisplay::getWorkstationId)
                        .distinct()
                        .toList()))
        .map(id -> get(sql, id))
        .orElseThrow(() -> RequestFields.notFound("workstation known as", names));
  }

  /** Stores what a daemon reports about its own machine. */
  public static void describe(Sql sql, String id, WorkstationInfo info) {
    FleetWorkstation before =
        locked(sql, id).orElseThrow(() -> RequestFields.notFound("workstation", id));
    FleetWorkstation after =
        before.toBuilder()
            .setHostName(RequestFields.tidy(info.getHostName()))
            .setOperatingSystem(RequestFields.tidy(info.getOperatingSystem()))
            .setSoftwareVersion(RequestFields.tidy(info.getSoftwareVersion()))
            .build();
    if (!after.equals(before)) {
      store(sql, after);
    }
  }

  /**
   * Increments the workstation's generation, so that the replica with its daemon's stream pushes
   * the change.
   */
  public static void incrementGeneration(Sql sql, String id) {
    sql.update(
        "update workstation set notice = notice + 1, noticed_at = ? where id = ?", sql.now(), id);
  }

  /** The time zone of a workstation's site; UTC if it has none, or the ID is empty. */
  public static ZoneId zone(Sql sql, String id) {
    String siteId = id.isEmpty() ? "" : get(sql, id).getSiteId();
    return siteId.isEmpty() ? ZoneOffset.UTC : Places.zone(Places.site(sql, siteId));
  }

  public static boolean isClockWrong(long offset) {
    return Math.abs(offset) > CLOCK_TOLERANCE_MILLIS;
  }

  /** Stores the server's clock less the daemon's, if it has changed by enough to show. */
  public static void recordClock(Sql sql, String id, long offset) {
    long known = sql.number("select clock_offset from workstation where id = ?", id);
    if (isClockWrong(offset) != isClockWrong(known)
        || (isClockWrong(offset) && Math.abs(offset - known) > CLOCK_TOLERANCE_MILLIS / 2)) {
      sql.update("update workstation set clock_offset = ? where id = ?", offset, id);
      Staleness.ofWorkstation(sql, id);
    }
  }

  static FleetWorkstation update(Sql sql, UpdateWorkstationRequest request) {
    FleetWorkstation.Builder wanted =
        locked(sql, request.getWorkstationId())
            .orElseThrow(() -> RequestFields.notFound("workstation", request.getWorkstationId()))
            .toBuilder();
    Edits.requireVersion("workstation", request, wanted.getVersion());
    Edits.patch(wanted, request.getWorkstation(), request.getUpdateMask(), EDITABLE);
    return save(sql, wanted.build());
  }

  static FleetWorkstation save(Sql sql, FleetWorkstation given) {
    String id = RequestFields.idOrNew(given.getId());
    if (given.getAeTitlesCount() > MAX_AE_TITLES) {
      throw new BadInputException("A workstation has at most " + MAX_AE_TITLES + " AE titles.");
    }
    FleetWorkstation before = locked(sql, id).orElse(FleetWorkstation.getDefaultInstance());
    Edits.requireVersion("workstation", given, before.getVersion());
    FleetWorkstation after =
        before.toBuilder()
            .setId(id)
            .setName(RequestFields.name("The workstation's name", given.getName()))
            .setRoomId(
                given.getRoomId().isEmpty() ? "" : Places.room(sql, given.getRoomId()).getId())
            .clearAeTitles()
            .addAllAeTitles(
                given.getAeTitlesList().stream().map(Workstations::aeTitle).distinct().toList())
            .setStationName(RequestFields.line("The station name", given.getStationName()))
            .setRetired(given.getRetired())
            .build();
    if (!before.getMergedInto().isEmpty() && !after.getRetired()) {
      throw RequestFields.cannot(
          "It has been merged into the workstation "
              + before.getMergedInto()
              + ". Undo that to use it again.");
    }
    if (!after.equals(before)) {
      if (after.getRetired() && !before.getRetired()) {
        Displays.on(sql, id)
            .forEach(
                display -> Displays.change(sql, display.getId(), edit -> edit.setRetired(true)));
      }
      replace(sql, after);
    }
    return get(sql, id);
  }

  /** Stores the next version of a workstation, with its DICOM names. */
  static void replace(Sql sql, FleetWorkstation after) {
    String id = after.getId();
    store(
        sql,
        after.toBuilder()
            .setVersion(locked(sql, id).map(FleetWorkstation::getVersion).orElse(0L) + 1)
            .build());
    sql.update("delete from dicom_name where workstation_id = ?", id);
    if (!after.getRetired()) {
      after.getAeTitlesList().forEach(title -> claim(sql, id, AE_TITLE, title));
      claim(sql, id, STATION_NAME, after.getStationName());
    }
    incrementGeneration(sql, id);
  }

  static ListWorkstationsResponse list(Sql sql, ListWorkstationsRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    Where where =
        SiteRights.limitSites(new Where(), "r.site_id")
            .containsWords("w.search_text", request.getQuery())
            .equalIfGiven("r.site_id", request.getSiteId())
            .equalIfGiven("w.room_id", request.getRoomId())
            .andIf(!request.getIncludeRetired(), "not w.retired");
    List<FleetWorkstation> rows =
        sql.list(
            row -> read(sql, row),
            SELECT + where.clause() + " order by w.search_text, w.id" + page.clause(),
            where.values());
    return ListWorkstationsResponse.newBuilder()
        .addAllWorkstations(page.items(rows))
        .setNextPageToken(page.nextToken(rows))
        .build();
  }

  static Optional<FleetWorkstation> locked(Sql sql, String id) {
    return sql.first(
        Sql.body(FleetWorkstation.parser()),
        "select body from workstation where id = ? for update",
        id);
  }

  private static void store(Sql sql, FleetWorkstation workstation) {
    String room = locked(sql, workstation.getId()).map(FleetWorkstation::getRoomId).orElse("");
    WorkstationMoves.note(
        sql,
        room,
        HistoryChain.append(
            sql,
            HistoryChain.aboutFleet(sql, HistoryRecord.Kind.WORKSTATION)
                .setWorkstation(workstation)));
    sql.put(
        "workstation",
        workstation.getId(),
        "room_id, host_name, short_host, search_text, retired, body",
        workstation.getRoomId().isEmpty() ? null : workstation.getRoomId(),
        folded(workstation.getHostName()),
        shortHost(workstation.getHostName()),
        folded(workstation.getName() + " " + workstation.getHostName()),
        workstation.getRetired(),
        workstation);
    Staleness.ofWorkstation(sql, workstation.getId());
  }

  private static void claim(Sql sql, String id, String kind, String name) {
    Optional<String> owner = owner(sql, kind, name);
    if (owner.isPresent() && !owner.get().equals(id)) {
      FleetWorkstation other = get(sql, owner.get());
      throw Status.ALREADY_EXISTS
          .withDescription(
              "The "
                  + kind
                  + " "
                  + Text.quote(name)
                  + (SiteRights.allows(other.getSiteId())
                      ? " belongs to the workstation " + Text.quote(other.getName()) + "."
                      : " belongs to a workstation of another site."))
          .asRuntimeException();
    }
    if (owner.isEmpty() && !name.isEmpty()) {
      sql.update(
          "insert into dicom_name (kind, name, workstation_id) values (?, ?, ?)",
          kind,
          folded(name),
          id);
    }
  }

  private static Optional<String> owner(Sql sql, String kind, String name) {
    return sql.first(
        row -> row.getString(1),
        "select workstation_id from dicom_name where kind = ? and name = ?",
        kind,
        folded(name));
  }

  /** A host name that two workstations share names neither. */
  private static Optional<String> onlyHost(Sql sql, String name) {
    List<String> ids = hosts(sql, name);
    return ids.size() == 1 ? Optional.of(ids.get(0)) : Optional.empty();
  }

  /** The workstations of a host name. A name without a domain matches the same name in any. */
  static List<String> hosts(Sql sql, String name) {
    String host = folded(name);
    Map<String, String> named = new TreeMap<>();
    if (!host.isEmpty()) {
      sql.each(
          row -> named.put(row.getString(1), row.getString(2)),
          "select id, host_name from workstation where short_host = ? and not retired",
          shortHost(host));
    }
    // Where a whole name is asked for, the workstation that has it all is the one that is meant.
    boolean whole = host.contains(".") && named.containsValue(host);
    return named.entrySet().stream()
        .filter(
            other -> whole ? other.getValue().equals(host) : areSameHost(host, other.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether two host names are the same, where one may lack its domain. */
  static boolean areSameHost(String one, String other) {
    return !one.isBlank()
        && (folded(one).equals(folded(other))
            || shortHost(one).equals(folded(other))
            || shortHost(other).equals(folded(one)));
  }

  static String shortHost(String name) {
    return folded(name).replaceFirst("\\..*", "");
  }

  /** An empty ID is that of a display on no workstation, which may be the one that is meant. */
  private static Optional<String> sole(String kind, String name, List<String> ids) {
    if (ids.size() > 1) {
      throw RequestFields.cannot(
          "The %s %s is in use in %s places, so it names no workstation."
              .formatted(kind, Text.quote(name), ids.size()));
    }
    return ids.stream().filter(id -> !id.isEmpty()).findFirst();
  }

  private static String aeTitle(String given) {
    if (!given.strip().matches("[ -\\[\\]-~]{1,16}")) {
      throw new BadInputException(
          Text.quote(given) + " is not an AE title: 1 to 16 ASCII characters, with no backslash.");
    }
    return given.strip();
  }

  private static String folded(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  private static FleetWorkstation read(Sql sql, ResultSet row) throws SQLException {
    FleetWorkstation.Builder workstation =
        Sql.parse(FleetWorkstation.parser(), row.getBytes("body")).toBuilder();
    long lastSeen = row.getLong("last_seen_at");
    if (lastSeen > 0) {
      workstation
          .setLastSeenAt(Times.stamp(lastSeen))
          .setOnline(sql.now() - lastSeen < ONLINE_MILLIS);
    }
    if (!workstation.getRoomId().isEmpty()) {
      Site site = Sql.parse(Site.parser(), row.getBytes("site"));
      workstation
          .setRoomName(Sql.parse(Room.parser(), row.getBytes("room")).getName())
          .setSiteId(site.getId())
          .setSiteName(site.getName());
    }
    return workstation.build();
  }
}
