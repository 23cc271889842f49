package org.isolume.core.readings.internal.form;

import java.util.List;
import java.util.regex.Pattern;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Sentences;

/**
 * Some cells and what they are. FormField in forms.proto describes each part.
 *
 * @param displays from 1, or empty for all
 * @param gray NaN where it is not given
 */
public record LayoutField(
    FieldRole role,
    CellArea cells,
    List<Integer> displays,
    String text,
    String prefix,
    String unit,
    String label,
    double gray,
    List<Spot> spots,
    List<String> passingAnswers,
    List<String> failingAnswers) {
  private static final Pattern UNFILLED = Pattern.compile("(?i)[-–—?_. ]*|n/?a|none|unknown");

  public LayoutField {
    displays = List.copyOf(displays);
    spots = List.copyOf(spots);
    passingAnswers = List.copyOf(passingAnswers);
    failingAnswers = List.copyOf(failingAnswers);
  }

  public static LayoutField of(FieldRole role, CellArea cells, String label) {
    return new LayoutField(
        role, cells, List.of(), "", "", "", label, Double.NaN, List.of(), List.of(), List.of());
  }

  /** A value that no cell holds. */
  public static LayoutField ofText(FieldRole role, String text) {
    return of(role, CellArea.NONE, "").withText(text, "");
  }

  public LayoutField placed(CellArea newCells, List<Integer> newDisplays) {
    return with(role, newCells, newDisplays, text, prefix, unit);
  }

  public LayoutField as(FieldRole newRole) {
    return with(newRole, cells, displays, text, prefix, unit);
  }

  public LayoutField withText(String newText, String newPrefix) {
    return with(role, cells, displays, newText, newPrefix, unit);
  }

  public LayoutField withUnit(String newUnit) {
    return with(role, cells, displays, text, prefix, newUnit);
  }

  private LayoutField with(
      FieldRole role,
      CellArea cells,
      List<Integer> displays,
      String text,
      String prefix,
      String unit) {
    return new LayoutField(
        role,
        cells,
        displays,
        text,
        prefix,
        unit,
        label,
        gray,
        spots,
        passingAnswers,
        failingAnswers);
  }

  public LayoutField withSpots(double newGray, List<Spot> newSpots) {
    return new LayoutField(
        role,
        cells,
        displays,
        text,
        prefix,
        unit,
        label,
        newGray,
        newSpots,
        passingAnswers,
        failingAnswers);
  }

  /** Whether its first cell gives a value, and not a dash or the like. */
  public boolean isFilledIn(List<CellGrid> sheets) {
    return !cells.isEmpty() && !isUnfilled(valueIn(cells.in(sheets).get(0)));
  }

  /** Whether a value is what people write in place of a detail. */
  public static boolean isUnfilled(String value) {
    return UNFILLED.matcher(value).matches();
  }

  /** What one of its cells says: the words after the prefix, or the field's text for a tick. */
  public String valueIn(SheetCell cell) {
    if (!text.isEmpty()) {
      return cell.isEmpty() || cell.text().matches("[-–☐□]") ? "" : text;
    }
    if (prefix.isEmpty() || !cell.text().startsWith(prefix)) {
      return cell.text();
    }
    String rest = cell.text().substring(prefix.length()).strip();
    boolean followed =
        role.isLight() || (role.isDetail() && Sentences.LABELLED.matcher(rest).matches());
    return followed ? Sentences.CLAUSE_BREAK.split(rest, 2)[0] : rest;
  }
}
