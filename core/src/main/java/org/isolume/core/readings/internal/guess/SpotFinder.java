package org.isolume.core.readings.internal.guess;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Finds the readings of uniformity: a grid of three by three, or a line of five or nine. The order
 * of the spots changes no figure, so a title or a few known places are enough to take them all.
 */
final class SpotFinder {
  private static final int TITLE_ROWS = 3;

  /**
   * The readings of one gray.
   *
   * @param names the words around it that may name its display, nearest first
   */
  record SpotSet(CellGrid view, SheetCell first, List<LayoutField> fields, List<String> names) {}

  private record Place(SheetCell cell, SheetCell label, RowLabel meaning) {}

  private final GuessState found;
  private final List<SpotSet> sets = new ArrayList<>();

  private SpotFinder(GuessState found) {
    this.found = found;
  }

  /** The sets of every sheet. It claims their cells. */
  static List<SpotSet> find(GuessState found) {
    SpotFinder finder = new SpotFinder(found);
    for (CellGrid sheet : found.sheets) {
      if (sheet.filled().stream()
          .anyMatch(
              cell ->
                  cell.isText()
                      && (cell.phrase().has(Term.UNIFORMITY)
                          || found.label(cell).spot() != null))) {
        sheet.filled().stream()
            .filter(found::isFreeNumber)
            .forEach(cell -> finder.grid(sheet, cell));
        finder.lines(sheet);
        finder.lines(sheet.transposed());
      }
    }
    return finder.sets;
  }

  private void grid(CellGrid sheet, SheetCell corner) {
    List<SheetCell> nine =
        IntStream.range(0, 9).mapToObj(i -> sheet.from(corner, i / 3, i % 3)).toList();
    boolean whole = nine.stream().allMatch(found::isFreeNumber);
    boolean five =
        IntStream.range(0, 9)
            .allMatch(i -> i % 2 == 0 ? found.isFreeNumber(nine.get(i)) : nine.get(i).isNothing());
    if (!(whole || five) || !areAlike(nine)) {
      return;
    }
    boolean larger =
        IntStream.of(-1, 3)
            .anyMatch(
                edge ->
                    IntStream.range(0, 3).allMatch(i -> sheet.from(corner, edge, i).isNumber())
                        || (IntStream.range(0, 3)
                                .allMatch(i -> sheet.from(corner, i, edge).isNumber())
                            && sheet.from(corner, 1, edge).number() != 2));
    Optional<SheetCell> title = title(sheet, corner);
    boolean placed =
        found.label(sheet.from(corner, 0, -1)).spot() == Spot.TOP
            && found.label(sheet.from(corner, 2, -1)).spot() == Spot.BOTTOM;
    if (!larger && (title.isPresent() || placed)) {
      List<Phrase> words = title.stream().map(SheetCell::phrase).toList();
      add(sheet, nine, List.of(Spot.values()), Double.NaN, words);
      for (int i = 0; i < 3; i++) {
        Stream.of(sheet.from(corner, -1, i), sheet.from(corner, i, -1))
            .filter(cell -> found.label(cell).spot() != null)
            .forEach(found::claim);
      }
      title.ifPresent(found::claim);
    }
  }

  /** The nearest words about uniformity above a cell or at its left. */
  private static Optional<SheetCell> title(CellGrid view, SheetCell first) {
    for (int up = 0; up <= TITLE_ROWS; up++) {
      for (int left : new int[] {0, 1, 2, -1}) {
        SheetCell cell = view.from(first, -up, -left);
        if (cell.isText()
            && cell.phrase().has(Term.UNIFORMITY)
            && !isWorkedOut(cell.phrase())
            && !(cell.isLevel()
                && view.from(cell, 1, 0).isLevel()
                && view.from(cell, 1, 0).isText())) {
          return Optional.of(cell);
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isWorkedOut(Phrase words) {
    return words.has(Term.DERIVED, Term.LIMIT, Term.TARGET, Term.MEAN, Term.BASELINE)
        && !words.has(Term.MEASURED)
        && (Double.isNaN(RowLabel.gray(words))
            || !new Phrase(words.plain().replaceAll("\\d+ percent", ""))
                .without(Term.UNIFORMITY, Term.UNIT, Term.LUMINANCE, Term.LEVEL)
                .isEmpty())
        && !words.has(Term.LEFT, Term.RIGHT);
  }

  private static boolean areAlike(List<SheetCell> cells) {
    double[] sorted =
        cells.stream()
            .filter(SheetCell::isNumber)
            .mapToDouble(SheetCell::number)
            .sorted()
            .toArray();
    return sorted.length > 1
        && sorted[sorted.length - 1] > 0.7
        && sorted[sorted.length - 1] < 8 * sorted[0]
        && !(Levels.areEven(sorted) && sorted[0] == 1);
  }

  /** Sweeps the columns from the left, keeping the label of each row. */
  private void lines(CellGrid view) {
    Map<Integer, SheetCell> labels = new HashMap<>();
    for (int column = 0; column < view.width(); column++) {
      if (view.down(column).isEmpty() && view.isTransposed()) {
        labels.clear();
      }
      List<Place> run = new ArrayList<>();
      for (int row = 0; row <= view.height() && !view.down(column).isEmpty(); row++) {
        SheetCell cell = view.at(row, column);
        SheetCell label = labelOf(view, cell, labels);
        if (isPlace(cell, label)) {
          run.add(new Place(cell, label, found.label(label.phrase())));
        } else {
          tours(view, run).forEach(tour -> line(view, tour));
          run.clear();
        }
      }
    }
  }

  private SheetCell labelOf(CellGrid view, SheetCell cell, Map<Integer, SheetCell> labels) {
    SheetCell label = labels.get(view.row(cell));
    boolean inList =
        view.isTransposed()
            && label != null
            && found.label(label).isUniformity()
            && !found.label(cell).isUniformity();
    if (cell.isText()
        && !cell.isNothing()
        && !inList
        && !cell.phrase().isExactly(Term.UNITS_ONLY)) {
      labels.put(view.row(cell), cell);
      return view.at(-1, -1);
    }
    // A column that is empty ends the table of its label.
    boolean parted =
        label != null
            && view.column(cell) > view.column(label) + 2
            && view.from(cell, 0, -2).isNumber();
    if (parted && !view.isTransposed() && view.down(view.column(cell) - 1).isEmpty()) {
      labels.remove(view.row(cell));
      label = null;
    }
    SheetCell after = view.from(cell, 0, 1);
    boolean labelFollows = found.label(after).isUniformity() && !view.from(cell, 0, 2).isNumber();
    return Objects.requireNonNullElse(label, labelFollows ? after : view.at(-1, -1));
  }

  private boolean isPlace(SheetCell cell, SheetCell label) {
    RowLabel meaning = found.label(label.phrase());
    if (meaning.isUniformity()) {
      return !found.isClaimed(cell);
    }
    return found.isFreeNumber(cell)
        && !meaning.isKnown()
        && !label.isLevel()
        && !isWorkedOut(label.phrase());
  }

  /** Divides a run by its grays, and wherever a spot recurs. */
  private List<List<Place>> tours(CellGrid view, List<Place> run) {
    List<List<Place>> tours = new ArrayList<>();
    Map<Double, List<Place>> open = new HashMap<>();
    double gray = Double.NaN;
    for (Place place : run.size() < 2 ? List.<Place>of() : run) {
      gray = place.meaning().isUniformity() ? grayOf(view, place) : gray;
      List<Place> tour = open.get(gray);
      Spot spot = place.meaning().spot();
      if (tour == null
          || (spot != null && tour.stream().anyMatch(other -> other.meaning().spot() == spot))) {
        tour = new ArrayList<>();
        tours.add(tour);
        open.put(gray, tour);
      }
      tour.add(place);
    }
    return tours;
  }

  /** The gray that a row's label names, or the level that stands before its label. */
  private static double grayOf(CellGrid view, Place place) {
    SheetCell before = view.from(place.label(), 0, -1);
    boolean level =
        Double.isNaN(place.meaning().gray())
            && before.isNumber()
            && before.number() >= 0
            && before.number() <= 255
            && (view.from(before, 1, 0).number() == before.number()
                || view.from(before, -1, 0).number() == before.number());
    return level ? before.number() / 255 : place.meaning().gray();
  }

  private void line(CellGrid view, List<Place> tour) {
    List<Place> numbers = tour.stream().filter(place -> place.cell().isNumber()).toList();
    List<Place> named = tour.stream().filter(place -> place.meaning().isUniformity()).toList();
    if (numbers.size() < 3) {
      return;
    }
    SheetCell header = view.from(tour.get(0).cell(), -1, 0);
    Optional<SheetCell> title =
        title(view, tour.get(0).cell())
            .filter(cell -> tour.stream().noneMatch(place -> place.label().equals(cell)))
            .or(
                () ->
                    title(view, tour.get(0).label())
                        .filter(cell -> view.row(cell) < view.row(tour.get(0).cell())))
            // In a list of displays, a column is one spot or one level of each, and the header
            // beside it is no title.
            .filter(
                cell ->
                    found.label(cell).spot() == null
                        && !(header.isLevel() && header.isText() && !cell.equals(header)));
    // "Left", "Right" and "Centre" alone may be displays.
    boolean labelled =
        named.size() >= 3
            && named.stream()
                .map(Place::meaning)
                .anyMatch(
                    each ->
                        !Double.isNaN(each.gray())
                            || (each.spot() != null
                                && each.spot().ordinal() % 2 == 0
                                && each.spot() != Spot.CENTER));
    boolean whole =
        (numbers.size() == 5 || numbers.size() == 9)
            && (labelled || title.isPresent())
            && areAlike(numbers.stream().map(Place::cell).toList());
    List<Place> places =
        whole && numbers.stream().anyMatch(place -> place.meaning().spot() == null)
            ? numbers
            : named;
    List<SheetCell> cells = places.stream().map(Place::cell).toList();
    if (!(whole || labelled)
        || cells.stream().filter(SheetCell::isNumber).count() < 3
        || addsColor(view, header, cells)
        || !holdsLuminances(header, cells)) {
      return;
    }
    List<Phrase> words =
        Stream.of(
                Stream.of(header),
                Stream.of(view.from(header, -1, 0)).filter(cell -> header.isText()),
                title.stream(),
                view.wordsBefore(places.get(0).label()).stream())
            .flatMap(some -> some)
            .filter(SheetCell::isText)
            .map(SheetCell::phrase)
            .toList();
    double gray = grayOf(view, places.get(0));
    boolean levelAbove =
        Double.isNaN(gray)
            && header.isNumber()
            && header.number() % 1 == 0
            && header.number() >= 0
            && header.number() <= 255;
    add(view, cells, spots(places), levelAbove ? header.number() / 255 : gray, words);
    places.forEach(place -> found.claim(place.label()));
    if (header.isText() && view.from(places.get(0).label(), -1, 0).phrase().is(Term.POSITION)) {
      found.claim(view.from(places.get(0).label(), -1, 0));
    }
    Stream.concat(Stream.of(header), title.stream())
        .filter(
            cell ->
                cell.isText()
                    && !found.label(view.from(places.get(0).label(), -1, 0)).role().isDetail())
        .forEach(found::claim);
  }

  private static boolean holdsLuminances(SheetCell header, List<SheetCell> cells) {
    Phrase words = header.phrase();
    return !isWorkedOut(words)
        && !(words.is(Term.LEVEL) && !words.namesLuminance())
        && cells.stream().anyMatch(cell -> cell.number() > 0.7)
        && cells.stream().noneMatch(cell -> cell.text().endsWith("%"));
  }

  /** Takes a column of x, y, u′ or v′ as the colour of the set before it. */
  private boolean addsColor(CellGrid view, SheetCell header, List<SheetCell> cells) {
    FieldRole role = RampTable.colorOf(Column.spelled(header.text()));
    SpotSet last = sets.isEmpty() ? null : sets.get(sets.size() - 1);
    if (role == null
        || last == null
        || cells.stream().anyMatch(cell -> cell.number() > 1)
        || last.first().sheet() != view.index()
        || view.row(last.first()) != view.row(cells.get(0))) {
      return false;
    }
    last.fields().add(LayoutField.of(role, CellArea.of(cells), header.text()));
    cells.forEach(found::claim);
    found.claim(header);
    return true;
  }

  /** The spots that the labels name. Those that they leave open take the free ones, row by row. */
  private static List<Spot> spots(List<Place> places) {
    List<Spot> named =
        places.stream().map(place -> place.meaning().spot()).filter(Objects::nonNull).toList();
    if (named.size() == places.size()) {
      return named;
    }
    if (places.size() != 5 && places.size() != 9) {
      return List.of();
    }
    List<Spot> tour = Spot.tour(places.size());
    if (named.isEmpty() || !tour.containsAll(named)) {
      return tour;
    }
    Deque<Spot> free =
        tour.stream()
            .filter(spot -> !named.contains(spot))
            .sorted()
            .collect(Collectors.toCollection(ArrayDeque::new));
    return places.stream()
        .map(place -> Objects.requireNonNullElseGet(place.meaning().spot(), free::pop))
        .toList();
  }

  private void add(
      CellGrid view, List<SheetCell> cells, List<Spot> spots, double gray, List<Phrase> words) {
    double named =
        Double.isNaN(gray)
            ? words.stream()
                .mapToDouble(RowLabel::gray)
                .filter(each -> !Double.isNaN(each))
                .findFirst()
                .orElse(Double.NaN)
            : gray;
    List<String> texts = words.stream().map(Phrase::text).toList();
    LayoutField field =
        LayoutField.of(FieldRole.UNIFORMITY, CellArea.of(cells), "")
            .withSpots(named, spots)
            .withUnit(LuminanceUnit.symbolIn(String.join(" ", texts)));
    sets.add(new SpotSet(view, cells.get(0), new ArrayList<>(List.of(field)), texts));
    cells.forEach(found::claim);
  }
}
