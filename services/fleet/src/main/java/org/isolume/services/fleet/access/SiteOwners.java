package org.isolume.services.fleet.access;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.ApiToken;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Room;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;

/**
 * Finds the site that a thing is in now, from the field that names it. A site is absent if there is
 * no such thing, and an empty string if the thing is in no site.
 */
final class SiteOwners {
  private static final Map<String, BiFunction<Sql, String, Optional<String>>> BY_FIELD =
      Map.ofEntries(
          Map.entry("site_id", (sql, id) -> Optional.of(id)),
          Map.entry("room_id", SiteOwners::ofRoom),
          Map.entry("workstation_id", SiteOwners::ofWorkstation),
          Map.entry("display_id", SiteOwners::ofDisplay),
          Map.entry("run_id", SiteOwners::ofRun),
          Map.entry("calibration_id", SiteOwners::ofCalibration),
          Map.entry("task_id", (sql, id) -> ofRowsDisplay(sql, "task", id)),
          Map.entry("alert_id", (sql, id) -> ofRowsDisplay(sql, "alert", id)),
          Map.entry("schedule_id", SiteOwners::ofSchedule),
          Map.entry(
              "enrolment_id",
              (sql, id) -> EnrolmentCodes.find(sql, id).map(EnrolmentCode::getSiteId)),
          Map.entry("route_id", SiteOwners::ofRoute),
          Map.entry("token_id", SiteOwners::ofToken));

  /** What the field "id" stands for in each message. */
  private static final Map<Descriptor, String> OWN_ID =
      Map.of(
          Site.getDescriptor(), "site_id",
          Room.getDescriptor(), "room_id",
          FleetWorkstation.getDescriptor(), "workstation_id",
          FleetDisplay.getDescriptor(), "display_id",
          Schedule.getDescriptor(), "schedule_id",
          AlertRoute.getDescriptor(), "route_id",
          ApiToken.getDescriptor(), "token_id",
          RevokeTokenRequest.getDescriptor(), "token_id");

  private SiteOwners() {}

  static boolean holdsIds(FieldDescriptor field) {
    return field.getJavaType() == FieldDescriptor.JavaType.STRING
        && field.getName().matches("id|.*_ids?");
  }

  static boolean knows(FieldDescriptor field) {
    return BY_FIELD.containsKey(kind(field));
  }

  /** A thing of a kind that is not known here is in no site. */
  static Optional<String> of(Sql sql, FieldDescriptor field, String id) {
    return BY_FIELD.getOrDefault(kind(field), (unused, any) -> Optional.of("")).apply(sql, id);
  }

  static Optional<String> ofWorkstation(Sql sql, String id) {
    return column(sql, "room_id", "workstation", id).map(room -> ofRoom(sql, room).orElse(""));
  }

  private static String kind(FieldDescriptor field) {
    return field.getName().equals("id")
        ? OWN_ID.getOrDefault(field.getContainingType(), "")
        : field.getName().replaceFirst("s$", "");
  }

  private static Optional<String> ofRoom(Sql sql, String id) {
    return column(sql, "site_id", "room", id);
  }

  private static Optional<String> ofDisplay(Sql sql, String id) {
    return column(sql, "workstation_id", "display", id)
        .map(workstation -> ofWorkstation(sql, workstation).orElse(""));
  }

  private static Optional<String> ofRowsDisplay(Sql sql, String table, String id) {
    return column(sql, "display_id", table, id).map(display -> ofDisplay(sql, display).orElse(""));
  }

  private static Optional<String> ofRun(Sql sql, String id) {
    return Runs.find(sql, id).map(run -> ofDisplay(sql, run.getDisplayId()).orElse(""));
  }

  private static Optional<String> ofCalibration(Sql sql, String id) {
    return HistoryChain.bySubject(sql, id, HistoryRecord.Kind.CALIBRATION).stream()
        .findFirst()
        .map(record -> ofDisplay(sql, record.getDisplayId()).orElse(""));
  }

  private static Optional<String> ofSchedule(Sql sql, String id) {
    return sql.first(Sql.body(Schedule.parser()), "select body from schedule where id = ?", id)
        .map(
            schedule ->
                schedule.getDisplayId().isEmpty()
                    ? schedule.getSiteId()
                    : ofDisplay(sql, schedule.getDisplayId()).orElse(""));
  }

  private static Optional<String> ofRoute(Sql sql, String id) {
    return sql.first(Sql.body(AlertRoute.parser()), "select body from alert_route where id = ?", id)
        .map(AlertRoute::getSiteId);
  }

  /** A workstation's token is in its site, and a program's in none. */
  private static Optional<String> ofToken(Sql sql, String id) {
    return column(sql, "workstation_id", "api_token", id)
        .map(workstation -> ofWorkstation(sql, workstation).orElse(""));
  }

  private static Optional<String> column(Sql sql, String column, String table, String id) {
    return sql.first(
        row -> Objects.requireNonNullElse(row.getString(1), ""),
        "select " + column + " from " + table + " where id = ?",
        id);
  }
}
