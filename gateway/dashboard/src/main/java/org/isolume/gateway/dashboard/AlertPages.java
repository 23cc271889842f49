package org.isolume.gateway.dashboard;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Button;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Region;
import org.isolume.gateway.dashboard.Component.Tab;
import org.isolume.gateway.dashboard.Component.Table;
import org.isolume.gateway.dashboard.Component.Tabs;
import org.isolume.gateway.http.Response;
import org.isolume.v1.AcknowledgeAlertRequest;
import org.isolume.v1.Alert;
import org.isolume.v1.ListAlertsRequest;
import org.isolume.v1.ListAlertsResponse;

/** The displays that have been given a reason for attention. */
record AlertPages(Services services) {
  private static final int REFRESH_MILLIS = 30_000;

  void addTo(Routes routes) {
    routes.page("/alerts", RequiredRole.VIEWER, this::list);
    routes.post("/alerts/{id}/acknowledge", RequiredRole.PHYSICIST, this::acknowledge, this::list);
  }

  private Page list(PageRequest visit) {
    boolean all = visit.query("show").equals("all");
    ListAlertsResponse alerts =
        services
            .alerts()
            .listAlerts(
                ListAlertsRequest.newBuilder()
                    .setIncludeClosed(all)
                    .setPageToken(visit.query("page"))
                    .build());
    Table table =
        Table.of(
            List.of("State", "Display", "Why", "Opened", ""),
            alerts.getAlertsList(),
            alert -> row(visit, alert),
            "No alerts.");
    Page page =
        new Page(Section.ALERTS, "Alerts", "Each is sent once, and closes when its reason goes")
            .add(
                new Tabs(
                    List.of(
                        new Tab("Open", "/alerts", !all),
                        new Tab("Closed ones too", "/alerts?show=all", all))),
                new Region("alerts", REFRESH_MILLIS, List.of(new Card("", table))))
            .add(visit.pager(alerts.getNextPageToken()));
    return visit.may(RequiredRole.ADMINISTRATOR)
        ? page.offer(new Link("Where alerts go", AdminTab.ALERT_ROUTES.path()))
        : page;
  }

  private static List<Component> row(PageRequest visit, Alert alert) {
    Component handling = new Label("");
    if (alert.hasClosedAt()) {
      handling = new Label("Closed", visit.minute(alert.getClosedAt())).unbroken();
    } else if (!alert.getAcknowledgedBy().isEmpty()) {
      handling = new Label("Acknowledged", "by " + alert.getAcknowledgedBy());
    } else if (visit.may(RequiredRole.PHYSICIST)) {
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
        visit.when(alert.getOpenedAt()),
        handling);
  }

  private Response acknowledge(PageRequest visit) {
    services
        .alerts()
        .acknowledgeAlert(AcknowledgeAlertRequest.newBuilder().setAlertId(visit.id()).build());
    return Response.redirect("/alerts");
  }
}
