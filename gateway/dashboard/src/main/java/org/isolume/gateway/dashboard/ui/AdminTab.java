package org.isolume.gateway.dashboard.ui;

import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Tabs;

/** The administrator's pages, which share a title and a row of tabs. */
public enum AdminTab {
  ACCOUNTS("Accounts"),
  SESSIONS("Sessions"),
  TOKENS("API tokens"),
  ENROLMENT("Enrolment"),
  ALERT_ROUTES("Alert routes"),
  AUDIT("Audit trail"),
  ARCHIVE("History and backup");

  private final String label;

  AdminTab(String label) {
    this.label = label;
  }

  public String path() {
    return "/admin/" + Labels.key(this);
  }

  /** An administrator of some sites has only what belongs to a site. */
  static List<AdminTab> openTo(PageRequest request) {
    return request.hasRole(RequiredRole.ADMINISTRATOR, "")
        ? List.of(values())
        : List.of(ENROLMENT, ALERT_ROUTES);
  }

  public Page page(PageRequest request) {
    return new Page(request, Section.ADMINISTRATION, "Administration", label)
        .add(
            new Tabs(
                openTo(request).stream()
                    .map(tab -> new Tab(tab.label, tab.path(), tab == this))
                    .toList()));
  }
}
