package org.isolume.services.fleet.tasks;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.ScheduleDays;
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

/**
 * The repository of schedules, and the job that creates their tasks.
 *
 * <p>One transaction locks a schedule's row, creates the tasks and advances {@code next_at}, so
 * each occasion runs once however many replicas there are. Occasions are counted in local time.
 */
public final class Schedules {
  private static final Sql.Mapper<Schedule> SCHEDULE = Sql.body(Schedule.parser());

  private Schedules() {}

  /** Runs the schedules that are due. Any number of replicas may do this at once. */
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
    checkDays(given);
    if (!given.getSiteId().isEmpty()) {
      Places.site(sql, given.getSiteId());
    }
    if (!given.getDisplayId().isEmpty()) {
      Displays.get(sql, given.getDisplayId());
    }
    if (!given.getUse().isEmpty()) {
      UsePolicies.at(sql, given.getUse(), sql.now());
    }
    Schedule.Builder schedule =
        given.toBuilder()
            .setId(RequestFields.idOrNew(given.getId()))
            .setName(RequestFields.name("The schedule's name", given.getName()))
            .setNextAt(Times.stamp(given.hasNextAt() ? Times.millis(given.getNextAt()) : sql.now()))
            .clearTimeOfDay();
    // An edit that leaves the next occasion alone keeps the time of day. Forms drop the seconds.
    sql.first(SCHEDULE, "select body from schedule where id = ? for update", schedule.getId())
        .filter(
            stored ->
                stored.getNextAt().getSeconds() / 60 == schedule.getNextAt().getSeconds() / 60)
        .ifPresent(stored -> schedule.setTimeOfDay(stored.getTimeOfDay()));
    ZoneId zone = zone(sql, given);
    LocalDateTime occasion = localOccasion(schedule.build(), zone);
    LocalDate first = ScheduleDays.firstFrom(schedule, occasion.toLocalDate());
    if (!first.equals(occasion.toLocalDate())) {
      schedule.setNextAt(Times.stamp(occasion.with(first).atZone(zone).toInstant().toEpochMilli()));
    }
    return store(sql, schedule.setTimeOfDay(timeOfDay(occasion)).build());
  }

  static List<Schedule> list(Sql sql) {
    return sql.list(SCHEDULE, "select body from schedule order by next_at, id");
  }

  static void delete(Sql sql, String id) {
    if (sql.update("delete from schedule where id = ?", id) == 0) {
      throw RequestFields.notFound("schedule", id);
    }
  }

  private static void checkDays(Schedule schedule) {
    if (!ScheduleDays.namesDays(schedule)) {
      RequestFields.range("The days between occasions", schedule.getIntervalDays(), 1, 3660);
      return;
    }
    if (schedule.getIntervalDays() != 0) {
      throw new BadInputException(
          "A schedule has an interval, or else weekdays or a day of the month. Leave one out.");
    }
    if (schedule.getDayOfMonth() != 0) {
      RequestFields.range("The day of the month", schedule.getDayOfMonth(), 1, 31);
    }
    RequestFields.range("The number of weekdays", schedule.getWeekdaysCount(), 0, 7);
    schedule
        .getWeekdaysValueList()
        .forEach(day -> RequestFields.range("A weekday's number", day, 1, 7));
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
    ZoneId zone = zone(sql, schedule);
    LocalDateTime occasion = localOccasion(schedule, zone);
    while (occasion.atZone(zone).toInstant().toEpochMilli()
        <= Math.max(sql.now(), Times.millis(schedule.getNextAt()))) {
      occasion = occasion.with(ScheduleDays.after(schedule, occasion.toLocalDate()));
    }
    store(
        sql,
        schedule.toBuilder()
            .setNextAt(Times.stamp(occasion.atZone(zone).toInstant().toEpochMilli()))
            .setTimeOfDay(timeOfDay(occasion))
            .build());
  }

  /**
   * The local date and time that {@code next_at} stands for: 02:30 where a skipped hour made it
   * 03:30. A stored time of day that does not lead to {@code next_at} is ignored, since the
   * occasion or the time zone has been changed.
   */
  private static LocalDateTime localOccasion(Schedule schedule, ZoneId zone) {
    LocalDateTime actual =
        LocalDateTime.ofInstant(Instant.ofEpochMilli(Times.millis(schedule.getNextAt())), zone);
    if (schedule.getTimeOfDay().isEmpty()) {
      return actual;
    }
    LocalTime time = LocalTime.parse(schedule.getTimeOfDay());
    LocalDateTime sameDay = actual.withHour(time.getHour()).withMinute(time.getMinute());
    // In Greenland the skipped hour is the last of its day.
    return Stream.of(sameDay, sameDay.minusDays(1))
        .filter(intended -> intended.atZone(zone).toLocalDateTime().equals(actual))
        .findFirst()
        .orElse(actual);
  }

  private static String timeOfDay(LocalDateTime occasion) {
    return occasion.toLocalTime().truncatedTo(ChronoUnit.MINUTES).toString();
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
