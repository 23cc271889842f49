package org.isolume.cli.desk;

import org.isolume.v1.DaemonStatus;

/** The display that a page is about, and the name of its workstation. */
record ChosenDisplay(DaemonStatus.Display status, String workstation) {
  String key() {
    return status.getAttached().getKey();
  }

  String name() {
    return DisplaysPage.name(status);
  }
}
