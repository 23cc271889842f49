package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.Fingerprint;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.FormLayout.Slot;
import org.isolume.core.readings.internal.form.FormLimits;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Guesses the form of a file, from its numbers first and its words second.
 *
 * <p>Each step claims the cells that it accounts for, and later steps see only the rest: spots of
 * uniformity; tables, each grown from a run of levels, and the displays in them; small tables of
 * displays or tests; labelled values; and last the words that nothing understood. Then each value
 * goes to its displays, and the occasions of each display are put in order. What could change a
 * verdict and is not certain becomes a question, and never a silent choice.
 */
public final class FormGuess {
  private final GuessState found;
  private final LabelledValues values;
  private final List<CellGrid> sheets;

  private FormGuess(List<CellGrid> all) {
    found = new GuessState(all);
    values = new LabelledValues(found);
    // A sheet that explains the others has examples that are not to be taken as values.
    sheets =
        all.stream()
            .filter(
                sheet ->
                    !new Phrase(sheet.name()).isExactly(Term.HELP_SHEET)
                        || sheet.filled().stream().anyMatch(SheetCell::isNumber))
            .toList();
    all.stream()
        .filter(sheet -> !sheets.contains(sheet) && !sheet.filled().isEmpty())
        .forEach(
            sheet ->
                found.add(
                    LayoutField.of(FieldRole.DERIVED, CellArea.of(sheet.filled()), "instructions"),
                    List.of()));
  }

  /**
   * The form that a file seems to have, with its fingerprint.
   *
   * @param named what --columns calls the columns, or empty
   * @throws BadInputException if it has no readings at all
   */
  public static FormLayout of(List<CellGrid> sheets, List<Column> named, boolean unitGiven) {
    ColorColumns colors = new ColorColumns(sheets);
    FormGuess guess = new FormGuess(colors.others());
    List<SpotFinder.SpotSet> spots = SpotFinder.find(guess.found);
    guess.findDisplays(named, unitGiven, spots);
    Ramps ramps = new Ramps(guess.found);
    ramps.readTitles();
    ramps.reduce();
    guess.findValues();
    Blocks blocks = new Blocks(guess.found);
    spots.forEach(set -> guess.assign(set, spots, blocks));
    guess.askAboutRoomLight();
    ramps.askAboutTargets();
    ramps.dateOccasions();
    FormLayout form = colors.addedTo(guess.form());
    return form.withLabels(Fingerprint.of(form, sheets));
  }

  /**
   * A saved form with what was filled in outside its fields. Such a value is recorded, and one that
   * looks as if it bears on the verdict raises a question.
   */
  public static FormLayout withRest(FormLayout form, List<CellGrid> sheets) {
    FormGuess rest = new FormGuess(sheets);
    form.explained(sheets).forEach(rest.found::claim);
    rest.sheets.forEach(rest.values::known);
    rest.sheets.forEach(rest.values::others);
    List<LayoutField> fields = new ArrayList<>(form.fields());
    List<OpenQuestion> questions = new ArrayList<>(form.questions());
    for (LabelledValues.Unowned each :
        rest.values.unowned.stream().filter(each -> !each.cell().isEmpty()).toList()) {
      FieldRole role = each.field().role();
      boolean bears =
          role.isLight()
              || role.isEnd()
              || role == FieldRole.USE
              || role == FieldRole.ROOM_LIGHT_INCLUDED;
      fields.add(each.field().as(bears ? FieldRole.NOTE : FieldRole.OTHER));
      if (bears) {
        questions.add(
            OpenQuestion.of(
                Kind.BLOCKING,
                "Does "
                    + rest.found.describe(each.field().cells(), each.cell().text())
                    + " give "
                    + (role == FieldRole.ROOM_LIGHT_INCLUDED ? "" : "the ")
                    + role.words()
                    + "? The form has no field for it.",
                each.field().cells(),
                role,
                FieldRole.NOTE));
      }
    }
    FormLayout whole = form.with(fields, questions);
    FormLimits.checkWork(whole);
    return whole;
  }

  private void findDisplays(List<Column> named, boolean unitGiven, List<SpotFinder.SpotSet> spots) {
    List<TableFinder> finders =
        sheets.stream()
            .map(
                sheet ->
                    new TableFinder(
                        found,
                        sheet,
                        table -> new TableDisplays(found, values, table, unitGiven).read()))
            .toList();
    if (named.isEmpty()) {
      finders.forEach(TableFinder::withLevels);
      finders.forEach(finder -> finder.withoutLevels(found.displays.isEmpty()));
    } else {
      finders.forEach(finder -> finder.named(named));
    }
    if (found.displays.isEmpty()) {
      finders.forEach(TableFinder::ofEnds);
    }
    if (found.displays.isEmpty()) {
      spots.forEach(this::addDisplayOf);
    }
    if (found.displays.isEmpty()) {
      throw new BadInputException(
          found.fields.isEmpty()
              ? "it holds no table of readings."
              : "it holds levels or targets, but no luminance that was measured. If a column holds one, name it with --columns, such as --columns level,Y.");
    }
    found.displays.sort(
        Comparator.comparingInt((FoundDisplay each) -> each.sheet().index())
            .thenComparingInt(each -> each.table.bounds().top())
            .thenComparingInt(each -> each.table.bounds().left()));
  }

  /** A file of uniformity alone has a display for each name that heads some spots. */
  private void addDisplayOf(SpotFinder.SpotSet set) {
    HeaderName name =
        set.names().stream()
            .map(Phrase::new)
            .filter(Phrase::namesDisplay)
            .map(words -> HeaderName.of(words, words, List.of(), false))
            .findFirst()
            .orElse(HeaderName.NONE);
    if (found.displays.stream()
        .noneMatch(each -> each.name.equals(name) && each.sheet().equals(set.view().saved()))) {
      int column = set.view().column(set.first());
      List<Integer> rows = List.of(set.view().row(set.first()));
      RampTable table =
          new RampTable(
              found,
              new LevelRun(set.view(), column, rows, "", 0),
              -1,
              List.of(column),
              List.of(),
              null);
      found.displays.add(
          new FoundDisplay(
              table,
              rows,
              List.of(new ColumnCurve(column, new Phrase(""), List.of(), new double[0])),
              name));
    }
  }

  private void findValues() {
    AnswerTables tables = new AnswerTables(found, values);
    Blocks blocks = new Blocks(found);
    for (CellGrid sheet : sheets) {
      tables.ofDisplays(sheet, blocks);
      tables.ofDisplays(sheet.transposed(), blocks);
      tables.ofTests(sheet);
      values.known(sheet);
      values.others(sheet);
    }
    Function<LabelledValues.Unowned, List<Object>> kind =
        each ->
            List.of(
                each.cell().sheet(),
                each.field().role(),
                each.field().role().isSingle() ? "" : each.field().label());
    Map<List<Object>, Long> counts =
        values.unowned.stream().collect(Collectors.groupingBy(kind, Collectors.counting()));
    for (LabelledValues.Unowned each : values.unowned) {
      List<FoundDisplay> owners =
          blocks.ownersOf(each.cell(), each.names(), counts.getOrDefault(kind.apply(each), 0L) > 1);
      if (each.field().role().isEnd()
          && found.label(new Phrase(each.field().label())).role() == FieldRole.BLACK
          && new Phrase(each.field().label()).includesRoomLight()) {
        owners.stream()
            .filter(owner -> owner.table.isOfEnds())
            .forEach(owner -> owner.holdsRoomLight = true);
      }
      found.add(
          isAnothers(each.field(), owners) ? each.field().as(FieldRole.OTHER) : each.field(),
          owners);
    }
  }

  /** One name, serial number, black or white cannot be that of several displays. */
  private static boolean isAnothers(LayoutField field, List<FoundDisplay> owners) {
    boolean identity = field.role() == FieldRole.NAME || field.role() == FieldRole.SERIAL;
    boolean occasions =
        owners.stream().map(FoundDisplay::called).distinct().count() == 1
            && owners.stream()
                    .filter(
                        each ->
                            each.name.occasion().isEmpty()
                                && !each.details.containsKey(FieldRole.OCCASION)
                                && !each.details.containsKey(FieldRole.DATE))
                    .count()
                < 2;
    return owners.stream().filter(each -> !each.isHidden()).count() > 1
        && (field.role().isEnd() || (identity && !occasions));
  }

  private void assign(SpotFinder.SpotSet set, List<SpotFinder.SpotSet> all, Blocks blocks) {
    LayoutField field = set.fields().get(0);
    List<SpotFinder.SpotSet> alike =
        all.size() > 200
            ? List.of(set)
            : all.stream()
                .filter(
                    other ->
                        other.first().sheet() == set.first().sheet()
                            && Double.compare(other.fields().get(0).gray(), field.gray()) == 0)
                .toList();
    List<FoundDisplay> owners = blocks.ownersOf(set.first(), set.names(), alike.size() > 1);
    boolean unknownName =
        found.displays.size() > 1
            && set.names().stream()
                .limit(1)
                .anyMatch(
                    name -> new Phrase(name).has(Term.DISPLAY) && blocks.meantBy(name).isEmpty());
    owners =
        unknownName ? owners : Blocks.aligned(owners, set.first(), alike.size() == owners.size());
    // What is measured once on a form with several occasions belongs to the present one.
    List<FoundDisplay> present =
        owners.stream()
            .filter(each -> !new Phrase(each.name.occasion()).has(Term.EARLIER, Term.BASELINE))
            .toList();
    List<FoundDisplay> own = present.size() == 1 && !unknownName ? present : owners;
    if (own.size() == 1) {
      set.fields().forEach(each -> found.add(each, own));
    } else {
      set.fields()
          .forEach(
              each ->
                  found.add(
                      LayoutField.of(
                          FieldRole.DERIVED, each.cells(), "uniformity of an unknown display"),
                      own));
      found.ask(
          own,
          Kind.BLOCKING,
          "Whose uniformity readings are in " + field.cells().address(found.sheets) + "?",
          field.cells(),
          FieldRole.UNIFORMITY);
    }
  }

  private void askAboutRoomLight() {
    List<GuessState.Owned<LayoutField>> lights =
        found.fields.stream()
            .filter(
                each -> each.item().role().isLight() && each.item().role() != FieldRole.REFLECTION)
            .toList();
    Set<FoundDisplay> lit =
        lights.stream().flatMap(each -> each.owners().stream()).collect(Collectors.toSet());
    Set<FoundDisplay> settled =
        found.fields.stream()
            .filter(each -> each.item().role() == FieldRole.ROOM_LIGHT_INCLUDED)
            .flatMap(each -> each.owners().stream())
            .collect(Collectors.toSet());
    Optional<SheetCell> unknown =
        lit.isEmpty() ? Optional.empty() : UnknownWords.firstAboutLight(found);
    for (FoundDisplay display : found.displays) {
      List<FoundDisplay> own = List.of(display);
      Phrase header = display.table.header(display.curve().column);
      if (!lit.contains(display)) {
        lights.stream()
            .filter(
                each ->
                    each.item().cells().sheet() == display.sheet().index()
                        && each.owners().stream()
                            .noneMatch(owner -> owner.table.equals(display.table)))
            .limit(4)
            .forEach(
                each ->
                    found.ask(
                        own,
                        Kind.MAY_BE_ROOM_LIGHT,
                        "Is the room light in "
                            + each.item().cells().address(found.sheets)
                            + " this display's too?",
                        each.item().cells(),
                        each.item().role()));
      } else if (display.holdsRoomLight == null && !settled.contains(display)) {
        // "Total" and "corrected" are known words, but do not say of what.
        boolean open =
            header.has(Term.INCLUDED, Term.CORRECTED, Term.SUM) || !header.unknownWords().isEmpty();
        Optional<SheetCell> words =
            open
                ? Optional.of(display.table.ownHeader(display.curve().column))
                    .filter(cell -> !cell.isEmpty())
                : unknown;
        words
            .or(
                () ->
                    found.fields.stream()
                        .filter(each -> each.item().role() == FieldRole.ROOM_LIGHT_INCLUDED)
                        .findFirst()
                        .map(each -> each.item().cells().in(found.sheets).get(0)))
            .ifPresent(
                cell ->
                    found.ask(
                        own,
                        Kind.MAY_HOLD_ROOM_LIGHT,
                        "Does "
                            + found.describe(CellArea.of(cell), cell.text())
                            + " say that the readings hold the room light?",
                        CellArea.of(cell),
                        FieldRole.NOTE));
      }
    }
  }

  /** Adds what a display's header, title or sheet says, where no labelled value has said it. */
  private void addNames(FoundDisplay display) {
    SheetCell header = display.table.ownHeader(display.curve().column);
    String occasion =
        display.name.occasion().isEmpty()
                && found.sheets.size() > 1
                && Ramps.isOccasion(display.sheet().name())
            ? display.sheet().name()
            : display.name.occasion();
    boolean toldByHeader =
        display.name.isEmpty()
            && display.details.isEmpty()
            && found.displays.stream()
                .limit(50)
                .anyMatch(
                    other ->
                        other.present == null
                            && other.sheet().equals(display.sheet())
                            && !other.curve().header.text().equals(display.curve().header.text()));
    Map.of(
            FieldRole.NAME,
            toldByHeader ? display.curve().header.text() : display.name.name(),
            FieldRole.OCCASION,
            occasion)
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(
            said -> {
              if (!said.getValue().isEmpty() && !display.details.containsKey(said.getKey())) {
                Optional<SheetCell> cell =
                    Stream.of(display.nameCell, header)
                        .filter(each -> each != null && each.text().equals(said.getValue()))
                        .findFirst();
                found.add(
                    cell.map(each -> LayoutField.of(said.getKey(), CellArea.of(each), ""))
                        .orElse(LayoutField.ofText(said.getKey(), said.getValue())),
                    List.of(display));
              }
            });
  }

  private FormLayout form() {
    found.displays.forEach(this::addNames);
    boolean alike =
        found.displays.stream().map(each -> each.holdsRoomLight).distinct().count() == 1;
    found.displays.stream()
        .filter(each -> !alike && each.holdsRoomLight != null)
        .forEach(
            each ->
                found.add(
                    LayoutField.ofText(
                        FieldRole.ROOM_LIGHT_INCLUDED,
                        Boolean.TRUE.equals(each.holdsRoomLight) ? "yes" : "no"),
                    List.of(each)));
    Map<FoundDisplay, Integer> numbers = new HashMap<>();
    found.displays.forEach(display -> numbers.put(display, numbers.size() + 1));
    Function<List<FoundDisplay>, List<Integer>> numbered =
        owners ->
            owners.stream().map(each -> numbers.getOrDefault(each, 0)).distinct().sorted().toList();
    // A field of the whole form yields to a display's own, but room light that is given twice must
    // agree.
    Set<FieldRole> partly =
        found.fields.stream()
            .filter(each -> each.item().role().isLight() && each.owners().size() < numbers.size())
            .map(each -> each.item().role())
            .collect(Collectors.toSet());
    List<LayoutField> fields =
        found.fields.stream()
            .map(
                each -> {
                  FieldRole role = each.item().role();
                  boolean shared =
                      each.owners().size() == numbers.size()
                          && !partly.contains(role)
                          && !role.isReading()
                          && !(numbers.size() == 1
                              && (role == FieldRole.NAME || role == FieldRole.SERIAL));
                  return each.item()
                      .placed(
                          each.item().cells(), shared ? List.of() : numbered.apply(each.owners()));
                })
            .toList();
    Map<OpenQuestion, List<FoundDisplay>> questions = new LinkedHashMap<>();
    found.questions.forEach(
        each ->
            questions.computeIfAbsent(each.item(), key -> new ArrayList<>()).addAll(each.owners()));
    return new FormLayout(
        "",
        found.displays.stream()
            .map(each -> new Slot(each.occasion, numbers.getOrDefault(each.present, 0)))
            .toList(),
        fields,
        FormLayout.Repeat.NONE,
        alike ? found.displays.get(0).holdsRoomLight : null,
        List.of(),
        questions.entrySet().stream()
            .map(
                each ->
                    each.getKey().placed(each.getKey().cells(), numbered.apply(each.getValue())))
            .toList());
  }
}
