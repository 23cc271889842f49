package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.GetTaskRequest;
import org.isolume.v1.ListTasksRequest;
import org.isolume.v1.ListTasksResponse;

/** The daemons' tasks: the list, and the live progress of one. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record TaskController(Services services) {
  private static final int REFRESH_MILLIS = 5000;

  static String kind(FleetTask.Kind kind) {
    return switch (kind) {
      case VERIFY -> "Luminance test";
      case CALIBRATE -> "Calibration";
      default -> Labels.of(kind);
    };
  }

  /** A card of a display's unfinished tasks, if it has any. */
  List<Component> unfinished(PageRequest request, String displayId) {
    List<FleetTask> tasks =
        services
            .tasks()
            .listTasks(
                ListTasksRequest.newBuilder()
                    .setDisplayId(displayId)
                    .setUnfinishedOnly(true)
                    .build())
            .getTasksList();
    return tasks.isEmpty()
        ? List.of()
        : List.of(new Card("Unfinished tasks", table(request, tasks)));
  }

  @Get("/tasks")
  Page list(
      PageRequest request,
      @QueryValue(defaultValue = "") String show,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    boolean unfinished = show.equals("unfinished");
    ListTasksResponse tasks =
        services
            .tasks()
            .listTasks(
                ListTasksRequest.newBuilder()
                    .setUnfinishedOnly(unfinished)
                    .setPageToken(pageToken)
                    .build());
    return new Page(
            request, Section.TASKS, "Tasks", "Work for the workstations, by hand or by a schedule")
        .add(
            new Tabs(
                List.of(
                    new Tab("All", "/tasks", !unfinished),
                    new Tab("Unfinished", "/tasks?show=unfinished", unfinished))),
            new Region(
                "tasks",
                REFRESH_MILLIS,
                List.of(new Card("", table(request, tasks.getTasksList())))))
        .add(request.pager(tasks.getNextPageToken()));
  }

  private static Table table(PageRequest request, List<FleetTask> tasks) {
    return Table.of(
        List.of("Task", "Display", "Status", "Asked by", "Asked"),
        tasks,
        task ->
            List.of(
                Label.link(kind(task.getKind()), task.getReason(), Paths.task(task.getId())),
                Label.link(task.getDisplayName(), "", Paths.display(task.getDisplayId())),
                badge(task),
                new Label(task.getScheduleId().isEmpty() ? task.getCreatedBy() : "A schedule"),
                request.timeCell(task.getCreatedAt())),
        "No tasks. Start one from a display's page, or set up a schedule.");
  }

  /** Done is not green: it says that there is a result, and not that it is a pass. */
  private static Badge badge(FleetTask task) {
    StatusStyle style =
        switch (task.getStatus()) {
          case ABORTED, PUT_OFF -> StatusStyle.MARGINAL;
          case WAITING, CANCELLED -> StatusStyle.UNKNOWN;
          default -> StatusStyle.PLAIN;
        };
    return new Badge(style, task.getCancelling() ? "Cancelling" : Labels.of(task.getStatus()));
  }

  @Get("/tasks/{id}")
  Page task(PageRequest request, @PathVariable String id) {
    FleetTask task = services.tasks().getTask(GetTaskRequest.newBuilder().setTaskId(id).build());
    boolean running = task.getStatus().compareTo(FleetTask.Status.DONE) < 0;
    boolean measures =
        task.getKind() == FleetTask.Kind.CALIBRATE || task.getKind() == FleetTask.Kind.VERIFY;
    String runId = measures ? task.getRunId() : "";
    Page page =
        new Page(
                request,
                Section.TASKS,
                kind(task.getKind()) + " of " + task.getDisplayName(),
                Labels.joined(
                    request.minute(task.getCreatedAt()), task.getCreatedBy(), task.getReason()))
            .backTo(task.getDisplayName(), Paths.display(task.getDisplayId()));
    if (running && !task.getCancelling() && services.mayChange(request, task.getDisplayId())) {
      page.addActions(
          new Button("Cancel", Paths.task(task.getId()) + "/cancel", "Cancel this task?"));
    }
    Badge badge = badge(task);
    Banner banner = new Banner(badge.style(), badge.text(), List.of(progress(request, task)));
    if (task.getStatus() == FleetTask.Status.DONE && !runId.isEmpty()) {
      banner = RunController.banner(services.run(runId).getRun());
      page.addActions(new Link("See the result", Paths.run(runId), true));
    } else if (task.getStatus() == FleetTask.Status.DONE) {
      page.addActions(new Link("See the result", DisplayTab.VISUAL.of(task.getDisplayId()), true));
    }
    return page.add(new LiveRun(services).region(List.of(banner), runId, running));
  }

  private String progress(PageRequest request, FleetTask task) {
    String detail = task.getUpdate().getDetail();
    return switch (task.getStatus()) {
      case WAITING ->
          services.display(task.getDisplayId()).getWorkstation().getOnline()
              ? "The workstation has not taken it yet."
              : "The workstation is offline. It gets the task when it next connects.";
      case PUT_OFF ->
          "The person at the screen put it off until "
              + request.minute(task.getUpdate().getPutOffUntil())
              + ".";
      default -> detail;
    };
  }

  @Post("/tasks/{id}/cancel")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> cancel(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> task(request, id));
    services.tasks().cancelTask(CancelTaskRequest.newBuilder().setTaskId(id).build());
    return Responses.redirect(Paths.task(id));
  }
}
