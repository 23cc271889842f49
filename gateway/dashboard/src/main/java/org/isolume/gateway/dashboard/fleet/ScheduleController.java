package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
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
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.rpc.internal.ScheduleDays;
import org.isolume.v1.DeleteScheduleRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.Schedule;

/** Tests and calibrations that repeat. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record ScheduleController(Services services) {
  private static final String PATH = "/schedules";
  private static final Schedule BLANK = Schedule.newBuilder().setIntervalDays(30).build();

  static Link forDisplay(String displayId) {
    return new Link("Schedule a test", PATH + "?display=" + Paths.encode(displayId));
  }

  private List<Schedule> all() {
    return services
        .tasks()
        .listSchedules(ListSchedulesRequest.getDefaultInstance())
        .getSchedulesList();
  }

  @Get(PATH)
  Page page(
      PageRequest request,
      @QueryValue(defaultValue = "") String edit,
      @QueryValue(defaultValue = "") String display) {
    List<Schedule> schedules = all();
    Map<String, String> sites = new SelectOptions(services).siteNames();
    Table table =
        Table.of(
            List.of("Schedule", "Displays", "Every", "Next", ""),
            schedules,
            each -> row(request, each, sites),
            "No schedules.");

    Schedule blank = BLANK.toBuilder().setDisplayId(display).build();
    Schedule edited = ListEditor.find(schedules, Schedule::getId, edit, blank);
    return new Page(
            request,
            Section.SCHEDULES,
            "Schedules",
            "Each gives a task to every display that has a daemon and fits it")
        .add(
            ListEditor.layout(
                request.hasRole(RequiredRole.PHYSICIST),
                edit,
                table,
                "a schedule",
                form(request, edited)));
  }

  private List<Component> row(PageRequest request, Schedule schedule, Map<String, String> sites) {
    String scope = Labels.joined(sites.getOrDefault(schedule.getSiteId(), ""), schedule.getUse());
    return List.of(
        new Label(schedule.getName(), TaskController.kind(schedule.getKind())),
        schedule.getDisplayId().isEmpty()
            ? new Label(scope.isEmpty() ? "All" : Labels.capitalize(scope))
            : Label.link(
                services.displayName(schedule.getDisplayId()),
                scope,
                Paths.display(schedule.getDisplayId())),
        new Label(ScheduleDays.describe(schedule)),
        schedule.getPaused()
            ? new Badge(StatusStyle.UNKNOWN, "Paused")
            : request.timeCell(schedule.getNextAt()),
        ListEditor.buttons(
            schedule.getDisplayId().isEmpty()
                ? request.hasRole(RequiredRole.PHYSICIST, schedule.getSiteId())
                : services.mayChange(request, schedule.getDisplayId()),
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
                choices
                    .site(request, RequiredRole.PHYSICIST, "All sites")
                    .value(schedule.getSiteId()),
                Field.select("use", "Use", "All uses", choices.uses()).value(schedule.getUse()))
            : List.of(
                Field.select(
                        "display", "Display", List.of(new Option(one, services.displayName(one))))
                    .value(one));
    Stream<Field> when =
        Stream.of(
            Field.hidden("id", schedule.getId()),
            Field.text("name", "Name").required().value(schedule.getName()),
            Field.select(
                    "kind", "Task", SelectOptions.options(kinds, Labels::key, TaskController::kind))
                .value(Labels.key(schedule.getKind())),
            Field.number("days", "Every (days)")
                .hint("Unless days are named")
                .value(unlessZero(schedule.getIntervalDays())),
            Field.text("weekdays", "Or on weekdays")
                .hint("Such as Mon, Thu or Mon-Fri")
                .value(ScheduleDays.weekdays(schedule)),
            Field.number("day", "Or on a day of the month")
                .hint("1 with Mon means the first Monday")
                .value(unlessZero(schedule.getDayOfMonth())),
            Field.of("datetime-local", "next", "Next")
                .hint("Empty means now")
                .value(request.inputValue(schedule.getNextAt(), true)),
            Field.flag("paused", "Status", "Running", "Paused", schedule.getPaused()));
    return new HtmlForm(true, PATH, "Save", Stream.concat(when, scope.stream()).toList());
  }

  private static String unlessZero(int number) {
    return number == 0 ? "" : String.valueOf(number);
  }

  @Post(PATH)
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> save(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request, form.text("id"), form.text("display")));
    Schedule.Builder schedule =
        ListEditor.find(all(), Schedule::getId, form.text("id"), BLANK).toBuilder()
            .setName(form.text("name"))
            .setKind(form.choice("kind", FleetTask.Kind.VERIFY))
            .clearWeekdays()
            .addAllWeekdays(
                ScheduleDays.parseWeekdays(form.text("weekdays"), BadInputException::new))
            .setDayOfMonth(
                form.text("day").isEmpty() ? 0 : form.wholeNumber("day", "The day of the month"))
            .setSiteId(form.text("site"))
            .setUse(form.text("use"))
            .setDisplayId(form.text("display"))
            .setPaused(form.flag("paused"))
            .clearNextAt();
    schedule.setIntervalDays(
        ScheduleDays.namesDays(schedule) ? 0 : form.wholeNumber("days", "The number of days"));
    form.time("next", request.zone()).ifPresent(schedule::setNextAt);
    services.tasks().saveSchedule(schedule.build());
    return Responses.redirect(PATH);
  }

  @Post(PATH + "/{id}/delete")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> delete(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> page(request, "", ""));
    services.tasks().deleteSchedule(DeleteScheduleRequest.newBuilder().setScheduleId(id).build());
    return Responses.redirect(PATH);
  }
}
