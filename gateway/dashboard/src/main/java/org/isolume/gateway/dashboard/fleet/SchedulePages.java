package org.isolume.gateway.dashboard.fleet;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DeleteScheduleRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.Schedule;

/** Tests and calibrations that repeat. */
public record SchedulePages(Services services) {
  private static final String PATH = "/schedules";
  private static final Schedule BLANK = Schedule.newBuilder().setIntervalDays(30).build();

  public void addTo(Routes routes) {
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

  private Page page(PageRequest request) {
    List<Schedule> schedules = all();
    Map<String, String> sites = new SelectOptions(services).siteNames();
    Table table =
        Table.of(
            List.of("Schedule", "Displays", "Every", "Next", ""),
            schedules,
            each -> row(request, each, sites),
            "No schedules.");
    String display = request.isPosted() ? request.field("display") : request.query("display");
    Schedule blank = BLANK.toBuilder().setDisplayId(display).build();
    Schedule edited = ListEditor.find(schedules, Schedule::getId, ListEditor.id(request), blank);
    return new Page(
            Section.SCHEDULES,
            "Schedules",
            "Each gives a task to every display that has a daemon and fits it")
        .add(
            ListEditor.layout(
                request, RequiredRole.PHYSICIST, table, "a schedule", form(request, edited)));
  }

  private List<Component> row(PageRequest request, Schedule schedule, Map<String, String> sites) {
    String scope = Labels.joined(sites.getOrDefault(schedule.getSiteId(), ""), schedule.getUse());
    return List.of(
        new Label(schedule.getName(), TaskPages.kind(schedule.getKind())),
        schedule.getDisplayId().isEmpty()
            ? new Label(scope.isEmpty() ? "All" : Labels.capitalize(scope))
            : Label.link(
                displayName(schedule.getDisplayId()),
                scope,
                Paths.display(schedule.getDisplayId())),
        new Label(Labels.count(schedule.getIntervalDays(), "day")),
        schedule.getPaused()
            ? new Badge(StatusStyle.UNKNOWN, "Paused")
            : request.timeCell(schedule.getNextAt()),
        ListEditor.buttons(
            request,
            RequiredRole.PHYSICIST,
            ListEditor.link(PATH, schedule.getId()),
            new Button(
                "Delete",
                PATH + "/" + Paths.encode(schedule.getId()) + "/delete",
                "Delete the schedule " + Text.quote(schedule.getName()) + "?")));
  }

  private HtmlForm form(PageRequest request, Schedule schedule) {
    SelectOptions choices = new SelectOptions(services);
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
            Field.select("kind", "Task", SelectOptions.options(kinds, Labels::key, TaskPages::kind))
                .value(Labels.key(schedule.getKind())),
            Field.number("days", "Every (days)")
                .required()
                .value(String.valueOf(schedule.getIntervalDays())),
            Field.of("datetime-local", "next", "Next")
                .hint("Empty means now")
                .value(request.inputValue(schedule.getNextAt(), true)),
            Field.flag("paused", "Status", "Running", "Paused", schedule.getPaused()));
    return new HtmlForm(true, PATH, "Save", Stream.concat(when, scope.stream()).toList());
  }

  private String displayName(String id) {
    return services.display(id).getState().getDisplay().getName();
  }

  private Response save(PageRequest request) {
    Schedule.Builder schedule =
        ListEditor.find(all(), Schedule::getId, request.field("id"), BLANK).toBuilder()
            .setName(request.field("name"))
            .setKind(FormValues.choice(request.field("kind"), FleetTask.Kind.VERIFY))
            .setIntervalDays(FormValues.wholeNumber(request.field("days"), "The number of days"))
            .setSiteId(request.field("site"))
            .setUse(request.field("use"))
            .setDisplayId(request.field("display"))
            .setPaused(request.flag("paused"))
            .clearNextAt();
    request.time("next").ifPresent(schedule::setNextAt);
    services.tasks().saveSchedule(schedule.build());
    return Response.redirect(PATH);
  }

  private Response delete(PageRequest request) {
    services
        .tasks()
        .deleteSchedule(DeleteScheduleRequest.newBuilder().setScheduleId(request.id()).build());
    return Response.redirect(PATH);
  }
}
