package org.isolume.gateway.dashboard.ui;

import org.isolume.gateway.access.RequiredRole;

/** The entries of the side bar. An icon is an SVG path in a square of 24. */
public enum Section {
  FLEET("Fleet", "/", "M3 4h18v12H3zM8 20h8M12 16v4"),
  SUMMARY("Summary", "/summary", "M3 21h18M6 21V11M12 21V4M18 21v-7"),
  ALERTS("Alerts", "/alerts", "M4 17h16l-2-3V9a6 6 0 0 0-12 0v5zM10 21h4"),
  TASKS("Tasks", "/tasks", "M3 12h4l3-8 4 16 3-8h4"),
  CHECK("Check readings", "/check", "M5 3h10l4 4v14H5zM9 14l2 2 4-5"),
  SURVEY("Survey", "/survey", "M5 3h14v18H5zM9 8h6M9 12h6M9 16h4"),
  FORMS("Forms", "/forms", "M3 4h18v16H3zM3 9h18M3 14h18M9 4v16"),
  AUDIT_REPORT("Audit report", "/audit-report", "M5 3h14v18H5zM9 8h6M8 17c2-5 3 2 5-2l3 1"),
  SCHEDULES("Schedules", "/schedules", "M4 5h16v16H4zM4 10h16M8 3v4M16 3v4"),
  POLICIES("Policies", "/policies", "M12 3l8 3v6c0 4-3 8-8 9-5-1-8-5-8-9V6z"),
  METERS("Meters", "/meters", "M5 19a9 9 0 1 1 14 0zM12 14l4-5"),
  PLACES("Workstations", "/workstations", "M4 21V4h10v17M14 10h6v11M2 21h20M8 9h2M8 14h2"),
  PRESENTATION("Presentation states", Paths.PRESENTATION_STATES, "M12 3l9 5-9 5-9-5zM3 14l9 5 9-5"),
  ADMINISTRATION("Administration", "", "M4 7h16M4 17h16M9 4v6M15 14v6"),
  /** For a page that belongs to none. */
  NONE("", "", "");

  private final String label;
  private final String path;
  private final String icon;

  Section(String label, String path, String icon) {
    this.label = label;
    this.path = path;
    this.icon = icon;
  }

  String label() {
    return label;
  }

  String path(PageRequest request) {
    return this == ADMINISTRATION ? AdminTab.openTo(request).get(0).path() : path;
  }

  String icon() {
    return icon;
  }

  boolean isVisibleTo(PageRequest request) {
    return this != NONE && (this != ADMINISTRATION || request.hasRole(RequiredRole.ADMINISTRATOR));
  }
}
