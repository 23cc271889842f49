package org.isolume.core.readings;

import org.isolume.core.Text;
import org.isolume.core.readings.DisplayReadings.CellAccount;
import org.isolume.core.readings.DisplayReadings.CellRole;

/** A value, where it stands, and the label that says what it is. */
record LabelledCell(LabelKind kind, Phrase label, String value, CellRange place) {
  /** A value that no label in the sheet names, such as a display's name in a title. */
  static LabelledCell unlabelled(LabelKind kind, String value, CellRange place) {
    return new LabelledCell(kind, new Phrase(""), value, place);
  }

  LabelledCell as(LabelKind other) {
    return new LabelledCell(other, label, value, place);
  }

  CellAccount account(CellRole role, String meaning) {
    return new CellAccount(place.toString(), role, meaning);
  }

  /** Such as {@code B4 ('Lamb: 0.2')}. */
  String describe() {
    return place
        + " ("
        + Text.quote(
            label.isEmpty() || label.text().equals(value) ? value : label.text() + ": " + value)
        + ")";
  }
}
