package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Splitter;
import io.micronaut.core.bind.annotation.Bindable;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Checkbox;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Lines;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Listing;
import org.isolume.gateway.dashboard.ui.Component.Region;
import org.isolume.gateway.dashboard.ui.Component.Selection;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.AcknowledgeAlertRequest;
import org.isolume.v1.Alert;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;

/** The alerts, with one row and one state for a display, and their acknowledgement. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record AlertController(Services services) {
  private static final int REFRESH_MILLIS = 30_000;

  @Get("/alerts")
  Page list(
      PageRequest request,
      @QueryValue(defaultValue = "") String show,
      @QueryValue(value = "page", defaultValue = "") String pageToken) {
    boolean all = show.equals("all");
    ListAlertsResponse alerts =
        services
            .alerts()
            .listAlerts(
                ListAlertsRequest.newBuilder()
                    .setIncludeClosed(all)
                    .setWorstFirst(true)
                    .setPageToken(pageToken)
                    .build());
    Map<String, List<Alert>> rows = new LinkedHashMap<>();
    for (Alert alert : alerts.getAlertsList()) {
      boolean alone = alert.hasClosedAt() || alert.getDisplayId().isEmpty();
      rows.computeIfAbsent(
              alone ? "alert " + alert.getId() : alert.getDisplayId(), key -> new ArrayList<>())
          .add(alert);
    }
    Map<String, String> awaited = new HashMap<>();
    rows.forEach((key, row) -> awaited.put(key, awaited(request, row)));
    List<Component> list = new ArrayList<>();
    list.add(
        new Listing(
            Table.of(
                List.of("State", "Display", "Place", "Why", "Opened", ""),
                List.copyOf(rows.entrySet()),
                row -> row(request, row.getValue(), awaited.getOrDefault(row.getKey(), "")),
                "No alerts.")));
    if (awaited.values().stream().anyMatch(ids -> !ids.isEmpty())) {
      list.add(new Selection(true, "/alerts", "Acknowledge those ticked", List.of()));
    }
    Page page =
        new Page(
                request,
                Section.ALERTS,
                "Alerts",
                "Each is sent once, and closes when its reason goes")
            .add(
                new Tabs(
                    List.of(
                        new Tab("Open", "/alerts", !all),
                        new Tab("Closed ones too", "/alerts?show=all", all))),
                new Region("alerts", REFRESH_MILLIS, list))
            .add(request.pager(alerts.getNextPageToken()));
    return request.hasRole(RequiredRole.ADMINISTRATOR)
        ? page.addActions(new Link("Where alerts go", AdminTab.ALERT_ROUTES.path()))
        : page;
  }

  /** The IDs of a row's alerts that this user has yet to acknowledge, with commas between. */
  private String awaited(PageRequest request, List<Alert> alerts) {
    String ids =
        alerts.stream()
            .filter(alert -> !alert.hasClosedAt() && alert.getAcknowledgedBy().isEmpty())
            .map(Alert::getId)
            .collect(Collectors.joining(","));
    return ids.isEmpty() || services.mayChange(request, alerts.get(0).getDisplayId()) ? ids : "";
  }

  /** The open alerts of one display, newest first; or one alert of any other kind. */
  private static List<Component> row(PageRequest request, List<Alert> alerts, String awaited) {
    Alert newest = alerts.get(0);
    Component state =
        Labels.badge(
            newest.getDisplayId().isEmpty()
                ? newest.getReason().getStatus()
                : newest.getDisplayStatus());
    Component handling = new Label("");
    if (newest.hasClosedAt()) {
      state = new Badge(StatusStyle.PLAIN, "Closed");
      handling = new Label("Closed", request.minute(newest.getClosedAt())).noWrap();
    } else if (!awaited.isEmpty()) {
      state = new Actions(new Checkbox(awaited, "Tick " + newest.getDisplayName()), state);
      handling = new Button("Acknowledge", "/alerts/" + Paths.encode(awaited) + "/acknowledge", "");
    }
    return List.of(
        state,
        Label.link(
            newest.getDisplayName(),
            newest.getEmulated() ? "emulated" : "",
            newest.getDicomQueueId().isEmpty()
                ? Paths.display(newest.getDisplayId())
                : Paths.PRESENTATION_STATES),
        new Label("", newest.getPlace()),
        new Lines(
            alerts.stream()
                .sorted(
                    Comparator.comparingInt(
                        alert -> OverviewController.STATES.indexOf(alert.getReason().getStatus())))
                .map(AlertController::reason)
                .toList()),
        request.timeCell(alerts.get(alerts.size() - 1).getOpenedAt()),
        handling);
  }

  /** In brief, unless there is no display's page that has it all. */
  private static Label reason(Alert alert) {
    String remark =
        alert.getAcknowledgedBy().isEmpty() ? "" : "Acknowledged by " + alert.getAcknowledgedBy();
    return alert.getDisplayId().isEmpty() || alert.hasClosedAt()
        ? new Label(alert.getReason().getText(), remark)
        : OverviewController.brief(alert.getReason(), remark);
  }

  /** Takes one ID, or several with commas between them. */
  @Post("/alerts/{id}/acknowledge")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> acknowledge(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> list(request, "", ""));
    if (id.isEmpty()) {
      throw new BadInputException("Tick the alerts to acknowledge.");
    }
    for (String each : Splitter.on(',').split(id)) {
      services
          .alerts()
          .acknowledgeAlert(AcknowledgeAlertRequest.newBuilder().setAlertId(each).build());
    }
    return Responses.redirect("/alerts");
  }

  @Post("/alerts")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> acknowledgeTicked(
      PageRequest request, @Body @Bindable(defaultValue = "") FormValues form) {
    return acknowledge(request, String.join(",", form.all("id")));
  }
}
