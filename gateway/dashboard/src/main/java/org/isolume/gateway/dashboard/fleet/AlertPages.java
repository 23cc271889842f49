package org.isolume.gateway.dashboard.fleet;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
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
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Response;
import org.isolume.v1.AcknowledgeAlertRequest;
import org.isolume.v1.Alert;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;

/** The list of alerts, and their acknowledgement. */
public record AlertPages(Services services) {
  private static final int REFRESH_MILLIS = 30_000;

  public void addTo(Routes routes) {
    routes.page("/alerts", RequiredRole.VIEWER, this::list);
    routes.post("/alerts/{id}/acknowledge", RequiredRole.PHYSICIST, this::acknowledge, this::list);
  }

  private Page list(PageRequest request) {
    boolean all = request.query("show").equals("all");
    ListAlertsResponse alerts =
        services
            .alerts()
            .listAlerts(
                ListAlertsRequest.newBuilder()
                    .setIncludeClosed(all)
                    .setPageToken(request.query("page"))
                    .build());
    Table table =
        Table.of(
            List.of("State", "Display", "Why", "Opened", ""),
            alerts.getAlertsList(),
            alert -> row(request, alert),
            "No alerts.");
    Page page =
        new Page(Section.ALERTS, "Alerts", "Each is sent once, and closes when its reason goes")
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
            Paths.display(alert.getDisplayId())),
        new Label(alert.getReason().getText()),
        request.timeCell(alert.getOpenedAt()),
        handling);
  }

  private Response acknowledge(PageRequest request) {
    services
        .alerts()
        .acknowledgeAlert(AcknowledgeAlertRequest.newBuilder().setAlertId(request.id()).build());
    return Response.redirect("/alerts");
  }
}
