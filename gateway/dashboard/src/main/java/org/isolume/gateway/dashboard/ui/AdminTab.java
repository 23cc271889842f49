package org.isolume.gateway.dashboard.ui;

import java.util.Arrays;
import java.util.function.Function;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Tab;
import org.isolume.gateway.dashboard.ui.Component.Tabs;
import org.isolume.gateway.http.Response;

/** The administrator's pages, which share a title and a row of tabs. */
public enum AdminTab {
  ACCOUNTS("Accounts"),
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

  public Page page() {
    return new Page(Section.ADMINISTRATION, "Administration", label)
        .add(
            new Tabs(
                Arrays.stream(values())
                    .map(tab -> new Tab(tab.label, tab.path(), tab == this))
                    .toList()));
  }

  /** Serves the page, and its form at the same address. */
  public void serve(
      Routes routes, Function<PageRequest, Page> page, Function<PageRequest, Response> action) {
    routes.page(path(), RequiredRole.ADMINISTRATOR, page);
    routes.post(path(), RequiredRole.ADMINISTRATOR, action, page);
  }
}
