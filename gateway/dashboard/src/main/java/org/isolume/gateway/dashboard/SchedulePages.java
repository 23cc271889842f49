package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.dashboard.Field.Option;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DeleteScheduleRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.Schedule;

/** Tests and calibrations that repeat. */
record SchedulePages(Services services) {
  private static final String PATH = "/schedules";
  private static final Schedule BLANK = Schedule.newBuilder().setIntervalDays(30).build();

  void addTo(Routes routes) {
    routes.page(PATH, RequiredRole.VIEWER, this::page);
    routes.post(PATH, RequiredRole.PHYSICIST, this::save, this::page);
    routes.post(PATH + "/{id}/delete", RequiredRole.PHYSICIST, this::delete, this::page);
  }

  static Link forDisplay(String displayId) {
    return new Link("Schedule a test", PATH + "?display=" + Paths.encode(displayId));
  }

  private List<Schedule> all() {
    return services
        .tasks()
        .listSchedules(ListSchedulesRequest.getDefaultInstance())
        .getSchedulesList();
  }

  private Page page(PageRequest visit) {
    List<Schedule> schedules = all();
    Map<String, String> sites = new Choices(services).siteNames();
    Table table =
        Table.of(
            List.of("Schedule", "Displays", "Every", "Next", ""),
            schedules,
            each -> row(visit, each, sites),
            "No schedules.");
    String display = visit.isPosted() ? visit.field("display") : visit.query("display");
    Schedule blank = BLANK.toBuilder().setDisplayId(display).build();
    Schedule edited = Editing.find(schedules, Schedule::getId, Editing.id(visit), blank);
    return new Page(
            Section.SCHEDULES,
            "Schedules",
            "Each gives a task to every display that has a daemon and fits it")
        .add(
            Editing.layOut(
                visit, RequiredRole.PHYSICIST, table, "a schedule", form(visit, edited)));
  }

  private List<Component> row(PageRequest visit, Schedule schedule, Map<String, String> sites) {
    String scope = Labels.joined(sites.getOrDefault(schedule.getSiteId(), ""), schedule.getUse());
    return List.of(
        new Label(schedule.getName(), TaskPages.kind(schedule.getKind())),
        schedule.getDisplayId().isEmpty()
            ? new Label(scope.isEmpty() ? "All" : Labels.capital(scope))
            : Label.link(
                displayName(schedule.getDisplayId()),
                scope,
                Paths.display(schedule.getDisplayId())),
        new Label(Labels.count(schedule.getIntervalDays(), "day")),
        schedule.getPaused()
            ? new Badge(StatusStyle.UNKNOWN, "Paused")
            : visit.when(schedule.getNextAt()),
        Editing.buttons(
            visit,
            RequiredRole.PHYSICIST,
            Editing.link(PATH, schedule.getId()),
            new Button(
                "Delete",
                PATH + "/" + Paths.encode(schedule.getId()) + "/delete",
                "Delete the schedule " + Text.quote(schedule.getName()) + "?")));
  }

  private Inputs form(PageRequest visit, Schedule schedule) {
    Choices choices = new Choices(services);
    List<FleetTask.Kind> kinds =
        List.of(
            FleetTask.Kind.VERIFY,
            FleetTask.Kind.CALIBRATE,
            FleetTask.Kind.DAILY_CHECK,
            FleetTask.Kind.VISUAL_TEST);
    String one = schedule.getDisplayId();
    List<Field> scope =
        one.isEmpty()
            ? List.of(
                choices.site("All sites").value(schedule.getSiteId()),
                Field.select("use", "Use", "All uses", choices.uses()).value(schedule.getUse()))
            : List.of(
                Field.select("display", "Display", List.of(new Option(one, displayName(one))))
                    .value(one));
    Stream<Field> when =
        Stream.of(
            Field.hidden("id", schedule.getId()),
            Field.text("name", "Name").required().value(schedule.getName()),
            Field.select("kind", "Task", Choices.options(kinds, Labels::key, TaskPages::kind))
                .value(Labels.key(schedule.getKind())),
            Field.number("days", "Every (days)")
                .required()
                .value(String.valueOf(schedule.getIntervalDays())),
            Field.of("datetime-local", "next", "Next")
                .hint("Empty means now")
                .value(visit.input(schedule.getNextAt(), true)),
            Field.flag("paused", "Status", "Running", "Paused", schedule.getPaused()));
    return new Inputs(true, PATH, "Save", Stream.concat(when, scope.stream()).toList());
  }

  private String displayName(String id) {
    return services.display(id).getState().getDisplay().getName();
  }

  private Response save(PageRequest visit) {
    Schedule.Builder schedule =
        Editing.find(all(), Schedule::getId, visit.field("id"), BLANK).toBuilder()
            .setName(visit.field("name"))
            .setKind(FormValues.choice(visit.field("kind"), FleetTask.Kind.VERIFY))
            .setIntervalDays(FormValues.whole(visit.field("days"), "The number of days"))
            .setSiteId(visit.field("site"))
            .setUse(visit.field("use"))
            .setDisplayId(visit.field("display"))
            .setPaused(visit.flag("paused"))
            .clearNextAt();
    visit.time("next").ifPresent(schedule::setNextAt);
    services.tasks().saveSchedule(schedule.build());
    return Response.redirect(PATH);
  }

  private Response delete(PageRequest visit) {
    services
        .tasks()
        .deleteSchedule(DeleteScheduleRequest.newBuilder().setScheduleId(visit.id()).build());
    return Response.redirect(PATH);
  }
}
