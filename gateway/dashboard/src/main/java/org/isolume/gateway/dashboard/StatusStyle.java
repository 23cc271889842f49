package org.isolume.gateway.dashboard;

import java.util.Locale;

/** A colour and a sign, named for the state that has them. Words always say the same. */
enum StatusStyle {
  PLAIN,
  COMPLIANT,
  MARGINAL,
  FAILED,
  OVERDUE,
  UNKNOWN;

  /** Its class in the style sheet. */
  String style() {
    return name().toLowerCase(Locale.ROOT);
  }
}
