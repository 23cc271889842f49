package org.isolume.gateway.dashboard.fleet;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.SubTabs;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** The pages about one display, which share a title and five tabs. A tab may hold several. */
public enum DisplayTab {
  STATE("State", "State", "", RequiredRole.VIEWER),
  TREND("Trend", "Trend", "/trend", RequiredRole.VIEWER),
  HISTORY("History", "History", "/history", RequiredRole.VIEWER),
  TEST("Tests", "Calibrate or test", "/test", RequiredRole.PHYSICIST),
  VISUAL("Tests", "Visual tests", "/visual", RequiredRole.VIEWER),
  ROOM_LIGHT("Studies", "Room light", "/room-light", RequiredRole.VIEWER),
  ANALYSIS("Studies", "Analysis", "/analysis", RequiredRole.VIEWER),
  WHAT_IF("Studies", "What if", "/what-if", RequiredRole.VIEWER),
  METERS("Studies", "Compare meters", "/meters", RequiredRole.VIEWER),
  /** In no tab: a button beside the title leads to it. */
  SETTINGS("", "Settings", "/settings", RequiredRole.PHYSICIST);

  private final String tab;
  private final String label;
  private final String suffix;
  private final RequiredRole role;

  DisplayTab(String tab, String label, String suffix, RequiredRole role) {
    this.tab = tab;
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
    if (this != SETTINGS && request.mayChange(overview)) {
      page.addActions(new Link(SETTINGS.label, SETTINGS.of(id)));
    }
    if (this != TEST && request.mayChange(overview)) {
      page.addActions(
          new Link(hasDaemon(overview) ? "Calibrate" : "Add readings", TEST.of(id), true));
    }
    Map<String, Tab> tabs = new LinkedHashMap<>();
    List<Tab> within = new ArrayList<>();
    for (DisplayTab each : values()) {
      if (!each.tab.isEmpty()
          && request.hasRole(each.role, overview.getWorkstation().getSiteId())) {
        tabs.putIfAbsent(each.tab, new Tab(each.tab, each.of(id), each.tab.equals(tab)));
        if (each.tab.equals(tab)) {
          within.add(new Tab(each.label, each.of(id), each == this));
        }
      }
    }
    page.add(new Tabs(List.copyOf(tabs.values())));
    return within.size() > 1 ? page.add(new SubTabs(within)) : page;
  }

  public static boolean hasDaemon(DisplayOverview overview) {
    return !overview.getState().getDisplay().getKey().isEmpty();
  }
}
