package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.guess.CurveChoice.Candidate;
import org.isolume.core.readings.internal.guess.CurveChoice.Reason;
import org.isolume.core.readings.internal.guess.CurveChoice.Skipped;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Sides;
import org.isolume.core.readings.internal.notation.Term;

/** Finds the displays of one table, and gives every column of it a field. */
final class TableDisplays {
  private static final List<FieldRole> IDENTITY =
      List.of(
          FieldRole.NAME, FieldRole.SERIAL, FieldRole.WORKSTATION, FieldRole.ROOM, FieldRole.DATE);
  private static final Pattern OTHER_UNIT =
      Pattern.compile(
          "(?i).*(%|\\b(lux|lx|mcd|rel|relative|norm\\w*|density|od|output)\\b|ft\\^?2).*");

  private final GuessState found;
  private final LabelledValues values;
  private final RampTable table;
  private final CellGrid view;
  private final boolean unitGiven;

  /** The columns of levels and colours, and of details that hold for a group of rows. */
  private final Map<Integer, FieldRole> roles = new TreeMap<>();

  private final List<Integer> numbers = new ArrayList<>();
  private final List<Integer> words = new ArrayList<>();

  TableDisplays(GuessState found, LabelledValues values, RampTable table, boolean unitGiven) {
    this.found = found;
    this.values = values;
    this.table = table;
    this.unitGiven = unitGiven;
    view = table.view;
  }

  void read() {
    assignRoles();
    RowGroups groups =
        new RowGroups(
            table,
            found,
            table.columns.stream()
                .filter(column -> column != table.levels && !isColor(column) && !isDrive(column))
                .toList());
    numbers.removeAll(groups.keys);
    words.removeAll(groups.keys);
    int before = found.displays.size();
    groups.groups().forEach(rows -> read(rows, groups.keys));
    List<FoundDisplay> displays =
        List.copyOf(found.displays.subList(before, found.displays.size()));
    if (found.isClaimed(table.run.first()) || !displays.isEmpty()) {
      table.headerRows.stream()
          .filter(row -> !table.labelledRows.contains(row))
          .flatMap(row -> table.columns.stream().map(column -> view.at(row, column)))
          .forEach(
              cell -> {
                found.headers.add(cell);
                found.claim(cell);
              });
    }
    if (displays.size() > 1 || (!displays.isEmpty() && view.isTransposed())) {
      readLabelledRows(displays);
    }
  }

  private boolean isColor(int column) {
    return roles.getOrDefault(column, FieldRole.OTHER).isColor();
  }

  private boolean isDrive(int column) {
    return roles.getOrDefault(column, FieldRole.OTHER).isLevel();
  }

  private void assignRoles() {
    List<Column> spelled =
        table.named.isEmpty()
            ? spelledColumns()
            : table.columns.stream()
                .map(
                    column ->
                        column < table.named.size() ? table.named.get(column) : Column.IGNORED)
                .toList();
    int red = Collections.indexOfSubList(spelled, List.of(Column.RED, Column.GREEN, Column.BLUE));
    boolean drives =
        red >= 0
            && (table.columns.get(red) == table.levels
                || table.run.doubt() > 1
                || table.cells(table.run.rows(), table.columns.get(red)).stream()
                    .allMatch(cell -> cell.number() % 1 == 0));
    for (int i = 0; i < spelled.size(); i++) {
      int column = table.columns.get(i);
      List<SheetCell> cells = table.cells(table.run.rows(), column);
      FieldRole color = RampTable.colorOf(spelled.get(i));
      FieldRole labelled =
          table.named.isEmpty() || spelled.get(i) == Column.IGNORED
              ? found.label(table.ownHeader(column)).role()
              : FieldRole.OTHER;
      boolean numeric =
          2 * cells.stream().filter(SheetCell::isNumber).count()
              >= cells.stream().filter(cell -> !cell.isNothing()).count();
      if (red >= 0 && i >= red && i < red + 3) {
        roles.put(
            column,
            drives ? FieldRole.values()[FieldRole.RED.ordinal() + i - red] : FieldRole.DERIVED);
      } else if (column == table.levels) {
        roles.put(column, drives ? FieldRole.DERIVED : FieldRole.LEVELS);
      } else if (color != null && numeric && isPaired(spelled, spelled.get(i))) {
        roles.put(column, color);
      } else if (labelled != FieldRole.OTHER
          && !labelled.isEnd()
          && !(numeric && rises(cells) && labelled != FieldRole.SERIAL)) {
        roles.put(column, labelled);
      } else if (!table.named.isEmpty() && numeric && spelled.get(i) != Column.LUMINANCE) {
        roles.put(column, FieldRole.LEFT_OUT);
      } else if (cells.stream().noneMatch(found::isClaimed)
          || found.label(table.ownHeader(column)).spot() == Spot.CENTER) {
        (numeric || spelled.get(i) == Column.LUMINANCE ? numbers : words).add(column);
      }
    }
  }

  /** With several x and y, each Y among them is a luminance. */
  private List<Column> spelledColumns() {
    List<String> headers =
        table.columns.stream().map(column -> table.ownHeader(column).text()).toList();
    List<Column> spelled = new ArrayList<>(Column.of(new Row(0, headers)));
    if (Collections.frequency(spelled, Column.SMALL_Y)
        > Collections.frequency(spelled, Column.SMALL_X)) {
      IntStream.range(0, spelled.size())
          .filter(i -> spelled.get(i) == Column.SMALL_Y && headers.get(i).startsWith("Y"))
          .forEach(i -> spelled.set(i, Column.LUMINANCE));
    }
    return spelled;
  }

  private static boolean isPaired(List<Column> spelled, Column color) {
    return Stream.of(
            List.of(Column.SMALL_X, Column.SMALL_Y),
            List.of(Column.U_PRIME, Column.V_PRIME),
            List.of(Column.TRISTIMULUS_X, Column.TRISTIMULUS_Z))
        .anyMatch(pair -> pair.contains(color) && spelled.containsAll(pair));
  }

  private static boolean rises(List<SheetCell> cells) {
    return cells.size() >= 5
        && ColumnCurve.rises(
            cells.stream().filter(SheetCell::isNumber).mapToDouble(SheetCell::number).toArray());
  }

  private void read(List<Integer> rows, List<Integer> keys) {
    double[] levels = levels(rows);
    boolean sided =
        numbers.stream()
            .anyMatch(column -> Sides.namedIn(table.header(column).text()) == Term.RIGHT);
    List<Candidate> columns =
        numbers.stream()
            .map(column -> candidate(rows, column, levels, sided))
            .filter(
                each -> each.curve().count() > 0 || (each.name().listed() && view.isTransposed()))
            .toList();
    CurveChoice choice =
        new CurveChoice(columns, !table.named.isEmpty() || table.isOfEnds() || rows.size() == 1);
    List<List<Candidate>> chosen = choice.displays(this::facts);
    boolean weak =
        table.run.doubt() >= LevelRun.EVEN_NUMBERS && table.levels >= 0 && table.named.isEmpty();
    if (weak
        && (rows.size() < 9
            || chosen.stream()
                .noneMatch(
                    each -> each.get(0).curve().rises() && !each.get(0).curve().isStraight()))) {
      return;
    }
    List<FoundDisplay> displays =
        chosen.stream()
            .map(
                each ->
                    display(rows, each, chosen.size() > 1, choice.lastResort.contains(each.get(0))))
            .toList();
    if (displays.isEmpty()
        && (rows.size() < 5
            || choice.skipped.stream().anyMatch(each -> each.reason() == Reason.UNKNOWN))) {
      return;
    }
    found.displays.addAll(displays);
    if (found.displays.size() > FormLayout.MAX_DISPLAYS) {
      throw new BadInputException(
          "it has more than the limit of " + FormLayout.MAX_DISPLAYS + " displays.");
    }
    choice.skipped.forEach(each -> account(each, rows, displays));
    roles.forEach((column, role) -> addColumn(rows, column, role, displays));
    keys.stream()
        .filter(column -> !roles.containsKey(column) || roles.get(column) == FieldRole.LEFT_OUT)
        .forEach(column -> addKey(rows, column, displays));
    words.forEach(column -> addWords(rows, column, displays));
    displays.forEach(display -> askAboutCutNumbers(display, choice));
  }

  /** The level of each row on any scale, or NaN for a colour. */
  private double[] levels(List<Integer> rows) {
    if (table.levels < 0) {
      int sign =
          view.at(rows.get(0), table.run.column()).number()
                  > view.at(rows.get(rows.size() - 1), table.run.column()).number()
              ? -1
              : 1;
      return IntStream.range(0, rows.size()).mapToDouble(i -> sign * i).toArray();
    }
    List<Integer> drives = roles.keySet().stream().filter(this::isDrive).toList();
    double[] levels =
        rows.stream()
            .mapToDouble(
                row -> {
                  double first =
                      view.at(row, drives.isEmpty() ? table.levels : drives.get(0)).level();
                  return drives.stream().allMatch(column -> view.at(row, column).level() == first)
                      ? first
                      : Double.NaN;
                })
            .toArray();
    // Levels in equal steps may have been rounded, as 5.9% is.
    double[] steps = Arrays.stream(levels).sorted().distinct().toArray();
    return Levels.areEven(steps)
        ? Arrays.stream(levels).map(level -> Arrays.binarySearch(steps, level)).toArray()
        : levels;
  }

  private Candidate candidate(List<Integer> rows, int column, double[] levels, boolean sided) {
    List<String> listed = new ArrayList<>();
    String name = "";
    for (int row : table.labelledRows) {
      FieldRole role = found.label(table.labelOf(row)).role();
      if (IDENTITY.contains(role) && isForEach(row) && !valueOf(row, column).isNothing()) {
        listed.add(valueOf(row, column).text());
        name = role == FieldRole.NAME ? valueOf(row, column).text() : name;
      }
    }
    Phrase header = table.header(column);
    Phrase own = table.ownHeader(column).isText() ? table.ownHeader(column).phrase() : header;
    HeaderName upper = HeaderName.of(found.phrase(table.upperHeader(column)), own, listed, sided);
    HeaderName lower =
        HeaderName.of(own, header.isEmpty() ? found.phrase(name) : own, listed, sided);
    boolean grouped = !upper.isEmpty();
    ColumnCurve curve =
        new ColumnCurve(
            column,
            header.isEmpty()
                ? found.phrase(name)
                : grouped && !own.isEmpty() ? withoutName(header, upper) : header,
            table.cells(rows, column),
            levels);
    curve.annotated =
        table.labelledRows.stream()
            .anyMatch(
                row ->
                    view.at(row, column).isNumber()
                        && row > rows.get(0)
                        && (found.label(table.labelOf(row)).role().isLight()
                            || found.label(table.labelOf(row)).isUniformity()));
    List<String> group =
        grouped
            ? Stream.concat(Stream.of(upper.name(), upper.occasion()), listed.stream()).toList()
            : List.of();
    return new Candidate(
        curve,
        grouped
            ? upper.with(lower)
            : HeaderName.of(header, header.isEmpty() ? found.phrase(name) : own, listed, sided),
        group);
  }

  private static Phrase withoutName(Phrase header, HeaderName upper) {
    return upper.name().isEmpty()
        ? header
        : new Phrase(header.text().replace(upper.name(), "").strip());
  }

  /** Whether a labelled row has values of the displays' own, and not one for the whole sheet. */
  private boolean isForEach(int row) {
    SheetCell label = table.labelOf(row);
    if (view.isTransposed() || numbers.size() == 1) {
      return view.isTransposed() && label.isText();
    }
    List<SheetCell> cells =
        numbers.stream()
            .limit(200)
            .map(column -> view.at(row, column))
            .filter(cell -> !cell.isEmpty())
            .toList();
    return cells.size() > 1
        && cells.stream()
            .noneMatch(
                cell ->
                    cell.text().endsWith(":")
                        || (found.label(cell).isKnown()
                            && found.label(cell).role() != FieldRole.NAME
                            && found.label(cell).role() != FieldRole.METER)
                        || cell.phrase().isExactly(Term.UNITS_ONLY));
  }

  /** A name also holds for the columns after it that have none. */
  private SheetCell valueOf(int row, int column) {
    SheetCell cell = view.at(row, column);
    boolean spans =
        !view.isTransposed()
            || (found.label(table.labelOf(row)).role() == FieldRole.NAME
                && !table.headerRows.isEmpty());
    for (int from = column - 1;
        spans && cell.isEmpty() && from > table.run.column() && column - from < 8;
        from--) {
      cell = view.at(row, from);
    }
    return cell.isEmpty() ? view.at(row, column) : cell;
  }

  /** Columns that differ in a labelled row, or in being hidden, are no repeats of one display. */
  private Object facts(Candidate column) {
    int at = column.curve().column;
    return List.of(
        view.isHidden(view.at(table.run.rows().get(0), at)),
        column.name().repeat()
            ? List.of()
            : table.labelledRows.stream()
                .filter(row -> row < table.run.rows().get(0) && isForEach(row))
                .map(row -> view.at(row, at).text())
                .toList());
  }

  private FoundDisplay display(
      List<Integer> rows, List<Candidate> columns, boolean several, boolean lastResort) {
    Candidate first = columns.get(0);
    Phrase header = first.header();
    HeaderName name = first.name();
    FoundDisplay display =
        new FoundDisplay(
            table,
            rows,
            columns.stream().map(Candidate::curve).toList(),
            several || name.certain() ? name : HeaderName.NONE);
    List<FoundDisplay> own = List.of(display);
    if (header.includesRoomLight()
        || header.has(Term.CONTACT)
        || (header.has(Term.EXCLUDED) && header.has(Term.AMBIENT))) {
      display.holdsRoomLight = header.includesRoomLight();
    }
    if (table.isOfEnds()) {
      return display;
    }
    String unit =
        LuminanceUnit.symbolIn(
            table.header(first.curve().column).text()
                + " "
                + words.stream()
                    .map(column -> view.at(rows.get(0), column))
                    .filter(cell -> cell.phrase().is(Term.UNIT))
                    .map(SheetCell::text)
                    .collect(Collectors.joining(" ")));
    // Repeats that are not numbered share a field, so that each is also judged alone.
    List<CellArea> areas =
        CurveChoice.areNumbered(columns) || table.levels < 0
            ? display.curves.stream().map(curve -> table.area(rows, curve.column)).toList()
            : List.of(
                CellArea.of(
                    display.curves.stream()
                        .flatMap(curve -> table.cells(rows, curve.column).stream())
                        .toList()));
    areas.forEach(
        area ->
            found.add(
                LayoutField.of(FieldRole.LUMINANCE, area, header.text()).withUnit(unit), own));
    boolean light = values.amountsIn(table.ownHeader(first.curve().column), own);
    String cells = found.describe(display.cells(), header.text());
    if (unit.isEmpty()
        && !unitGiven
        && !light
        && table.named.isEmpty()
        && OTHER_UNIT.matcher(header.text()).matches()) {
      found.ask(
          own,
          Kind.BLOCKING,
          "Is " + cells + " in cd/m² or fL? If it is, give --unit.",
          display.cells(),
          FieldRole.LUMINANCE,
          FieldRole.DERIVED);
    } else if (lastResort) {
      found.ask(
          own,
          Kind.BLOCKING,
          "Does "
              + cells
              + " hold readings? It was read for want of others. If so, say so with --columns.",
          display.cells(),
          FieldRole.LUMINANCE,
          FieldRole.DERIVED);
    } else if (header.has(Term.AMBIENT)
        && header.has(Term.CORRECTED)
        && !header.has(Term.PRIME, Term.INCLUDED, Term.EXCLUDED)) {
      display.holdsRoomLight = null;
      found.ask(
          own,
          Kind.ROOM_LIGHT,
          "Does " + cells + " hold the room light?",
          display.cells(),
          FieldRole.LUMINANCE);
    }
    return display;
  }

  private static List<FoundDisplay> nearest(List<FoundDisplay> displays, int column) {
    return displays.stream()
        .min(Comparator.comparingDouble(each -> Math.abs(each.curve().column + 0.1 - column)))
        .stream()
        .toList();
  }

  private void account(Skipped skipped, List<Integer> rows, List<FoundDisplay> displays) {
    ColumnCurve curve = skipped.column().curve();
    CellArea cells = table.area(rows, curve.column);
    String header = curve.header.text();
    List<FoundDisplay> owners = nearest(displays, skipped.source().curve().column);
    boolean added = skipped.reason() == Reason.WITH_ROOM_LIGHT;
    boolean constant =
        skipped.reason() == Reason.UNKNOWN
            && Math.min(curve.black(), curve.white()) > 0.9 * curve.max()
            && curve.max() < 2000;
    String meaning = skipped.meaning() + (header.isEmpty() ? "" : " (" + Text.quote(header) + ")");
    found.add(
        added
            ? LayoutField.of(FieldRole.LUMINANCE_WITH_ROOM_LIGHT, cells, header)
            : LayoutField.of(FieldRole.DERIVED, cells, meaning.strip()),
        owners);
    if (added) {
      owners.forEach(owner -> owner.holdsRoomLight = false);
    }
    String what = found.describe(cells, header);
    if (skipped.reason() == Reason.DOUBTFUL) {
      found.ask(
          displays,
          Kind.BLOCKING,
          "Does " + what + " hold a display's luminances? If so, name it with --columns.",
          cells,
          FieldRole.LUMINANCE,
          FieldRole.DERIVED);
    } else if (constant
        && LooseNumbers.mayBeLight(curve.header, found.label(curve.header), curve.max())) {
      found.ask(
          displays,
          Kind.MAY_BE_ROOM_LIGHT,
          "Is " + what + " the room light?",
          cells,
          FieldRole.REFLECTED_LUMINANCE,
          FieldRole.NOTE);
    } else if (skipped.reason() == Reason.TARGET
        && !owners.isEmpty()
        && mayNameDisplay(curve, owners.get(0).curve().header)) {
      found.ask(
          displays,
          Kind.MAY_BE_DISPLAY,
          "Is " + what + " a display, and not a target?",
          cells,
          FieldRole.DERIVED,
          FieldRole.LUMINANCE);
    }
  }

  /** "DICOM viewer" and "Standard room" hold a target's word, and yet may be names. */
  private static boolean mayNameDisplay(ColumnCurve target, Phrase readings) {
    Phrase header = target.header;
    String own = header.without(Term.TARGET, Term.LIMIT, Term.BASELINE, Term.UNIT, Term.LUMINANCE);
    if (target.isStraight() || !target.rises()) {
      return false;
    }
    return header.has(Term.TARGET, Term.LIMIT, Term.BASELINE)
        ? !own.isEmpty()
            && !readings.has(Term.MEASURED)
            && !readings.plain().contains(own)
            && (header.has(Term.EQUIPMENT, Term.ROOM) || !header.unknownWords().isEmpty())
        : !readings.has(Term.MEASURED) || !own.isEmpty();
  }

  private void addColumn(
      List<Integer> rows, int column, FieldRole role, List<FoundDisplay> displays) {
    List<SheetCell> cells = table.cells(rows, column);
    SheetCell header = table.ownHeader(column);
    if (role.isSingle()) {
      boolean ofMeter =
          role == FieldRole.SERIAL
              && !header.phrase().has(Term.DISPLAY)
              && roles.get(column - 1) == FieldRole.METER;
      // The lowest and the highest room light are both given, so that the reader weighs them.
      List<SheetCell> filled =
          cells.stream()
              .filter(cell -> !cell.isEmpty())
              .sorted(Comparator.comparingDouble(cell -> role.isLight() ? cell.number() : 0))
              .toList();
      Stream.of(0, role.isLight() ? filled.size() - 1 : 0)
          .filter(i -> !filled.isEmpty())
          .map(filled::get)
          .distinct()
          .forEach(
              cell ->
                  values.add(
                      ofMeter ? FieldRole.METER_SERIAL : role, header.phrase(), cell, displays));
      List<SheetCell> rest = cells.stream().filter(found::isFree).toList();
      if (!rest.isEmpty()) {
        found.add(
            LayoutField.of(
                FieldRole.DERIVED, CellArea.of(rest), "more of " + Text.quote(header.text())),
            displays);
      }
    } else if (!table.isOfEnds()) {
      boolean percent =
          role == FieldRole.LEVELS
              && header.phrase().plain().matches(".*\\b(percent|ire)\\b.*")
              && cells.stream().anyMatch(cell -> cell.number() > 1);
      String label = role == FieldRole.LEFT_OUT ? "left out by --columns" : header.text();
      boolean idle =
          displays.isEmpty()
              || (role == FieldRole.LEFT_OUT
                  && !new ColumnCurve(column, header.phrase(), cells, levels(rows))
                      .isShapedLikeLuminance());
      found.add(
          LayoutField.of(idle ? FieldRole.DERIVED : role, CellArea.of(cells), label)
              .withUnit(percent ? "percent" : ""),
          isColor(column) ? colored(displays, column) : displays);
    }
  }

  /** The k-th pair of colours is the k-th display's, if each has one. */
  private List<FoundDisplay> colored(List<FoundDisplay> displays, int column) {
    List<Integer> alike =
        roles.keySet().stream().filter(each -> roles.get(each) == roles.get(column)).toList();
    if (displays.size() > 1 && alike.size() != displays.size()) {
      CellArea cells = table.area(displays.get(0).rows, column);
      found.ask(
          displays,
          Kind.BLOCKING,
          "Whose colour does " + cells.address(found.sheets) + " hold?",
          cells,
          roles.getOrDefault(column, FieldRole.DERIVED));
      return nearest(displays, column);
    }
    return displays.size() > 1 ? List.of(displays.get(alike.indexOf(column))) : displays;
  }

  /**
   * A column whose header is not understood, and whose value names a display, an occasion or a run.
   */
  private void addKey(List<Integer> rows, int column, List<FoundDisplay> displays) {
    SheetCell cell = view.at(rows.get(0), column);
    HeaderName said = HeaderName.of(cell.phrase(), cell.phrase(), List.of(), false);
    boolean run = table.header(column).has(Term.REPEAT) || said.repeat();
    boolean occasion =
        !run
            && (SheetDates.isYear(cell.text())
                || SheetDates.isDate(cell.text())
                || (said.name().isEmpty() && !said.occasion().isEmpty()));
    displays.forEach(display -> display.name = run ? display.name.asRepeat() : display.name);
    found.add(
        LayoutField.of(FieldRole.DERIVED, table.area(rows, column), "telling the rows apart"),
        displays);
    if (!run && !cell.isEmpty() && (occasion || displays.size() == 1)) {
      found.add(
          LayoutField.of(
              occasion ? FieldRole.OCCASION : FieldRole.NAME,
              CellArea.of(cell),
              table.header(column).text()),
          displays);
    } else if (!run) {
      displays.forEach(display -> display.name = said.with(display.name));
    }
  }

  /**
   * Words beside the readings are the sheet's own verdicts, or notes that may correct a reading.
   */
  private void addWords(List<Integer> rows, int column, List<FoundDisplay> displays) {
    List<SheetCell> cells =
        table.cells(rows, column).stream()
            .filter(cell -> !LabelledValues.speaksOfLight(cell.phrase()))
            .toList();
    List<SheetCell> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    boolean uniform = filled.stream().map(SheetCell::text).distinct().count() == 1;
    Phrase header = table.header(column);
    if (filled.stream().allMatch(cell -> cell.isLevel() || cell.text().startsWith("="))
        || (column < table.levels
            && filled.size() == rows.size()
            && filled.stream().map(SheetCell::text).distinct().count() == rows.size())) {
      cells.forEach(found::claim);
    } else if (uniform
        && column < table.levels
        && !LabelledValues.isAnswer(filled.get(0))
        && !filled.get(0).phrase().has(Term.TITLE, Term.LUMINANCE, Term.CENTER, Term.PATTERN)) {
      addKey(rows, column, displays);
    } else {
      // One verdict on every gray says nothing that the readings do not, unless it is adverse.
      found.add(
          LayoutField.of(
              FieldRole.OTHER,
              CellArea.of(cells),
              uniform && header.has(Term.RESULT) ? LabelledValues.STATUS : header.text()),
          column < table.levels ? displays : nearest(displays, column));
      filled.stream()
          .filter(cell -> correctsReading(cell, displays))
          .limit(1)
          .forEach(
              cell ->
                  found.ask(
                      displays,
                      Kind.BLOCKING,
                      "Does "
                          + found.describe(CellArea.of(cell), cell.text())
                          + " give its gray another reading?",
                      CellArea.of(cell),
                      FieldRole.NOTE));
    }
  }

  private boolean correctsReading(SheetCell note, List<FoundDisplay> displays) {
    return Sentences.amounts(note.text().replaceAll("\\d\\d?:\\d\\d(:\\d\\d)?", ""))
            .results()
            .map(amount -> Numbers.roughly(amount.group()))
            .anyMatch(
                amount ->
                    displays.stream()
                        .limit(8)
                        .map(
                            display ->
                                amount / view.at(view.row(note), display.curve().column).number())
                        .anyMatch(
                            ratio -> ratio > 0.6 && ratio < 1.6 && Math.abs(ratio - 1) > 0.005))
        && !SheetDates.isDate(note.text())
        && !note.text().contains("%");
  }

  /**
   * Numbers without a header may be the ends of the luminances, cut at a decimal comma, or
   * anything.
   */
  private void askAboutCutNumbers(FoundDisplay display, CurveChoice choice) {
    int next = display.curves.get(display.curves.size() - 1).column + 1;
    List<Skipped> unknown =
        choice.skipped.stream()
            .filter(each -> each.reason() == Reason.UNKNOWN && each.column().header().isEmpty())
            .toList();
    if (table.headerRows.isEmpty()
        && table.labelledRows.isEmpty()
        && table.named.isEmpty()
        && table.columns.size() >= (unknown.isEmpty() ? 6 : 3)
        && !view.isTransposed()) {
      throw new BadInputException(
          "it has "
              + table.columns.size()
              + " columns of numbers and no header that names the luminance. Name them with --columns, such as --columns "
              + (table.columns.size() == 6
                  ? "R,G,B,Y,x,y or --columns R,G,B,X,Y,Z."
                  : "level,Y,x,y (- skips a column)."));
    }
    boolean unread =
        !table.columns.contains(next)
            || unknown.stream().anyMatch(each -> each.column().curve().column == next)
            || (roles.get(next) == FieldRole.LEFT_OUT && table.header(next).isEmpty());
    display.rows.stream()
        .filter(
            row ->
                unread
                    && !view.isTransposed()
                    && view.at(row, next).text().matches("\\d+")
                    && view.at(row, next - 1).text().matches("\\d+")
                    && view.at(table.run.rows().get(0) - 1, next).isEmpty())
        .findFirst()
        .map(row -> view.at(row, next))
        .ifPresent(
            cell ->
                found.ask(
                    List.of(display),
                    Kind.BLOCKING,
                    "Is "
                        + found.describe(CellArea.of(cell), cell.text())
                        + " the end of a number that was cut at its decimal comma? In row "
                        + (cell.row() + 1)
                        + " there are more numbers than the table has columns.",
                    CellArea.of(cell),
                    FieldRole.NOTE));
  }

  /** Gives each display its values of the rows that adjoin the ramp. */
  private void readLabelledRows(List<FoundDisplay> displays) {
    for (int row : new TreeSet<>(table.labelledRows)) {
      SheetCell label = table.labelOf(row);
      if (found.isFreeText(label)
          && (isForEach(row) || found.label(label).role().isEnd())
          && displays.stream().allMatch(each -> each.rows.equals(displays.get(0).rows))) {
        FieldRole role = found.label(label).role();
        boolean ofMeter =
            role == FieldRole.SERIAL
                && !label.phrase().has(Term.DISPLAY)
                && found.label(table.labelOf(row - 1)).role() == FieldRole.METER;
        displays.forEach(
            display ->
                values.add(
                    ofMeter ? FieldRole.METER_SERIAL : role,
                    label.phrase(),
                    own(row, display, displays),
                    List.of(display)));
        // Room light under a column that is not read is still that of the display beside it.
        numbers.stream()
            .map(column -> view.at(row, column))
            .filter(
                cell ->
                    role.isLight()
                        && found.isFreeNumber(cell)
                        && !AnswerTables.isCriterion(found, cell))
            .forEach(
                cell ->
                    values.add(role, label.phrase(), cell, nearest(displays, view.column(cell))));
        found.claim(label);
      }
    }
  }

  /** A display's value is in its column, or in one beside it that is no other display's. */
  private SheetCell own(int row, FoundDisplay display, List<FoundDisplay> displays) {
    SheetCell cell = view.at(row, display.curve().column);
    SheetCell spanning = valueOf(row, display.curve().column);
    boolean anothers =
        !spanning.equals(cell)
            && found.label(table.labelOf(row)).role() != FieldRole.NAME
            && displays.stream()
                .anyMatch(
                    other ->
                        !(other.name.name().equals(display.name.name())
                                && !display.name.occasion().isEmpty())
                            && other.curve().column >= view.column(spanning)
                            && other.curve().column < display.curve().column);
    return anothers ? cell : spanning;
  }
}
