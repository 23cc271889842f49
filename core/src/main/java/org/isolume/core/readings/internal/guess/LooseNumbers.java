package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;
import org.isolume.core.readings.internal.reader.StrictReader;

/**
 * Asks about the numbers that a form does not explain, if they could change a verdict. It looks at
 * the file in hand, so a saved form is asked about what was filled in since it was made.
 */
public final class LooseNumbers {
  /** Spots that are closer to each other than this meet every standard's limit on uniformity. */
  public static final double UNIFORM = 1.15;

  private static final int MAX_QUESTIONS = 20;
  private static final int MAX_LONE = 3;

  /** Sunlight. */
  private static final double MAX_LUX = 100_000;

  /** No room's lamps give this much, and no meter shows daylight to the last digit. */
  private static final double DAYLIGHT_LUX = 1950;

  /** An amount below 1, or one in cd/m², at the end of some words. */
  private static final Pattern ENDING_AMOUNT =
      Pattern.compile("(?i)(\\D{1,80}) (0[.,]\\d+|\\d+([.,]\\d+)? ?cd/m2)( ?cd/m2)?\\.?");

  /** "Asset no." and "Mass (kg)" are no amounts of light, whatever their other words mean. */
  private static final Pattern COUNT_OR_OTHER_UNIT =
      Pattern.compile(
          "(?i)[#№]|\\bn ?°|°\\s*[cfk]?\\W*$|\\b(no|nr|n[oº]?\\.|num\\w*)\\W*$|nummer|番号|编号|번호|[(\\[](k|kg|v|w|s|min|in|m)[)\\]]");

  private final List<CellGrid> sheets;
  private final GuessState labels;
  private final List<OpenQuestion> questions = new ArrayList<>();

  /** The unexplained numbers that are the whole sheet's, with their labels. */
  private final Map<SheetCell, Phrase> loose = new LinkedHashMap<>();

  /** The displays that have readings of uniformity, with 0 for all. */
  private final Set<Integer> withSpots = new HashSet<>();

  private int forAll;
  private final boolean hasReflection;

  private LooseNumbers(FormLayout form, List<CellGrid> sheets) {
    this.sheets = sheets;
    labels = new GuessState(sheets);
    hasReflection = form.fields().stream().anyMatch(field -> field.role() == FieldRole.REFLECTION);
    form.fields().stream()
        .filter(field -> field.role() == FieldRole.UNIFORMITY)
        .forEach(
            field -> withSpots.addAll(field.displays().isEmpty() ? List.of(0) : field.displays()));
  }

  /** The questions for a form that does not repeat. */
  public static List<OpenQuestion> questions(FormLayout form, List<CellGrid> sheets) {
    LooseNumbers numbers = new LooseNumbers(form, sheets);
    Set<SheetCell> explained = form.explained(sheets);
    Map<List<Integer>, List<SheetCell>> owned = new LinkedHashMap<>();
    for (LayoutField field : form.fields()) {
      Phrase label = new Phrase(field.label());
      for (SheetCell cell :
          field.role() == FieldRole.OTHER && field.cells().size() == 1
              ? field.cells().in(sheets)
              : List.<SheetCell>of()) {
        numbers.weigh(cell, label, Numbers.roughly(field.valueIn(cell)), field.displays());
        if (cell.isNumber()
            && !label.has(Term.DERIVED, Term.TARGET, Term.MEAN, Term.INVENTORY)
            && !(label.has(Term.LIMIT) && !label.has(Term.TOP, Term.BOTTOM))) {
          if (field.displays().size() == 1 && form.displays().size() > 1) {
            owned.computeIfAbsent(field.displays(), key -> new ArrayList<>()).add(cell);
          } else {
            numbers.loose.put(cell, label);
          }
        }
      }
    }
    sheets.forEach(
        sheet ->
            sheet.filled().stream()
                .filter(cell -> !explained.contains(cell))
                .forEach(cell -> numbers.weighUnlabelled(sheet, cell, explained)));
    owned.forEach(numbers::askIfReadings);
    Set<SheetCell> visited = new HashSet<>();
    numbers.loose.keySet().stream()
        .filter(cell -> !visited.contains(cell))
        .forEach(cell -> numbers.askIfReadings(List.of(), numbers.cluster(cell, visited)));
    return numbers.questions;
  }

  /** Whether a number under a label could be room light, in cd/m² or in lux. */
  static boolean mayBeLight(Phrase label, RowLabel meaning, double number) {
    if (!(number > 0 && number <= MAX_LUX)
        || (number >= StrictReader.SURELY_LUX && label.has(Term.UNIT))) {
      return false;
    }
    if (label.isEmpty()) {
      return true;
    }
    if (meaning.isKnown()
        || COUNT_OR_OTHER_UNIT.matcher(label.text()).find()
        || label.has(
            Term.DERIVED,
            Term.LIMIT,
            Term.TARGET,
            Term.UNIFORMITY,
            Term.NOT_LIGHT,
            Term.INVENTORY,
            Term.SERIAL,
            Term.MODEL,
            Term.DATE,
            Term.NAME)) {
      return false;
    }
    // Known words alone, such as "Light level" or "Room (measured)", may yet mean the room light.
    return !label.unknownWords().isEmpty()
        || label.text().matches("\\p{Lu}{1,2}")
        || (label.has(Term.LUMINANCE, Term.AMBIENT, Term.LUX, Term.ROOM, Term.REFLECTION)
            && !label.has(Term.BLACK, Term.WHITE, Term.POSITION));
  }

  private void weigh(SheetCell cell, Phrase label, double number, List<Integer> displays) {
    boolean code =
        number >= DAYLIGHT_LUX
            && number % 1 == 0
            && (number % 10 != 0 || (number > 2000 && number < 2050))
            && !hasReflection
            && !label.has(Term.LUMINANCE, Term.AMBIENT, Term.LUX);
    if (Double.isNaN(number) || code) {
      return;
    }
    String what =
        labels.describe(
            CellArea.of(cell),
            (label.isEmpty() || !cell.isNumber() ? "" : label.text() + ": ") + cell.text());
    if (!cell.text().contains("%") && mayBeLight(label, labels.label(label), number)) {
      ask(
          displays,
          Kind.MAY_BE_ROOM_LIGHT,
          "Is " + what + " the room light?",
          CellArea.of(cell),
          FieldRole.NOTE,
          number < StrictReader.SURELY_LUX ? FieldRole.REFLECTED_LUMINANCE : FieldRole.ILLUMINANCE);
    }
    boolean measured =
        withSpots.contains(0)
            || (displays.isEmpty() ? !withSpots.isEmpty() : withSpots.containsAll(displays));
    if (!measured
        && label.has(Term.UNIFORMITY)
        && !label.has(Term.UNIT)
        && number > 100 * (UNIFORM - 1)
        && (!label.has(Term.LIMIT, Term.TARGET) || label.plain().matches(".*\\bmax\\w* .*dev.*"))) {
      ask(
          displays,
          Kind.BLOCKING,
          "Is " + what + " a uniformity that fails? Its readings were not found.",
          CellArea.of(cell),
          FieldRole.DERIVED);
    }
  }

  private void weighUnlabelled(CellGrid sheet, SheetCell cell, Set<SheetCell> explained) {
    Matcher words = ENDING_AMOUNT.matcher(cell.text());
    if (cell.isNumber()) {
      loose.put(cell, cell.phrase());
      if (!isInSeries(sheet, cell) && !isInSeries(sheet.transposed(), cell)) {
        weigh(cell, cell.phrase(), cell.number(), List.of());
      }
      askIfReadAgain(sheet, cell, explained);
    } else if (words.matches()) {
      weigh(cell, new Phrase(words.group(1)), Numbers.roughly(words.group(2)), List.of());
    }
  }

  /** Whether a number counts a list, or is one of many down a column. */
  private static boolean isInSeries(CellGrid view, SheetCell cell) {
    long length =
        IntStream.of(-1, 1)
            .mapToLong(
                side ->
                    IntStream.rangeClosed(1, MAX_LONE)
                        .takeWhile(step -> view.from(cell, side * step, 0).isNumber())
                        .count())
            .sum();
    return length >= MAX_LONE
        || IntStream.of(-1, 1)
            .anyMatch(
                side ->
                    cell.number() % 1 == 0
                        && view.from(cell, side, 0).number() == cell.number() + side);
  }

  /** A level and a luminance under a table, in its columns, may be a gray that was read again. */
  private void askIfReadAgain(CellGrid sheet, SheetCell cell, Set<SheetCell> explained) {
    SheetCell level = sheet.from(cell, 0, -1);
    if (questions.size() < MAX_QUESTIONS
        && level.isLevel()
        && !explained.contains(level)
        && loose.size() < 2000
        && sheet.down(level.column()).stream()
            .limit(300)
            .anyMatch(
                other ->
                    other.level() == level.level()
                        && explained.contains(other)
                        && explained.contains(sheet.from(other, 0, 1))
                        && Math.abs(Math.log(sheet.from(other, 0, 1).number() / cell.number()))
                            < 1)) {
      ask(
          List.of(),
          Kind.BLOCKING,
          "Is "
              + labels.describe(CellArea.of(cell), cell.text())
              + " another reading of level "
              + level.text()
              + "? It stands apart from the table.",
          CellArea.of(cell),
          FieldRole.LUMINANCE,
          FieldRole.NOTE);
    }
  }

  private void ask(
      List<Integer> displays, Kind kind, String question, CellArea cells, FieldRole... likely) {
    // Questions for all displays are few, and one that stops a PASS stands for those beyond them.
    if (!displays.isEmpty() || ++forAll < MAX_QUESTIONS) {
      questions.add(new OpenQuestion(kind, question, cells, List.of(likely), displays));
    } else if (forAll == MAX_QUESTIONS) {
      questions.add(
          OpenQuestion.of(
              Kind.BLOCKING,
              "What are "
                  + cells.address(sheets)
                  + " and the other numbers that were not understood?",
              cells,
              FieldRole.NOTE));
    }
  }

  private void askIfReadings(List<Integer> displays, List<SheetCell> cells) {
    if (cells.size() < 2) {
      return;
    }
    boolean titled = cells.stream().limit(20).anyMatch(this::isNearUniformity);
    List<List<SheetCell>> lines =
        Stream.of(
                List.of(cells),
                cells.stream().collect(Collectors.groupingBy(SheetCell::row)).values(),
                cells.stream().collect(Collectors.groupingBy(SheetCell::column)).values())
            .flatMap(Collection::stream)
            .toList();
    boolean ramp =
        lines.stream().anyMatch(LooseNumbers::isRamp)
            || isRamp(cells.stream().sorted(Comparator.comparingInt(SheetCell::column)).toList());
    if (ramp || lines.stream().anyMatch(line -> holdsUnevenSpots(line, titled))) {
      CellArea area =
          CellArea.of(cells.stream().sorted(Comparator.comparingInt(SheetCell::column)).toList());
      ask(
          displays,
          Kind.BLOCKING,
          "Does "
              + area.address(sheets)
              + " hold "
              + (ramp ? "a display's luminances?" : "uniformity readings?"),
          area,
          ramp ? FieldRole.LUMINANCE : FieldRole.UNIFORMITY,
          FieldRole.DERIVED);
    }
  }

  private static boolean isRamp(List<SheetCell> cells) {
    double[] values = cells.stream().mapToDouble(SheetCell::number).toArray();
    return values.length >= 10
        && Stream.of(values, ColumnCurve.reversed(values))
            .anyMatch(
                each ->
                    ColumnCurve.rises(each)
                        && each[each.length - 1] > 30 * each[0]
                        && !Levels.areEven(each));
  }

  /** Any five in a row are enough, since a total or a count may follow them. */
  private static boolean holdsUnevenSpots(List<SheetCell> cells, boolean titled) {
    int count = titled ? Math.max(2, Math.min(5, cells.size())) : 5;
    for (int i = 0; i + count <= cells.size() && cells.size() <= (titled ? 60 : 20); i++) {
      List<SheetCell> some = cells.subList(i, i + count);
      double[] sorted = some.stream().mapToDouble(SheetCell::number).sorted().toArray();
      // All but one or two spots are alike on any real screen.
      boolean alike =
          titled || IntStream.range(0, 3).anyMatch(low -> sorted[low + 2] < 1.3 * sorted[low]);
      double spread = sorted[count - 1] / sorted[0];
      if (sorted[0] > 0.5
          && spread > UNIFORM
          && spread < 8
          && alike
          && !Levels.areEven(sorted)
          && some.stream().noneMatch(cell -> cell.text().endsWith("%"))) {
        return true;
      }
    }
    return false;
  }

  private boolean isNearUniformity(SheetCell cell) {
    CellGrid sheet = sheets.get(cell.sheet());
    return IntStream.range(0, 12)
        .mapToObj(i -> sheet.from(cell, -(i / 3), -(i % 3)))
        .anyMatch(
            title ->
                title.phrase().has(Term.UNIFORMITY)
                    && !title.phrase().has(Term.DERIVED, Term.LIMIT));
  }

  /** The loose numbers within two rows and columns of each other, in the sheet's order. */
  private List<SheetCell> cluster(SheetCell start, Set<SheetCell> visited) {
    List<SheetCell> cluster = new ArrayList<>(List.of(start));
    visited.add(start);
    for (int next = 0; next < cluster.size(); next++) {
      for (int i = 0; i < 25; i++) {
        SheetCell near = sheets.get(start.sheet()).from(cluster.get(next), i / 5 - 2, i % 5 - 2);
        if (near.isNumber() && loose.containsKey(near) && visited.add(near)) {
          cluster.add(near);
        }
      }
    }
    cluster.sort(Comparator.comparingInt(SheetCell::row).thenComparingInt(SheetCell::column));
    return cluster;
  }
}
