package org.isolume.gateway.dashboard;

import java.util.Arrays;
import java.util.function.Function;
import org.isolume.gateway.access.Permit;
import org.isolume.gateway.dashboard.Part.Link;
import org.isolume.gateway.dashboard.Part.Tab;
import org.isolume.gateway.dashboard.Part.Tabs;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** The pages about one display, which share a title and a row of tabs. */
enum DisplayTab {
  STATE("State", "", Permit.VIEWER),
  TREND("Trend", "/trend", Permit.VIEWER),
  HISTORY("History", "/history", Permit.VIEWER),
  ROOM_LIGHT("Room light", "/room-light", Permit.VIEWER),
  ANALYSIS("Analysis", "/analysis", Permit.VIEWER),
  WHAT_IF("What if", "/what-if", Permit.VIEWER),
  METERS("Compare meters", "/meters", Permit.VIEWER),
  TEST("Calibrate or test", "/test", Permit.PHYSICIST),
  VISUAL("Visual tests", "/visual", Permit.VIEWER),
  SETTINGS("Settings", "/settings", Permit.PHYSICIST);

  private final String label;
  private final String suffix;
  private final Permit permit;

  DisplayTab(String label, String suffix, Permit permit) {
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

  void serve(Routes routes, Function<Visit, Page> page) {
    routes.page(route(), permit, page);
  }

  Page page(Visit visit, DisplayOverview overview) {
    FleetDisplay display = overview.getState().getDisplay();
    String id = display.getId();
    Page page =
        new Page(
                Section.FLEET,
                display.getName(),
                Words.joined(
                    Words.place(overview.getWorkstation()),
                    Words.capital(display.getUse()),
                    Words.model(display)))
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
