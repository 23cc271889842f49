package org.isolume.services.fleet.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.UUID;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.ScheduleDays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetTask;
import org.isolume.v1.Schedule;
import org.isolume.v1.Site;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchedulesTest {
  private static DatabaseSettings settings;
  private static Database database;

  @BeforeAll
  static void open(@TempDir Path folder) {
    settings = DatabaseSettings.embedded(folder);
    database = Database.open(settings, Clock.systemUTC());
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Oslo, 2025-03-29T02:30+01:00, 2025-03-30T03:30+02:00, 2025-03-31T02:30+02:00",
    "Europe/Oslo, 2025-03-29T03:30+01:00, 2025-03-30T03:30+02:00, 2025-03-31T03:30+02:00",
    "Europe/Oslo, 2025-10-25T02:30+02:00, 2025-10-26T02:30+02:00, 2025-10-27T02:30+01:00",
    "Europe/Oslo, 2025-10-26T02:30+01:00, 2025-10-27T02:30+01:00, 2025-10-28T02:30+01:00",
    "America/Nuuk, 2025-03-28T23:30-02:00, 2025-03-30T00:30-01:00, 2025-03-30T23:30-01:00",
    "Australia/Lord_Howe, 2025-10-04T02:15:07+10:30, 2025-10-05T02:45:07+11:00, 2025-10-06T02:15:07+11:00"
  })
  void theTimeOfDayOutlastsAChangeOfTheClocks(
      String zone, String first, String second, String third) {
    Schedule next = run(save(daily(zone, first)));
    assertThat(next.getNextAt()).isEqualTo(at(second));
    assertThat(run(next).getNextAt()).isEqualTo(at(third));
  }

  @Test
  void aScheduleStoredWithoutItsTimeOfDayKeepsItToo() {
    Schedule old = daily("Europe/Oslo", "2025-03-29T02:30+01:00").build();
    database.change(
        sql ->
            sql.put("schedule", old.getId(), "next_at, body", Times.millis(old.getNextAt()), old));
    assertThat(run(run(old)).getNextAt()).isEqualTo(at("2025-03-31T02:30+02:00"));
  }

  @Test
  void anEditKeepsTheTimeOfDayUnlessItMovesTheOccasion() {
    Schedule skipped = run(save(daily("Europe/Oslo", "2025-03-29T02:30+01:00")));
    Schedule next = run(save(skipped.toBuilder().setName("Renamed").clearTimeOfDay()));
    assertThat(next.getNextAt()).isEqualTo(at("2025-03-31T02:30+02:00"));

    Schedule moved = save(next.toBuilder().setNextAt(at("2025-03-31T06:00+02:00")));
    assertThat(moved.getTimeOfDay()).isEqualTo("06:00");
    assertThat(run(moved).getNextAt()).isEqualTo(at("2025-04-01T06:00+02:00"));
  }

  @ParameterizedTest
  @CsvSource({
    "'mon,Thursday', 0, 2025-03-25, 2025-03-27, 2025-03-31, 2025-04-03",
    "fri - mon, 0, 2025-03-30, 2025-03-30, 2025-03-31, 2025-04-04",
    "'', 31, 2025-02-01, 2025-02-28, 2025-03-31, 2025-04-30",
    "mon, 1, 2025-03-04, 2025-04-07, 2025-05-05, 2025-06-02",
    "mon-fri, 31, 2025-06-01, 2025-06-02, 2025-06-30, 2025-07-31"
  })
  void aScheduleKeepsToItsNamedDays(
      String weekdays, int dayOfMonth, String from, String first, String second, String third) {
    Schedule schedule =
        save(
            daily("Europe/Oslo", inOslo(from))
                .clearIntervalDays()
                .addAllWeekdays(ScheduleDays.parseWeekdays(weekdays, BadInputException::new))
                .setDayOfMonth(dayOfMonth));
    assertThat(schedule.getNextAt()).isEqualTo(at(inOslo(first)));
    schedule = run(schedule);
    assertThat(schedule.getNextAt()).isEqualTo(at(inOslo(second)));
    assertThat(run(schedule).getNextAt()).isEqualTo(at(inOslo(third)));
  }

  @Test
  void daysThatCannotBeKeptAreRefused() {
    Schedule.Builder schedule = daily("UTC", "2025-03-29T02:30Z").setDayOfMonth(32);
    assertThatThrownBy(() -> save(schedule)).hasMessageContaining("Leave one out");
    assertThatThrownBy(() -> save(schedule.clearIntervalDays()))
        .hasMessageContaining("day of the month");
    assertThatThrownBy(() -> ScheduleDays.parseWeekdays("mon,t", BadInputException::new))
        .hasMessageContaining("not a weekday");
  }

  /** Half an hour into a day there, when it is still the day before in UTC. */
  private static String inOslo(String day) {
    return LocalDate.parse(day)
        .atTime(0, 30)
        .atZone(ZoneId.of("Europe/Oslo"))
        .toOffsetDateTime()
        .toString();
  }

  private static Schedule.Builder daily(String zone, String first) {
    String id = UUID.randomUUID().toString();
    Site site = Site.newBuilder().setId(id).setName(id).setTimeZone(zone).build();
    database.change(sql -> sql.put("site", id, "body", site));
    return Schedule.newBuilder()
        .setId(id)
        .setName("Daily")
        .setKind(FleetTask.Kind.VERIFY)
        .setIntervalDays(1)
        .setSiteId(id)
        .setNextAt(at(first));
  }

  private static Schedule save(Schedule.Builder schedule) {
    return database.write(sql -> Schedules.save(sql, schedule.build()));
  }

  /** Runs the schedule at the moment when it is due, and returns it as it is then stored. */
  private static Schedule run(Schedule schedule) {
    Instant due = Instant.ofEpochMilli(Times.millis(schedule.getNextAt()));
    try (Database then = Database.connect(settings, Clock.fixed(due, ZoneOffset.UTC))) {
      Schedules.runDue(then);
    }
    return database.read(Schedules::list).stream()
        .filter(each -> each.getId().equals(schedule.getId()))
        .findFirst()
        .orElseThrow();
  }

  private static Timestamp at(String time) {
    return Times.stamp(OffsetDateTime.parse(time).toInstant().toEpochMilli());
  }
}
