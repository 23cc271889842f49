package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.gateway.GatewayContext;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.admin.AccountPages;
import org.isolume.gateway.dashboard.admin.AlertRoutePages;
import org.isolume.gateway.dashboard.admin.AuditPages;
import org.isolume.gateway.dashboard.admin.SignInPages;
import org.isolume.gateway.dashboard.admin.TokenPages;
import org.isolume.gateway.dashboard.bench.CheckPage;
import org.isolume.gateway.dashboard.bench.RebuildPages;
import org.isolume.gateway.dashboard.bench.StudyPages;
import org.isolume.gateway.dashboard.fleet.AlertPages;
import org.isolume.gateway.dashboard.fleet.DisplayPages;
import org.isolume.gateway.dashboard.fleet.DisplaySettings;
import org.isolume.gateway.dashboard.fleet.HistoryPages;
import org.isolume.gateway.dashboard.fleet.MeterPages;
import org.isolume.gateway.dashboard.fleet.OverviewPage;
import org.isolume.gateway.dashboard.fleet.PlacePages;
import org.isolume.gateway.dashboard.fleet.PolicyPages;
import org.isolume.gateway.dashboard.fleet.PresentationPages;
import org.isolume.gateway.dashboard.fleet.RunPages;
import org.isolume.gateway.dashboard.fleet.SchedulePages;
import org.isolume.gateway.dashboard.fleet.TaskPages;
import org.isolume.gateway.dashboard.fleet.TestingPages;
import org.isolume.gateway.dashboard.fleet.VisualTestPages;
import org.isolume.gateway.dashboard.fleet.WorkstationPages;
import org.isolume.gateway.dashboard.report.DisplayReports;
import org.isolume.gateway.dashboard.report.FleetReports;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRenderer;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;

/** The dashboard's routes. It is stateless, so any replica can answer any request. */
public final class Dashboard implements GatewayPart {
  private static final Map<String, String> ASSETS =
      Map.of(
          "dashboard.css", "text/css",
          "dashboard.js", "text/javascript",
          "icon.svg", "image/svg+xml");

  private final GatewayContext context;

  public Dashboard(GatewayContext context) {
    this.context = context;
  }

  @Override
  public List<Route> routes() {
    Routes routes = new Routes();
    ASSETS.forEach(
        (name, type) -> {
          Response asset = Response.text(type, PageRenderer.resource("assets/" + name)).withEtag();
          routes.get("/assets/" + name, RequiredRole.ANYONE, request -> asset);
        });
    Services services = new Services(context.channel());
    new SignInPages(services, context.sessions()).addTo(routes);
    new OverviewPage(services).addTo(routes);
    new FleetReports(services).addTo(routes);
    new DisplayPages(services).addTo(routes);
    new DisplayReports(services).addTo(routes);
    new DisplaySettings(services).addTo(routes);
    new HistoryPages(services).addTo(routes);
    new StudyPages(services).addTo(routes);
    new RebuildPages(services).addTo(routes);
    new TestingPages(services).addTo(routes);
    new VisualTestPages(services).addTo(routes);
    new RunPages(services).addTo(routes);
    new TaskPages(services).addTo(routes);
    new CheckPage(services).addTo(routes);
    new AlertPages(services).addTo(routes);
    new SchedulePages(services).addTo(routes);
    new PolicyPages(services).addTo(routes);
    new MeterPages(services).addTo(routes);
    new PlacePages(services).addTo(routes);
    new WorkstationPages(services).addTo(routes);
    new PresentationPages(services).addTo(routes);
    new AccountPages(services).addTo(routes);
    new TokenPages(services).addTo(routes);
    new AlertRoutePages(services).addTo(routes);
    new AuditPages(services).addTo(routes);
    return routes.all();
  }

  @Override
  public Optional<Response> problemPage(Request http, HttpProblem problem) {
    if (problem.status() == 401) {
      boolean comeBack = http.method().equals("GET") && !http.target().equals("/");
      return Optional.of(
          Response.redirect("/sign-in" + (comeBack ? "?next=" + Paths.encode(http.target()) : "")));
    }
    String title =
        switch (problem.status()) {
          case 403 -> "Not allowed";
          case 404 -> "Not found";
          default -> "That did not work";
        };
    Page page =
        new Page(Section.NONE, title, "")
            .add(
                Banner.notice(problem.getMessage()), new Actions(new Link("Go to the fleet", "/")));
    return Optional.of(
        PageRenderer.render(PageRequest.of(http), page).withStatus(problem.status()));
  }
}
