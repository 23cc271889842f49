package org.isolume.cli.fleet;

import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.report.Block;
import org.isolume.rpc.internal.ScheduleDays;
import org.isolume.v1.DeleteScheduleRequest;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.Schedule;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet schedule}. */
@Command(
    name = "schedule",
    description = "Have tasks given to daemons at intervals, or on certain days.")
final class ScheduleCommand {
  @Command(
      name = "add",
      description = "Add a schedule, for every display with a daemon unless flags narrow it.")
  int add(
      @Parameters(paramLabel = "NAME", description = "Shown to the person at the screen.")
          String name,
      @Option(
              names = "--task",
              paramLabel = "KIND",
              defaultValue = "verify",
              description = TaskCommand.KINDS + " Default: verify.")
          String kind,
      @Option(
              names = "--days",
              paramLabel = "N",
              defaultValue = "0",
              description = "Days between occasions.")
          int days,
      @Option(
              names = "--weekdays",
              paramLabel = "DAYS",
              defaultValue = "",
              description = "In place of --days: such as mon,thu or mon-fri.")
          String weekdays,
      @Option(
              names = "--day-of-month",
              paramLabel = "N",
              defaultValue = "0",
              description =
                  "In place of --days: 1 to 31. With --weekdays, the first of them from that day on.")
          int dayOfMonth,
      @Option(
              names = "--first",
              paramLabel = "TIME",
              description = Moments.FORMS + " (default now).")
          Optional<String> first,
      @Option(
              names = "--site",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Only at this site.")
          String site,
      @Option(
              names = "--use",
              paramLabel = "USE",
              defaultValue = "",
              description = "Only displays of this use.")
          String use,
      @Option(
              names = "--display",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Only this display.")
          String display,
      @Mixin FleetCall call) {
    Schedule.Builder schedule =
        Schedule.newBuilder()
            .setName(name)
            .setKind(TaskCommand.kind(kind))
            .setIntervalDays(days)
            .addAllWeekdays(ScheduleDays.parseWeekdays(weekdays, BadInputException::new))
            .setDayOfMonth(dayOfMonth)
            .setUse(use);
    if (days == 0 && !ScheduleDays.namesDays(schedule)) {
      throw new BadInputException("Say when, with --days, --weekdays or --day-of-month.");
    }
    first.map(Moments::parse).ifPresent(schedule::setNextAt);
    return call.run(
        client ->
            client
                .tasks()
                .saveSchedule(
                    schedule
                        .setSiteId(client.siteId(site))
                        .setDisplayId(client.displayId(display))
                        .build()),
        saved -> table(List.of(saved)));
  }

  @Command(name = "list", description = "List the schedules.")
  int list(@Mixin FleetCall call) {
    return call.run(
        client -> client.tasks().listSchedules(ListSchedulesRequest.getDefaultInstance()),
        reply -> table(reply.getSchedulesList()));
  }

  @Command(name = "remove", description = "Remove a schedule. Its tasks stay.")
  int remove(
      @Parameters(paramLabel = "ID", description = "From 'isolume fleet schedule list'.") String id,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .tasks()
                .deleteSchedule(DeleteScheduleRequest.newBuilder().setScheduleId(id).build()),
        reply -> "Removed.");
  }

  private static String table(List<Schedule> schedules) {
    return Wording.table(
        schedules,
        each ->
            Block.Row.of(
                each.getName(),
                Wording.word(each.getKind()),
                ScheduleDays.describe(each),
                each.getPaused() ? "paused" : Wording.minute(each.getNextAt()),
                each.getId()),
        "Schedule",
        "Task",
        "Every",
        "Next",
        "ID");
  }
}
