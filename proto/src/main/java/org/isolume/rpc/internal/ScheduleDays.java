package org.isolume.rpc.internal;

import com.google.common.base.Splitter;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.v1.Schedule.Weekday;
import org.isolume.v1.ScheduleOrBuilder;

/** The days on which a schedule runs: how they are typed, shown and counted. */
public final class ScheduleDays {
  private static final int SHORTEST_NAME = 2;

  private ScheduleDays() {}

  /**
   * Reads names and ranges of weekdays, such as "Mon, Thu" or "monday-friday".
   *
   * @param refusal makes what is thrown for a wrong name, from its message
   */
  public static List<Weekday> parseWeekdays(
      String text, Function<String, RuntimeException> refusal) {
    Set<Weekday> days = EnumSet.noneOf(Weekday.class);
    for (String part :
        Splitter.onPattern("[,;\\s]+").omitEmptyStrings().split(text.replaceAll(" ?[-–] ?", "-"))) {
      List<String> ends = Splitter.on('-').limit(2).splitToList(part);
      DayOfWeek last = weekday(ends.get(ends.size() - 1), refusal);
      for (DayOfWeek day = weekday(ends.get(0), refusal); day != last; day = day.plus(1)) {
        days.add(Weekday.valueOf(day.name()));
      }
      days.add(Weekday.valueOf(last.name()));
    }
    return List.copyOf(days);
  }

  /** Such as "Mon, Thu". */
  public static String weekdays(ScheduleOrBuilder schedule) {
    return schedule.getWeekdaysList().stream()
        .map(day -> day.name().charAt(0) + day.name().substring(1, 3).toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(", "));
  }

  /** What follows the word "every", such as "30 days" or "month, on day 15". */
  public static String describe(ScheduleOrBuilder schedule) {
    int day = schedule.getDayOfMonth();
    if (!namesDays(schedule)) {
      return schedule.getIntervalDays() + (schedule.getIntervalDays() == 1 ? " day" : " days");
    }
    if (day == 0) {
      return weekdays(schedule);
    }
    return schedule.getWeekdaysCount() == 0
        ? "month, on day " + day
        : "month, on the first " + weekdays(schedule).replace(",", " or") + " from day " + day;
  }

  /** Whether it has weekdays or a day of the month, in place of an interval. */
  public static boolean namesDays(ScheduleOrBuilder schedule) {
    return schedule.getWeekdaysCount() > 0 || schedule.getDayOfMonth() != 0;
  }

  /** The day of the occasion that follows the one on a given day. */
  public static LocalDate after(ScheduleOrBuilder schedule, LocalDate day) {
    return namesDays(schedule)
        ? firstFrom(schedule, day.plusDays(1))
        : day.plusDays(schedule.getIntervalDays());
  }

  /**
   * The first day, from a given one on, that the schedule's weekdays and day of the month allow.
   */
  public static LocalDate firstFrom(ScheduleOrBuilder schedule, LocalDate day) {
    if (schedule.getDayOfMonth() == 0) {
      return firstWeekdayFrom(schedule, day);
    }
    // A weekday can carry the last month's occasion into this one.
    return Stream.iterate(day.minusMonths(1), month -> month.plusMonths(1))
        .map(
            month ->
                month.withDayOfMonth(Math.min(schedule.getDayOfMonth(), month.lengthOfMonth())))
        .map(named -> firstWeekdayFrom(schedule, named))
        .filter(occasion -> !occasion.isBefore(day))
        .findFirst()
        .orElseThrow();
  }

  private static LocalDate firstWeekdayFrom(ScheduleOrBuilder schedule, LocalDate day) {
    return day.datesUntil(day.plusWeeks(1))
        .filter(each -> schedule.getWeekdaysValueList().contains(each.getDayOfWeek().getValue()))
        .findFirst()
        .orElse(day);
  }

  private static DayOfWeek weekday(String name, Function<String, RuntimeException> refusal) {
    return Stream.of(DayOfWeek.values())
        .filter(
            day ->
                name.length() >= SHORTEST_NAME
                    && day.name().startsWith(name.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(
            () ->
                refusal.apply(
                    "\"" + name + "\" is not a weekday. Write them as Mon,Thu or Mon-Fri."));
  }
}
