package org.isolume.services.fleet.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.ListEnrolmentsResponse;
import org.isolume.v1.Room;
import org.isolume.v1.Site;

/** The stored enrolment codes, each limited by count, time and place. */
final class EnrolmentCodes {
  private static final int DEFAULT_HOURS = 24;
  private static final int MAX_HOURS = 720;
  private static final int MAX_USES = 100_000;

  private static final String SELECT =
      "select c.*, r.body as room, s.body as site,"
          + " (select count(*) from enrolment_use u where u.code_hash = c.secret_hash) as used"
          + " from enrolment_code c left join workstation w on w.id = c.workstation_id"
          + " left join room r on r.id = coalesce(c.room_id, w.room_id)"
          + " left join site s on s.id = r.site_id";

  private EnrolmentCodes() {}

  static EnrolmentCode create(Sql sql, CreateEnrolmentRequest request) {
    RequestFields.range("A code's hours", request.getValidHours(), 0, MAX_HOURS);
    RequestFields.range("A code's uses", request.getUses(), 0, MAX_USES);
    String workstation = request.getWorkstationId();
    if (!workstation.isEmpty()) {
      if (!request.getRoomId().isEmpty() || !request.getSiteId().isEmpty()) {
        throw new BadInputException("A known workstation keeps its room: give one or the other.");
      }
      if (request.getUses() > 1) {
        throw new BadInputException("A code for a known workstation has one use.");
      }
      Workstations.get(sql, workstation);
    }
    String room = room(sql, request);
    String id = Secrets.signs(12);
    String code = Secrets.code();
    int uses = Math.max(1, request.getUses());
    int hours = request.getValidHours() == 0 ? DEFAULT_HOURS : request.getValidHours();
    sql.update(
        "insert into enrolment_code (id, secret_hash, room_id, workstation_id, created_by,"
            + " expires_at, max_uses) values (?, ?, ?, ?, ?, ?, ?)",
        id,
        Secrets.hashOfCode(code),
        room.isEmpty() ? null : room,
        workstation.isEmpty() ? null : workstation,
        RequestFields.tidy(Callers.current().getName()),
        sql.now() + hours * Times.HOUR,
        uses);
    Audit.done(
        sql,
        "Access/CreateEnrolment",
        "enrolment_id="
            + id
            + " uses="
            + uses
            + (room.isEmpty() ? "" : " room_id=" + room)
            + (workstation.isEmpty() ? "" : " workstation_id=" + workstation));
    return get(sql, id).toBuilder().setCode(code).build();
  }

  static ListEnrolmentsResponse list(Sql sql) {
    List<EnrolmentCode> all =
        sql.list(
            EnrolmentCodes::read,
            SELECT + " where c.expires_at > ? order by c.expires_at desc, c.id",
            sql.now());
    return ListEnrolmentsResponse.newBuilder()
        .addAllEnrolments(all.stream().filter(code -> SiteRights.allows(code.getSiteId())).toList())
        .build();
  }

  static EnrolmentCode revoke(Sql sql, String id) {
    sql.update(
        "update enrolment_code set revoked_at = ? where id = ? and revoked_at is null",
        sql.now(),
        id);
    EnrolmentCode code = get(sql, id);
    Audit.done(sql, "Access/RevokeEnrolment", "enrolment_id=" + id + " used=" + code.getUsed());
    return code;
  }

  /**
   * Locks an unexpired code until the transaction ends. Its uses are counted by a second statement,
   * which sees those of whoever held the lock before.
   */
  static Optional<EnrolmentCode> lock(Sql sql, String hash) {
    return sql.first(
            row -> row.getString(1),
            "select id from enrolment_code where secret_hash = ? and expires_at > ? for update",
            hash,
            sql.now())
        .map(id -> get(sql, id));
  }

  static Optional<EnrolmentCode> find(Sql sql, String id) {
    return sql.first(EnrolmentCodes::read, SELECT + " where c.id = ?", id);
  }

  static void dropExpired(Sql sql) {
    sql.update("delete from enrolment_code where expires_at <= ?", sql.now());
  }

  private static EnrolmentCode get(Sql sql, String id) {
    return find(sql, id).orElseThrow(() -> RequestFields.notFound("enrolment code with ID", id));
  }

  private static String room(Sql sql, CreateEnrolmentRequest request) {
    String site = request.getSiteId();
    if (request.getRoomId().isEmpty()) {
      return site.isEmpty() ? "" : Places.roomNamed(sql, site, Places.ARRIVALS).getId();
    }
    Room room = Places.room(sql, request.getRoomId());
    if (!site.isEmpty() && !site.equals(room.getSiteId())) {
      throw new BadInputException(
          "The room %s is not in the site %s."
              .formatted(Text.quote(room.getName()), Text.quote(Places.site(sql, site).getName())));
    }
    return room.getId();
  }

  private static EnrolmentCode read(ResultSet row) throws SQLException {
    EnrolmentCode.Builder code =
        EnrolmentCode.newBuilder()
            .setId(row.getString("id"))
            .setUses(row.getInt("max_uses"))
            .setUsed(row.getInt("used"))
            .setCreatedBy(row.getString("created_by"))
            .setExpireTime(Times.stamp(row.getLong("expires_at")));
    Optional.ofNullable(row.getString("workstation_id")).ifPresent(code::setWorkstationId);
    Optional.ofNullable(row.getObject("revoked_at", Long.class))
        .map(Times::stamp)
        .ifPresent(code::setRevokeTime);
    byte[] placed = row.getBytes("room");
    if (placed != null) {
      Room room = Sql.parse(Room.parser(), placed);
      code.setRoomId(room.getId())
          .setRoomName(room.getName())
          .setSiteId(room.getSiteId())
          .setSiteName(Sql.parse(Site.parser(), row.getBytes("site")).getName());
    }
    return code.build();
  }
}
