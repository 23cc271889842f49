package org.isolume.gateway.dashboard.fleet;

import java.util.Arrays;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** The pages about one display, which share a title and a row of tabs. */
public enum DisplayTab {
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
  private final RequiredRole role;

  DisplayTab(String label, String suffix, RequiredRole role) {
    this.label = label;
    this.suffix = suffix;
    this.role = role;
  }

  public String of(String displayId) {
    return Paths.display(displayId) + suffix;
  }

  public Page page(PageRequest request, DisplayOverview overview) {
    FleetDisplay display = overview.getState().getDisplay();
    String id = display.getId();
    Page page =
        new Page(
                request,
                Section.FLEET,
                display.getName(),
                Labels.joined(
                    Labels.place(overview.getWorkstation()),
                    Labels.capitalize(display.getUse()),
                    Labels.model(display)))
            .backTo("Fleet", "/")
            .addActions(
                new Link(
                    "PDF report",
                    Paths.display(id)
                        + "/report.pdf"
                        + (request.moment().isEmpty()
                            ? ""
                            : "?at=" + Paths.encode(request.query("at")))));
    if (this != TEST && request.hasRole(TEST.role)) {
      page.addActions(
          new Link(hasDaemon(overview) ? "Calibrate" : "Add readings", TEST.of(id), true));
    }
    return page.add(
        new Tabs(
            Arrays.stream(values())
                .filter(tab -> request.hasRole(tab.role))
                .map(tab -> new Tab(tab.label, tab.of(id), tab == this))
                .toList()));
  }

  public static boolean hasDaemon(DisplayOverview overview) {
    return !overview.getState().getDisplay().getKey().isEmpty();
  }
}
