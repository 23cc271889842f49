package org.isolume.services.fleet.tasks;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.Schedule;

/** Turns schedules into tasks. One transaction makes the tasks and moves the schedule on. */
public final class Schedules {
  private static final Sql.Mapper<Schedule> SCHEDULE = Sql.body(Schedule.parser());

  private Schedules() {}

  /** Any number of replicas may do this at once. */
  public static void runDue(Database database) {
    for (String id :
        database.read(sql -> sql.texts("select id from schedule where next_at <= ?", sql.now()))) {
      database.change(
          sql ->
              // A replica that waited for the lock finds it no longer due.
              sql.first(SCHEDULE, "select body from schedule where id = ? for update", id)
                  .filter(
                      schedule ->
                          !schedule.getPaused() && Times.millis(schedule.getNextAt()) <= sql.now())
                  .ifPresent(schedule -> run(sql, schedule)));
    }
  }

  static Schedule save(Sql sql, Schedule given) {
    TaskRepository.checkKind(given.getKind());
    RequestFields.range("The days between occasions", given.getIntervalDays(), 1, 3660);
    if (!given.getSiteId().isEmpty()) {
      Places.site(sql, given.getSiteId());
    }
    if (!given.getDisplayId().isEmpty()) {
      Displays.get(sql, given.getDisplayId());
    }
    if (!given.getUse().isEmpty()) {
      UsePolicies.at(sql, given.getUse(), sql.now());
    }
    return store(
        sql,
        given.toBuilder()
            .setId(RequestFields.idOrNew(given.getId()))
            .setName(RequestFields.name("The schedule's name", given.getName()))
            .setNextAt(Times.stamp(given.hasNextAt() ? Times.millis(given.getNextAt()) : sql.now()))
            .build());
  }

  static List<Schedule> list(Sql sql) {
    return sql.list(SCHEDULE, "select body from schedule order by next_at, id");
  }

  static void delete(Sql sql, String id) {
    if (sql.update("delete from schedule where id = ?", id) == 0) {
      throw RequestFields.notFound("schedule", id);
    }
  }

  private static void run(Sql sql, Schedule schedule) {
    Where where =
        new Where()
            .and("d.last_seen_at is not null")
            .equalIfGiven("d.id", schedule.getDisplayId())
            .equalIfGiven("d.use_name", schedule.getUse())
            .equalIfGiven("r.site_id", schedule.getSiteId());
    CreateTaskRequest.Builder request =
        CreateTaskRequest.newBuilder().setKind(schedule.getKind()).setReason(schedule.getName());
    if (schedule.hasSettings()) {
      request.setSettings(schedule.getSettings());
    }
    for (FleetDisplay display :
        sql.list(
            Sql.body(FleetDisplay.parser()),
            "select d.body from display d join workstation w on w.id = d.workstation_id left join room r on r.id = w.room_id"
                + where.clause()
                + " order by w.id",
            where.values())) {
      if (!display.getRetired() && !display.getKey().isEmpty()) {
        TaskRepository.create(sql, request.setDisplayId(display.getId()).build(), schedule.getId());
      }
    }
    ZonedDateTime first =
        Instant.ofEpochMilli(Times.millis(schedule.getNextAt())).atZone(zone(sql, schedule));
    long days = 0;
    while (first.plusDays(days).toInstant().toEpochMilli() <= sql.now()) {
      days += schedule.getIntervalDays();
    }
    store(
        sql,
        schedule.toBuilder()
            .setNextAt(Times.stamp(first.plusDays(days).toInstant().toEpochMilli()))
            .build());
  }

  private static ZoneId zone(Sql sql, Schedule schedule) {
    String siteId = schedule.getSiteId();
    if (siteId.isEmpty() && !schedule.getDisplayId().isEmpty()) {
      String workstationId = Displays.get(sql, schedule.getDisplayId()).getWorkstationId();
      siteId = workstationId.isEmpty() ? "" : Workstations.get(sql, workstationId).getSiteId();
    }
    return siteId.isEmpty() ? ZoneOffset.UTC : Places.zone(Places.site(sql, siteId));
  }

  private static Schedule store(Sql sql, Schedule schedule) {
    sql.put(
        "schedule",
        schedule.getId(),
        "next_at, body",
        schedule.getPaused() ? null : Times.millis(schedule.getNextAt()),
        schedule);
    return schedule;
  }
}
