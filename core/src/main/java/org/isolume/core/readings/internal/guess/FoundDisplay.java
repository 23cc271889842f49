package org.isolume.core.readings.internal.guess;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.jspecify.annotations.Nullable;

/** A display on one occasion, while the guess is still gathering its fields. */
final class FoundDisplay {
  final RampTable table;

  /** Its rows and its columns of readings, in the table's view. */
  final List<Integer> rows;

  final List<ColumnCurve> curves;

  /** The values of the details that are its alone. */
  final Map<FieldRole, String> details = new EnumMap<>(FieldRole.class);

  /** Who it is by its header and its block's title. */
  HeaderName name;

  /** The title that is its name. */
  @Nullable SheetCell nameCell;

  /** Whether its header says that the readings hold the room light, where it says either. */
  @Nullable Boolean holdsRoomLight;

  FormLayout.Occasion occasion = FormLayout.Occasion.PRESENT;
  @Nullable FoundDisplay present;

  FoundDisplay(RampTable table, List<Integer> rows, List<ColumnCurve> curves, HeaderName name) {
    this.table = table;
    this.rows = rows;
    this.curves = curves;
    this.name = name;
  }

  ColumnCurve curve() {
    return curves.get(0);
  }

  CellGrid sheet() {
    return table.view.saved();
  }

  String detail(FieldRole role) {
    return details.getOrDefault(role, "");
  }

  /** Its labelled name, or else that of its header. */
  String called() {
    return details.getOrDefault(FieldRole.NAME, name.name());
  }

  boolean isHidden() {
    return rows.stream().allMatch(row -> table.view.isHidden(table.view.at(row, curve().column)));
  }

  CellArea cells() {
    return table.area(rows, curve().column);
  }
}
