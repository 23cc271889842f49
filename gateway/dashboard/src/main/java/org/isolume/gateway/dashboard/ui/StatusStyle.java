package org.isolume.gateway.dashboard.ui;

import java.util.Locale;

/** The colour and icon of a status. The state is always given as text too. */
public enum StatusStyle {
  PLAIN,
  COMPLIANT,
  MARGINAL,
  FAILED,
  OVERDUE,
  UNKNOWN;

  /** Its class in the style sheet. */
  String cssClass() {
    return name().toLowerCase(Locale.ROOT);
  }
}
