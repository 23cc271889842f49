package org.isolume.gateway.dashboard.admin;

import com.google.common.base.Splitter;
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
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Label;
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
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.DeleteAlertRouteRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.ListAlertRoutesRequest;
import org.isolume.v1.TestAlertRouteRequest;

/** The webhooks and mailboxes that alerts go to. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ADMINISTRATOR)
record AlertRouteController(Services services) {
  private static final String PATH = "/admin/alert-routes";

  @Get(PATH)
  Page page(
      PageRequest request,
      @QueryValue(defaultValue = "") String edit,
      @QueryValue(defaultValue = "") String tested) {
    List<AlertRoute> routes =
        services
            .alerts()
            .listAlertRoutes(ListAlertRoutesRequest.getDefaultInstance())
            .getRoutesList();
    SelectOptions choices = new SelectOptions(services);
    Map<String, String> sites = choices.siteNames();
    Table table =
        Table.of(
            List.of("Route", "Sends", "Waiting", ""),
            routes,
            route -> row(route, sites),
            "Alerts are sent nowhere.");
    AlertRoute route =
        ListEditor.find(routes, AlertRoute::getId, edit, AlertRoute.getDefaultInstance());
    List<Option> scopes = new ArrayList<>();
    scopes.add(new Option("failed", "Failed only"));
    scopes.add(new Option("failed,overdue,unknown,marginal", "Marginal too"));
    scopes.add(
        new Option("failed,overdue,unknown,marginal,compliant", "Drifting and due soon too"));
    String present = states(route);
    if (!present.isEmpty() && scopes.stream().noneMatch(each -> each.value().equals(present))) {
      scopes.add(new Option(present, "As now"));
    }
    HtmlForm form =
        HtmlForm.post(
            PATH,
            "Save",
            Field.hidden("id", route.getId()),
            Field.text("name", "Name").required().value(route.getName()),
            Field.text("to", "E-mail address or webhook URL").required().value(destination(route)),
            Field.password("secret", "Webhook's secret", "new-password")
                .hint("Signs each body. Empty keeps the present one"),
            choices.site(request, RequiredRole.ADMINISTRATOR, "All sites").value(route.getSiteId()),
            Field.select("states", "Sends", "Failed, overdue and unknown", scopes).value(present),
            Field.flag(
                "summary",
                "To a mailbox",
                "Alerts only",
                "A weekly summary too",
                route.getWeeklySummary() || route.getId().isEmpty()),
            Field.flag(
                "recoveries",
                "To a webhook",
                "Alerts only",
                "Recoveries too",
                route.getRecoveries()));
    Page page = AdminTab.ALERT_ROUTES.page(request);
    if (!tested.isEmpty()) {
      page.add(Banner.notice("The test message was delivered."));
    }
    return page.add(
        ListEditor.layout(
            request.hasRole(RequiredRole.ADMINISTRATOR), edit, table, "a route", form));
  }

  private static String destination(AlertRoute route) {
    return route.hasWebhookUrl() ? route.getWebhookUrl() : route.getEmailAddress();
  }

  private static String states(AlertRoute route) {
    return route.getStatusesList().stream().map(Labels::key).collect(Collectors.joining(","));
  }

  private static List<Component> row(AlertRoute route, Map<String, String> sites) {
    String path = PATH + "/" + Paths.encode(route.getId());
    String states =
        route.getStatusesCount() == 0
            ? "failed, overdue, unknown"
            : states(route).replace("compliant", "drifting or due soon").replace(",", ", ");
    return List.of(
        new Label(route.getName(), destination(route)),
        new Label(
            Labels.joined(
                Labels.capitalize(states),
                route.getRecoveries() ? "recoveries" : "",
                route.getWeeklySummary() ? "weekly summary" : ""),
            sites.getOrDefault(route.getSiteId(), "All sites")),
        new Label(String.valueOf(route.getWaiting()), route.getProblem()),
        new Actions(
            new Button("Send a test", path + "/test", ""),
            ListEditor.link(PATH, route.getId()),
            new Button("Delete", path + "/delete", "Delete " + Text.quote(route.getName()) + "?")));
  }

  @Post(PATH)
  HttpResponse<?> save(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request, form.text("id"), ""));
    AlertRoute.Builder route =
        AlertRoute.newBuilder()
            .setId(form.text("id"))
            .setName(form.text("name"))
            .setSecret(form.raw("secret"))
            .setSiteId(form.text("site"));
    String to = form.text("to");
    if (to.contains("://")) {
      route.setWebhookUrl(to).setRecoveries(form.flag("recoveries"));
    } else {
      route.setEmailAddress(to).setWeeklySummary(form.flag("summary"));
    }
    for (String state : Splitter.on(',').omitEmptyStrings().split(form.text("states"))) {
      route.addStatuses(FormValues.parseChoice(state, DisplayState.Status.FAILED));
    }
    services.alerts().saveAlertRoute(route.build());
    return Responses.redirect(PATH);
  }

  @Post(PATH + "/{id}/test")
  HttpResponse<?> test(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> page(request, "", ""));
    services.alerts().testAlertRoute(TestAlertRouteRequest.newBuilder().setRouteId(id).build());
    return Responses.redirect(PATH + "?tested=yes");
  }

  @Post(PATH + "/{id}/delete")
  HttpResponse<?> delete(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> page(request, "", ""));
    services.alerts().deleteAlertRoute(DeleteAlertRouteRequest.newBuilder().setRouteId(id).build());
    return Responses.redirect(PATH);
  }
}
