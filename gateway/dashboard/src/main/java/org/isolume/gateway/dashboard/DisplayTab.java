package org.isolume.gateway.dashboard;

import java.util.Arrays;
import java.util.function.Function;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.dashboard.Component.Tab;
import org.isolume.gateway.dashboard.Component.Tabs;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** The pages about one display, which share a title and a row of tabs. */
enum DisplayTab {
  STATE("State", "", RequiredRole.VIEWER),
  TREND("Trend", "/trend", RequiredRole.VIEWER),
  HISTORY("History", "/history", RequiredRole.VIEWER),
  ROOM_LIGHT("Room light", "/room-light", RequiredRole.VIEWER),
  ANALYSIS("Analysis", "/analysis", RequiredRole.VIEWER),
  WHAT_IF("What if", "/what-if", RequiredRole.VIEWER),
  METERS("Compare meters", "/meters", RequiredRole.VIEWER),
  TEST("Calibrate or test", "/test", RequiredRole.PHYSICIST),
  VISUAL("Visual tests", "/visual", RequiredRole.VIEWER),
  SETTINGS("Settings", "/settings", RequiredRole.PHYSICIST);

  private final String label;
  private final String suffix;
  private final RequiredRole permit;

  DisplayTab(String label, String suffix, RequiredRole permit) {
    this.label = label;
    this.suffix = suffix;
    this.permit = permit;
  }

  String route() {
    return "/displays/{id}" + suffix;
  }

  String of(String displayId) {
    return Paths.display(displayId) + suffix;
  }

  void serve(Routes routes, Function<PageRequest, Page> page) {
    routes.page(route(), permit, page);
  }

  Page page(PageRequest visit, DisplayOverview overview) {
    FleetDisplay display = overview.getState().getDisplay();
    String id = display.getId();
    Page page =
        new Page(
                Section.FLEET,
                display.getName(),
                Labels.joined(
                    Labels.place(overview.getWorkstation()),
                    Labels.capital(display.getUse()),
                    Labels.model(display)))
            .under("Fleet", "/")
            .offer(
                new Link(
                    "PDF report",
                    Paths.display(id)
                        + "/report.pdf"
                        + (visit.moment().isEmpty()
                            ? ""
                            : "?at=" + Paths.encode(visit.query("at")))));
    if (this != TEST && visit.may(TEST.permit)) {
      page.offer(
          new Link(
              TestingPages.hasDaemon(overview) ? "Calibrate" : "Add readings", TEST.of(id), true));
    }
    return page.add(
        new Tabs(
            Arrays.stream(values())
                .filter(tab -> visit.may(tab.permit))
                .map(tab -> new Tab(tab.label, tab.of(id), tab == this))
                .toList()));
  }
}
