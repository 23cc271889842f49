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
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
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
import org.isolume.gateway.http.Responses;
import org.isolume.v1.AcknowledgeAlertRequest;
import org.isolume.v1.Alert;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;

/** The list of alerts, and their acknowledgement. */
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
                    .setPageToken(pageToken)
                    .build());
    Table table =
        Table.of(
            List.of("State", "Display", "Why", "Opened", ""),
            alerts.getAlertsList(),
            alert -> row(request, alert),
            "No alerts.");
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
                new Region("alerts", REFRESH_MILLIS, List.of(new Card("", table))))
            .add(request.pager(alerts.getNextPageToken()));
    return request.hasRole(RequiredRole.ADMINISTRATOR)
        ? page.addActions(new Link("Where alerts go", AdminTab.ALERT_ROUTES.path()))
        : page;
  }

  private static List<Component> row(PageRequest request, Alert alert) {
    Component handling = new Label("");
    if (alert.hasClosedAt()) {
      handling = new Label("Closed", request.minute(alert.getClosedAt())).noWrap();
    } else if (!alert.getAcknowledgedBy().isEmpty()) {
      handling = new Label("Acknowledged", "by " + alert.getAcknowledgedBy());
    } else if (request.hasRole(RequiredRole.PHYSICIST)) {
      handling =
          new Button("Acknowledge", "/alerts/" + Paths.encode(alert.getId()) + "/acknowledge", "");
    }
    return List.of(
        Labels.badge(alert.getReason().getStatus()),
        Label.link(
            alert.getDisplayName(),
            Labels.joined(alert.getPlace(), alert.getEmulated() ? "emulated" : ""),
            alert.getDicomQueueId().isEmpty()
                ? Paths.display(alert.getDisplayId())
                : "/presentation-states"),
        new Label(alert.getReason().getText()),
        request.timeCell(alert.getOpenedAt()),
        handling);
  }

  @Post("/alerts/{id}/acknowledge")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> acknowledge(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> list(request, "", ""));
    services.alerts().acknowledgeAlert(AcknowledgeAlertRequest.newBuilder().setAlertId(id).build());
    return Responses.redirect("/alerts");
  }
}
