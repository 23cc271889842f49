package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;

/** Settles which of the ramps that were found are displays of their own, and on which occasion. */
final class Ramps {
  private static final int MAX_COMPARED = 64;

  private final GuessState found;

  Ramps(GuessState found) {
    this.found = found;
  }

  /** Names each table after its title, where that could tell it from others. */
  void readTitles() {
    Map<RampTable, List<FoundDisplay>> tables = found.tables();
    Map<Integer, Long> onSheet =
        tables.keySet().stream()
            .collect(Collectors.groupingBy(table -> table.view.index(), Collectors.counting()));
    tables.forEach(
        (table, displays) -> {
          boolean several = onSheet.getOrDefault(table.view.index(), 0L) > 1;
          titles(table)
              .filter(cell -> namesBlock(cell, several))
              .findFirst()
              .ifPresent(
                  cell -> {
                    HeaderName title =
                        HeaderName.of(cell.phrase(), cell.phrase(), List.of(), false);
                    displays.forEach(display -> display.name = title.with(display.name));
                    if (displays.size() == 1
                        && title.name().equals(cell.text())
                        && displays.get(0).name.name().equals(cell.text())) {
                      displays.get(0).nameCell = cell;
                    }
                    if (!UnknownWords.isMoreThanName(cell.phrase())) {
                      found.claim(cell);
                    }
                  });
        });
  }

  /** The words that stand alone above a table, in its own view or as the sheet is saved. */
  private Stream<SheetCell> titles(RampTable table) {
    CellGrid sheet = table.view.saved();
    CellRange bounds = table.bounds();
    Stream<SheetCell> above =
        IntStream.rangeClosed(1, 4)
            .mapToObj(
                up ->
                    sheet.across(bounds.top() - up).stream()
                        .filter(cell -> bounds.columnsTo(cell.column()) == 0)
                        .limit(2)
                        .toList())
            .takeWhile(
                row -> row.stream().noneMatch(cell -> cell.isNumber() && found.isClaimed(cell)))
            .filter(row -> row.size() == 1)
            .map(row -> row.get(0));
    return Stream.concat(table.titles.stream(), above).filter(found::isFreeText);
  }

  private boolean namesBlock(SheetCell cell, boolean several) {
    Phrase words = cell.phrase();
    boolean plain =
        cell.text().length() <= 60
            && !found.label(cell).isKnown()
            && !cell.isComment()
            && !LabelledValues.speaksOfLight(words)
            && !Sentences.LABELLED.matcher(cell.text()).matches()
            && !words.has(Term.UNIFORMITY, Term.METER);
    HeaderName name = HeaderName.of(words, words, List.of(), false);
    return plain
        && (several
            ? (!words.has(Term.TITLE) || words.namesDisplay()) && (!name.isEmpty() || name.repeat())
            : words.namesDisplay()
                && !words.has(Term.TITLE)
                && words.plain().split(" ", -1).length <= 3
                && !words.has(Term.CALIBRATION));
  }

  /** Joins halves and runs, and takes tables of targets and worked-out copies as derived. */
  void reduce() {
    List<FoundDisplay> all = List.copyOf(found.displays);
    Map<FoundDisplay, FoundDisplay> joined = new HashMap<>();
    Set<FoundDisplay> derived = new HashSet<>();
    for (int i = 0; i < all.size(); i++) {
      FoundDisplay display = all.get(i);
      FoundDisplay before = i == 0 ? display : all.get(i - 1);
      if (i > 0 && continues(before, display)) {
        joined.put(display, joined.getOrDefault(before, before));
      } else if (isTarget(display) && all.stream().anyMatch(other -> !isTarget(other))) {
        derived.add(display);
      } else if (all.size() <= MAX_COMPARED) {
        all.stream()
            .filter(other -> !derived.contains(other) && isWorkedOut(display, other))
            .findFirst()
            .ifPresent(
                source -> {
                  derived.add(display);
                  joined.put(display, source);
                  source.holdsRoomLight = source.curve().header.includesRoomLight();
                });
      }
    }
    found.fields.replaceAll(each -> reassigned(each, joined, derived));
    found.questions.removeIf(
        each -> !each.owners().isEmpty() && derived.containsAll(each.owners()));
    found.questions.replaceAll(
        each -> new GuessState.Owned<>(each.item(), owners(each.owners(), joined, derived)));
    found.displays.removeIf(each -> joined.containsKey(each) || derived.contains(each));
  }

  private static List<FoundDisplay> owners(
      List<FoundDisplay> owners,
      Map<FoundDisplay, FoundDisplay> joined,
      Set<FoundDisplay> derived) {
    return owners.stream()
        .map(each -> joined.getOrDefault(each, each))
        .filter(each -> !derived.contains(each) && !joined.containsKey(each))
        .distinct()
        .toList();
  }

  private static GuessState.Owned<LayoutField> reassigned(
      GuessState.Owned<LayoutField> owned,
      Map<FoundDisplay, FoundDisplay> joined,
      Set<FoundDisplay> derived) {
    LayoutField field = owned.item();
    if (!owned.owners().isEmpty()
        && derived.containsAll(owned.owners())
        && !field.role().isRemark()
        && !field.role().isLight()
        && field.role() != FieldRole.DERIVED) {
      FoundDisplay source = joined.get(owned.owners().get(0));
      boolean added =
          field.role() == FieldRole.LUMINANCE
              && source != null
              && owned.owners().get(0).curve().offsetFrom(source.curve()) > 0;
      field =
          added
              ? field.as(FieldRole.LUMINANCE_WITH_ROOM_LIGHT)
              : LayoutField.of(
                  FieldRole.DERIVED,
                  field.cells(),
                  source == null ? "a table of targets" : "a copy");
    }
    return new GuessState.Owned<>(field, owners(owned.owners(), joined, derived));
  }

  private static boolean continues(FoundDisplay first, FoundDisplay second) {
    boolean same =
        first.sheet().equals(second.sheet())
            && first.table.levels >= 0
            && second.table.levels >= 0
            && !first.rows.isEmpty()
            && first.curve().header.text().equals(second.curve().header.text())
            && first.name.name().equals(second.name.name())
            && first.details.equals(second.details)
            && !(first.table.equals(second.table) && first.rows.equals(second.rows));
    return same
        && ((first.name.repeat() && second.name.repeat())
            || (!first.table.equals(second.table)
                && levels(second).getMin() > levels(first).getMax()));
  }

  private static DoubleSummaryStatistics levels(FoundDisplay display) {
    return display.table.cells(display.rows, display.table.levels).stream()
        .mapToDouble(SheetCell::level)
        .summaryStatistics();
  }

  /** The GSDF itself, under a title, a sheet's name or levels that say so. */
  private static boolean isTarget(FoundDisplay display) {
    boolean said =
        new Phrase(display.name.name()).is(Term.TARGET, Term.TITLE)
            || new Phrase(display.sheet().name()).has(Term.TARGET)
            || display.table.header(display.table.run.column()).is(Term.DERIVED, Term.PATTERN)
            || display.rows.size() == 1023;
    return said
        && display.details.isEmpty()
        && !display.curve().header.has(Term.MEASURED)
        && (display.curve().isGsdf() || display.rows.size() == 1023);
  }

  /**
   * A ramp without an identity of its own that is another table's, with or without room light
   * added.
   */
  private static boolean isWorkedOut(FoundDisplay copy, FoundDisplay source) {
    if (copy.table.equals(source.table)
        || copy.rows.size() != source.rows.size()
        || copy.rows.size() < 5
        || !copy.details.isEmpty()
        || (copy.name.certain() && !copy.name.identity().equals(source.name.identity()))
        || !copy.curve().isOffsetFrom(source.curve())) {
      return false;
    }
    double added = copy.curve().offsetFrom(source.curve());
    boolean onLaterSheet =
        copy.sheet().index() > source.sheet().index()
            && !new Phrase(copy.sheet().name()).namesDisplay()
            && copy.table.columns.size() > source.table.columns.size();
    return added > 1e-9
        ? copy.curve().header.includesRoomLight() || onLaterSheet
        : added > -1e-9 && onLaterSheet;
  }

  /** Asks about each display that is the GSDF exactly, under words that may mean a target. */
  void askAboutTargets() {
    List<FoundDisplay> compared = found.displays.stream().limit(MAX_COMPARED).toList();
    for (FoundDisplay display :
        found.displays.size() > 1 ? found.displays : List.<FoundDisplay>of()) {
      ColumnCurve curve = display.curve();
      Set<String> words = unknownWords(display);
      boolean identified =
          !display.details.isEmpty()
              && compared.stream()
                  .noneMatch(other -> other != display && other.details.equals(display.details));
      if (words.isEmpty()
          || identified
          || curve.annotated
          || curve.header.has(Term.MEASURED)
          || !display.table.named.isEmpty()
          || compared.stream().allMatch(other -> unknownWords(other).equals(words))
          || !curve.isGsdfInSomeLight()) {
        continue;
      }
      // A word that also heads real readings does not mean a target.
      Set<String> own = new HashSet<>(words);
      compared.stream()
          .filter(other -> !Collections.disjoint(unknownWords(other), words))
          .filter(other -> other.curve().rises() && !other.curve().isGsdfInSomeLight())
          .forEach(other -> own.removeAll(unknownWords(other)));
      if (!own.isEmpty()) {
        found.ask(
            List.of(display),
            Kind.BLOCKING,
            "Does "
                + found.describe(display.cells(), curve.header.text())
                + " hold a display's readings? It is the GSDF to within rounding, as a target is.",
            display.cells(),
            FieldRole.DERIVED,
            FieldRole.LUMINANCE);
      }
    }
  }

  private Set<String> unknownWords(FoundDisplay display) {
    Set<String> words = new HashSet<>(display.curve().header.unknownWords());
    words.addAll(found.phrase(display.name.name()).unknownWords());
    return words;
  }

  /** Of the ramps of one display, the latest is its test and the others are earlier occasions. */
  void dateOccasions() {
    Map<FoundDisplay, List<String>> remarks = new HashMap<>();
    found.fields.stream()
        .filter(
            each ->
                each.item().role() == FieldRole.OTHER
                    && each.owners().size() == 1
                    && each.item().cells().size() == 1)
        .forEach(
            each ->
                remarks
                    .computeIfAbsent(each.owners().get(0), key -> new ArrayList<>())
                    .add(each.item().cells().in(found.sheets).get(0).text()));
    SheetDates dates =
        SheetDates.usedIn(
            found.displays.stream().map(each -> each.detail(FieldRole.DATE)).toList());
    Map<List<Object>, List<FoundDisplay>> same =
        found.displays.stream()
            .collect(
                Collectors.groupingBy(
                    each -> identity(each, remarks.getOrDefault(each, List.of())),
                    LinkedHashMap::new,
                    Collectors.toList()));
    Set<FoundDisplay> numbered =
        found.fields.stream()
            .filter(
                each ->
                    each.item().role() == FieldRole.SERIAL && each.item().isFilledIn(found.sheets))
            .flatMap(each -> each.owners().stream())
            .collect(Collectors.toSet());
    for (List<FoundDisplay> occasions : same.values()) {
      Map<FoundDisplay, String> order =
          occasions.stream()
              .collect(
                  Collectors.toMap(
                      each -> each,
                      each -> order(each, occasions.size() > 1 ? dates : SheetDates.DAY_FIRST)));
      boolean dated = order.values().stream().allMatch(each -> each.length() > 2);
      Function<FoundDisplay, String> rank =
          each ->
              dated
                  ? order.getOrDefault(each, "")
                  : order.getOrDefault(each, "").replaceFirst(".* ", "");
      FoundDisplay latest = Collections.max(occasions, Comparator.comparing(rank));
      for (FoundDisplay each : occasions) {
        boolean earlier =
            rank.apply(each).compareTo(rank.apply(latest)) < 0
                && latest.curve().count() > 0
                && !latest.isHidden();
        if (earlier) {
          each.occasion =
              occasionOf(each).has(Term.BASELINE)
                  ? FormLayout.Occasion.BASELINE
                  : FormLayout.Occasion.EARLIER;
          each.present = latest;
        }
      }
      askIfOneDisplay(latest, occasions, numbered);
    }
  }

  /** Without a serial number, or a word such as "before", two dates may be two displays. */
  private void askIfOneDisplay(
      FoundDisplay latest, List<FoundDisplay> occasions, Set<FoundDisplay> numbered) {
    List<String> doubted =
        occasions.stream()
            .filter(each -> each.present == latest && !each.isHidden())
            .filter(each -> !(numbered.contains(each) && numbered.contains(latest)))
            .filter(each -> !occasionOf(each).has(Term.EARLIER, Term.BASELINE, Term.LATER))
            .map(each -> each.cells().address(found.sheets))
            .toList();
    if (!doubted.isEmpty()) {
      found.ask(
          List.of(latest),
          Kind.BLOCKING,
          "Is "
              + latest.cells().address(found.sheets)
              + " a later test of the same display as "
              + doubted.stream().limit(4).collect(Collectors.joining(" and "))
              + (doubted.size() > 4 ? " and others" : "")
              + "? No serial number says so, and only the latest was judged.",
          latest.cells(),
          FieldRole.LUMINANCE);
    }
  }

  /** Without a name or a serial number, ramps are one display's only if nothing else differs. */
  private static List<Object> identity(FoundDisplay display, List<String> remarks) {
    List<Object> facts =
        new ArrayList<>(
            Stream.of(
                    FieldRole.SERIAL,
                    FieldRole.WORKSTATION,
                    FieldRole.ROOM,
                    FieldRole.SITE,
                    FieldRole.MODEL)
                .map(display::detail)
                .toList());
    boolean serial = !display.detail(FieldRole.SERIAL).isEmpty();
    facts.add(display.called());
    facts.add(serial || isOccasion(display.sheet().name()) ? "" : display.sheet().name());
    facts.add(
        serial || !display.called().isEmpty() || !occasionOf(display).isEmpty()
            ? List.of()
            : remarks);
    return facts;
  }

  static boolean isOccasion(String words) {
    return new Phrase(words).is(Term.OCCASION)
        || new Phrase(words).is(Term.BASELINE)
        || SheetDates.isYear(words)
        || SheetDates.isDate(words);
  }

  private static Phrase occasionOf(FoundDisplay display) {
    String sheet = isOccasion(display.sheet().name()) ? display.sheet().name() : "";
    return new Phrase(
        display.details.getOrDefault(
            FieldRole.OCCASION,
            display.name.occasion().isEmpty() ? sheet : display.name.occasion()));
  }

  /** Its date or year, a space, and a digit that is higher for words that mean later. */
  private static String order(FoundDisplay display, SheetDates dates) {
    Phrase words = occasionOf(display);
    int rank =
        words.has(Term.BASELINE) ? 0 : words.has(Term.EARLIER) && !words.has(Term.LATER) ? 1 : 2;
    Matcher date = SheetDates.WITHIN_TEXT.matcher(words.text());
    Matcher year = SheetDates.YEAR.matcher(words.text());
    try {
      if (date.find()) {
        return dates.toIso(date.group()) + " " + rank;
      }
      return (year.find() ? year.group() : dates.toIso(display.detail(FieldRole.DATE)))
          + " "
          + rank;
    } catch (BadInputException e) {
      return " " + rank;
    }
  }
}
