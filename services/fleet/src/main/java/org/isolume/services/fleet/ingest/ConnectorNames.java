package org.isolume.services.fleet.ingest;

import org.isolume.services.fleet.store.RequestFields;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;

/** Keeps the name that a display was given after its connector true when its cable is moved. */
final class ConnectorNames {
  private ConnectorNames() {}

  /** A name that a person chose stays with the monitor. */
  static FleetDisplay.Builder follow(
      FleetDisplay.Builder display, FleetWorkstation workstation, AttachedDisplay attached) {
    String given = RequestFields.tidy(workstation.getName() + " " + display.getConnector());
    if (!display.getConnector().isEmpty()
        && display.getName().equals(given)
        && !attached.getConnector().isEmpty()) {
      display.setName(RequestFields.tidy(workstation.getName() + " " + attached.getConnector()));
    }
    return display;
  }
}
