package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.readings.CurveChoice.Readings;
import org.isolume.core.readings.CurveChoice.Skipped;
import org.isolume.core.readings.TableFinder.Kind;

/**
 * The readings among the columns of one group of a table's rows. Columns that stand under one
 * display's name are weighed against each other, and all the rest together.
 */
final class TableCurves {
  private static final Set<LabelKind> IDENTITY =
      Set.of(
          LabelKind.NAME,
          LabelKind.SERIAL,
          LabelKind.DATE,
          LabelKind.WORKSTATION,
          LabelKind.ROOM,
          LabelKind.SITE,
          LabelKind.OCCASION);

  /** From the left. */
  final List<Readings> readings = new ArrayList<>();

  final List<Skipped> skipped = new ArrayList<>();

  private final List<Skipped> ofAll = new ArrayList<>();
  private final Map<Readings, CurveChoice> choices = new HashMap<>();
  private final Map<Readings, List<Integer>> siblings = new HashMap<>();
  private final Table table;
  private final SheetGrid grid;
  private final TableColumns columns;
  private final TableRows rows;
  private final List<Integer> labelled;
  private final List<Integer> counted;
  private final double[] levels;
  private final boolean shaped;
  private final boolean sided;

  /**
   * @param keys the columns that split the table's rows
   */
  TableCurves(
      Table table, TableColumns columns, TableRows rows, List<Integer> group, List<Integer> keys) {
    this.table = table;
    this.columns = columns;
    this.rows = rows;
    grid = table.grid;
    labelled = rows.labelled(group);
    List<Integer> ramp = rows.ramp(group);
    shaped =
        ramp.size() >= 5
            || (ramp.size() >= 2
                && group.stream().noneMatch(row -> rows.label(row).isUniformity()));
    counted = shaped ? ramp : group;
    levels = levels();
    sided =
        columns.numeric.stream()
            .anyMatch(column -> table.header(column).plain().matches("(.* )?r( .*)?"));
    boolean weak =
        table.run.kind() == Kind.NUMBERED
            && !columns.named
            && ramp.size() < 5
            && !(ramp.size() == 2 && levels[0] * levels[1] == 0);
    Map<HeaderName, List<Integer>> byOwner = new LinkedHashMap<>();
    for (int column : columns.numeric) {
      Phrase header = table.header(column);
      if (!keys.contains(column)
          && isFilled(column)
          && (!weak || header.namesLuminance() || header.namesDisplay())) {
        Phrase owner = table.owner(column);
        byOwner
            .computeIfAbsent(
                HeaderName.of(owner, owner, identity(column), sided).identity(),
                key -> new ArrayList<>())
            .add(column);
      }
    }
    List<Integer> pooled = new ArrayList<>();
    byOwner.forEach(
        (owner, own) -> {
          if (owner.isEmpty() || own.size() == 1 || columns.named || !shaped) {
            pooled.addAll(own);
          } else {
            chooseWithin(owner, own);
          }
        });
    choose(pooled.stream().sorted().toList());
    readings.sort(Comparator.comparingInt(each -> each.curves().get(0).column));
  }

  /** The columns that were not read and that a display's account names. */
  List<Skipped> skippedFor(Readings display) {
    List<Skipped> own = new ArrayList<>(ofAll);
    if (siblings.containsKey(display)) {
      own.addAll(choice(display).skipped);
    }
    return own;
  }

  /** The columns that stand under the same name as a display's, or none. */
  List<Integer> siblings(Readings display) {
    return siblings.getOrDefault(display, List.of());
  }

  boolean isLastResort(Readings display) {
    return choices.containsKey(display) && choice(display).lastResort;
  }

  private CurveChoice choice(Readings display) {
    return Objects.requireNonNull(choices.get(display));
  }

  private double[] levels() {
    if (columns.drives.isEmpty()) {
      double[] places = IntStream.range(0, counted.size()).asDoubleStream().toArray();
      int axis = table.run.column();
      return grid.at(counted.get(0), axis).number
              > grid.at(counted.get(counted.size() - 1), axis).number
          ? ColumnCurve.reversed(places)
          : places;
    }
    double[] written = counted.stream().mapToDouble(columns::gray).toArray();
    double[] distinct =
        Arrays.stream(written).filter(level -> !Double.isNaN(level)).sorted().distinct().toArray();
    // Percentages are rounded too coarsely to show whether a column is exactly the GSDF.
    return Levels.areEven(distinct) && distinct[distinct.length - 1] <= 100
        ? Arrays.stream(written)
            .map(level -> Double.isNaN(level) ? level : Arrays.binarySearch(distinct, level))
            .toArray()
        : written;
  }

  /** A display that is listed and was not measured counts too, so that it is reported. */
  private boolean isFilled(int column) {
    return counted.stream().anyMatch(row -> grid.at(row, column).isNumber())
        || labelled.stream()
            .anyMatch(row -> rows.holdsMeasurement(row) && grid.at(row, column).isNumber())
        || (grid.isTransposed() && table.header(column).isEmpty() && !identity(column).isEmpty());
  }

  /** What the labelled rows say that tells a column's display from others. */
  private List<String> identity(int column) {
    return quantity(column).isEmpty()
        ? labelled.stream()
            .filter(row -> IDENTITY.contains(rows.kind(row)))
            .map(row -> rows.value(row, column).text)
            .filter(text -> !text.isEmpty())
            .toList()
        : List.of();
  }

  /** A word such as "Target" or "Mean" that stands among the names of displays, or empty. */
  private Phrase quantity(int column) {
    return labelled.stream()
        .filter(row -> rows.kind(row) == LabelKind.NAME && table.header(column).isEmpty())
        .map(row -> grid.at(row, column).phrase())
        .filter(
            name ->
                name.has(Term.TARGET, Term.MEAN, Term.SUM, Term.LIMIT, Term.DERIVED)
                    && name.without(
                            Term.SUM,
                            Term.UNIT,
                            Term.TARGET,
                            Term.MEAN,
                            Term.LIMIT,
                            Term.DERIVED,
                            Term.LUMINANCE)
                        .isEmpty())
        .findFirst()
        .orElse(grid.phrases.of(""));
  }

  private ColumnCurve curve(int column, Phrase header) {
    ColumnCurve curve =
        new ColumnCurve(
            column, header, counted.stream().map(row -> grid.at(row, column)).toList(), levels);
    curve.annotated =
        labelled.stream()
            .anyMatch(
                row ->
                    (rows.holdsMeasurement(row) || rows.kind(row).isLight())
                        && grid.at(row, column).isNumber());
    return curve;
  }

  private void choose(List<Integer> pooled) {
    Map<ColumnCurve, HeaderName> names = new LinkedHashMap<>();
    for (int column : pooled) {
      Phrase quantity = quantity(column);
      ColumnCurve curve = curve(column, quantity.isEmpty() ? table.header(column) : quantity);
      boolean derived =
          curve.header.has(Term.TARGET, Term.DERIVED, Term.LIMIT) && !curve.isShapedLikeLuminance();
      names.put(
          curve,
          quantity.isEmpty()
              ? HeaderName.of(
                  curve.header,
                  table.ownHeader(column),
                  derived ? List.of() : identity(column),
                  sided)
              : HeaderName.NONE);
    }
    CurveChoice choice =
        columns.named
            ? CurveChoice.named(names)
            : shaped ? CurveChoice.ofRamp(names, false) : CurveChoice.ofLabels(names);
    choice.readings.forEach(each -> choices.put(each, choice));
    readings.addAll(choice.readings);
    skipped.addAll(choice.skipped);
    ofAll.addAll(choice.skipped);
  }

  private void chooseWithin(HeaderName owner, List<Integer> own) {
    Map<ColumnCurve, HeaderName> names = new LinkedHashMap<>();
    for (int column : own) {
      Phrase header = table.headerWithinOwner(column);
      names.put(
          curve(column, header), HeaderName.of(header, table.ownHeader(column), List.of(), sided));
    }
    CurveChoice choice = CurveChoice.ofRamp(names, true);
    for (Readings each : choice.readings) {
      HeaderName name = owner.with(each.name(), choice.readings.size() > 1);
      Readings named = new Readings(name, each.curves(), each.labelledRepeats(), each.roomLight());
      readings.add(named);
      choices.put(named, choice);
      siblings.put(
          named,
          choice.readings.size() > 1
              ? choice.skipped.stream().map(other -> other.curve().column).toList()
              : own);
    }
    skipped.addAll(choice.skipped);
    if (choice.readings.isEmpty()) {
      ofAll.addAll(choice.skipped);
    }
  }
}
