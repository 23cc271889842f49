package org.isolume.gateway.dashboard;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Badge;
import org.isolume.gateway.dashboard.Component.Banner;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Region;
import org.isolume.gateway.dashboard.Component.Tab;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.dashboard.Component.Tabs;
import org.isolume.gateway.http.Response;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.GetTaskRequest;
import org.isolume.v1.ListTasksRequest;
import org.isolume.v1.ListTasksResponse;

/** What daemons have been asked to do, and one task as it happens. */
record TaskPages(Services services) {
  private static final int REFRESH_MILLIS = 5000;

  void addTo(Routes routes) {
    routes.page("/tasks", RequiredRole.VIEWER, this::list);
    routes.page("/tasks/{id}", RequiredRole.VIEWER, this::task);
    routes.post("/tasks/{id}/cancel", RequiredRole.PHYSICIST, this::cancel, this::task);
  }

  static String kind(FleetTask.Kind kind) {
    return switch (kind) {
      case VERIFY -> "Luminance test";
      case CALIBRATE -> "Calibration";
      default -> Labels.of(kind);
    };
  }

  /** A card of a display's unfinished tasks, if it has any. */
  List<Component> unfinished(PageRequest visit, String displayId) {
    List<FleetTask> tasks =
        services
            .tasks()
            .listTasks(
                ListTasksRequest.newBuilder()
                    .setDisplayId(displayId)
                    .setUnfinishedOnly(true)
                    .build())
            .getTasksList();
    return tasks.isEmpty() ? List.of() : List.of(new Card("Unfinished tasks", table(visit, tasks)));
  }

  private Page list(PageRequest visit) {
    boolean unfinished = visit.query("show").equals("unfinished");
    ListTasksResponse tasks =
        services
            .tasks()
            .listTasks(
                ListTasksRequest.newBuilder()
                    .setUnfinishedOnly(unfinished)
                    .setPageToken(visit.query("page"))
                    .build());
    return new Page(Section.TASKS, "Tasks", "Work for the workstations, by hand or by a schedule")
        .add(
            new Tabs(
                List.of(
                    new Tab("All", "/tasks", !unfinished),
                    new Tab("Unfinished", "/tasks?show=unfinished", unfinished))),
            new Region(
                "tasks", REFRESH_MILLIS, List.of(new Card("", table(visit, tasks.getTasksList())))))
        .add(visit.pager(tasks.getNextPageToken()));
  }

  private static Table table(PageRequest visit, List<FleetTask> tasks) {
    return Table.of(
        List.of("Task", "Display", "Status", "Asked by", "Asked"),
        tasks,
        task ->
            List.of(
                Label.link(kind(task.getKind()), task.getReason(), Paths.task(task.getId())),
                Label.link(task.getDisplayName(), "", Paths.display(task.getDisplayId())),
                badge(task),
                new Label(task.getScheduleId().isEmpty() ? task.getCreatedBy() : "A schedule"),
                visit.when(task.getCreatedAt())),
        "No tasks. Start one from a display's page, or set up a schedule.");
  }

  /** Done is not green: it says that there is a result, and not that it is a pass. */
  private static Badge badge(FleetTask task) {
    StatusStyle tone =
        switch (task.getStatus()) {
          case ABORTED, PUT_OFF -> StatusStyle.MARGINAL;
          case WAITING, CANCELLED -> StatusStyle.UNKNOWN;
          default -> StatusStyle.PLAIN;
        };
    return new Badge(tone, task.getCancelling() ? "Cancelling" : Labels.of(task.getStatus()));
  }

  private Page task(PageRequest visit) {
    FleetTask task =
        services.tasks().getTask(GetTaskRequest.newBuilder().setTaskId(visit.id()).build());
    boolean going = task.getStatus().compareTo(FleetTask.Status.DONE) < 0;
    boolean measures =
        task.getKind() == FleetTask.Kind.CALIBRATE || task.getKind() == FleetTask.Kind.VERIFY;
    String runId = measures ? task.getRunId() : "";
    Page page =
        new Page(
                Section.TASKS,
                kind(task.getKind()) + " of " + task.getDisplayName(),
                Labels.joined(
                    visit.minute(task.getCreatedAt()), task.getCreatedBy(), task.getReason()))
            .under(task.getDisplayName(), Paths.display(task.getDisplayId()));
    if (going && !task.getCancelling() && visit.may(RequiredRole.PHYSICIST)) {
      page.offer(new Button("Cancel", Paths.task(task.getId()) + "/cancel", "Cancel this task?"));
    }
    Badge badge = badge(task);
    Banner banner = new Banner(badge.tone(), badge.text(), List.of(progress(visit, task)));
    if (task.getStatus() == FleetTask.Status.DONE && !runId.isEmpty()) {
      banner = RunPages.banner(services.run(runId).getRun());
      page.offer(new Link("See the result", Paths.run(runId), true));
    } else if (task.getStatus() == FleetTask.Status.DONE) {
      page.offer(new Link("See the result", DisplayTab.VISUAL.of(task.getDisplayId()), true));
    }
    return page.add(new LiveRun(services).region(List.of(banner), runId, going));
  }

  private String progress(PageRequest visit, FleetTask task) {
    String said = task.getUpdate().getDetail();
    return switch (task.getStatus()) {
      case WAITING ->
          services.display(task.getDisplayId()).getWorkstation().getOnline()
              ? "The workstation has not taken it yet."
              : "The workstation is offline. It gets the task when it next connects.";
      case PUT_OFF ->
          "The person at the screen put it off until "
              + visit.minute(task.getUpdate().getPutOffUntil())
              + ".";
      default -> said;
    };
  }

  private Response cancel(PageRequest visit) {
    services.tasks().cancelTask(CancelTaskRequest.newBuilder().setTaskId(visit.id()).build());
    return Response.redirect(Paths.task(visit.id()));
  }
}
