package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sides;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Tells whose a cell outside the tables is: by a name that stands with it, by the column that it
 * continues, or by the block that it is in. A block begins where the labels above the block before
 * it begin to recur, and otherwise at its title.
 */
final class Blocks {
  private static final int MAX_ROWS_BETWEEN = 200;

  /** A table and its displays, from the first row that is theirs to the last that adjoins it. */
  private record Extent(CellRange table, int top, int bottom, List<FoundDisplay> displays) {}

  private final GuessState found;
  private final Map<Integer, List<Extent>> bySheet = new HashMap<>();
  private final Map<Set<String>, List<FoundDisplay>> byName = new HashMap<>();
  private final Map<String, Set<String>> knownWords = new HashMap<>();

  Blocks(GuessState found) {
    this.found = found;
    Map<RampTable, List<FoundDisplay>> tables = found.tables();
    tables.keySet().stream()
        .collect(Collectors.groupingBy(table -> table.view.index()))
        .forEach(
            (sheet, own) ->
                bySheet.put(
                    sheet,
                    own.stream()
                        .map(table -> extent(table, own, tables.getOrDefault(table, List.of())))
                        .sorted(Comparator.comparingInt(Extent::top))
                        .toList()));
    for (FoundDisplay display : found.displays) {
      boolean ownSheet =
          bySheet.size() > 1
              && bySheet.getOrDefault(display.sheet().index(), List.of()).stream()
                      .mapToInt(each -> each.displays().size())
                      .sum()
                  == 1;
      Stream.of(
              display.called(),
              display.detail(FieldRole.SERIAL),
              display.called().isEmpty() ? display.detail(FieldRole.WORKSTATION) : "",
              display.name.occasion(),
              ownSheet ? display.sheet().name() : "")
          .map(this::words)
          .filter(words -> !words.isEmpty())
          .distinct()
          .forEach(words -> byName.computeIfAbsent(words, key -> new ArrayList<>()).add(display));
    }
  }

  private Extent extent(RampTable table, List<RampTable> all, List<FoundDisplay> displays) {
    CellGrid sheet = table.view.saved();
    CellRange own = table.bounds();
    List<CellRange> column =
        all.stream()
            .map(RampTable::bounds)
            .filter(other -> other.left() <= own.right() && other.right() >= own.left())
            .toList();
    int start =
        column.stream().mapToInt(CellRange::bottom).filter(row -> row < own.top()).max().orElse(-1)
            + 1;
    int next =
        column.stream()
            .mapToInt(CellRange::top)
            .filter(row -> row > own.bottom())
            .min()
            .orElse(sheet.height());
    CellRange first = Collections.min(column, Comparator.comparingInt(CellRange::top));
    Set<String> others =
        (start > 0
                ? labels(sheet, 0, first.top())
                : labels(sheet, own.bottom() + 1, next == sheet.height() ? 0 : next))
            .map(Blocks::shape)
            .collect(Collectors.toSet());
    int title =
        table.titles.stream()
            .filter(cell -> displays.get(0).name.certain() || column.size() < all.size())
            .mapToInt(SheetCell::row)
            .findFirst()
            .orElse(own.top());
    int top =
        labels(sheet, start, own.top())
            .filter(cell -> others.contains(shape(cell)))
            .mapToInt(SheetCell::row)
            .reduce(Math.max(start, Math.min(title, own.top())), Math::min);
    int bottom = own.bottom();
    while (bottom + 1 < next && !sheet.isBlank(bottom + 1)) {
      bottom++;
    }
    return new Extent(own, top, bottom, displays);
  }

  /** The first cell of each row from one up to another. */
  private static Stream<SheetCell> labels(CellGrid sheet, int from, int to) {
    return IntStream.range(Math.max(from, to - MAX_ROWS_BETWEEN), to)
        .mapToObj(sheet::across)
        .flatMap(row -> row.stream().limit(1))
        .filter(SheetCell::isText);
  }

  /** A label without what differs from block to block. */
  private static String shape(SheetCell label) {
    return Sides.without(label.text().replaceFirst("[:=].*", ""))
        .replaceAll("\\d+|\\b[a-d]\\b", "")
        .strip();
  }

  /** The words that tell a display from others: "Left monitor, uniformity" and "L" are alike. */
  private Set<String> words(String name) {
    return knownWords.computeIfAbsent(
        name,
        key -> {
          // The L of "L amb" and of "L (cd/m2)" is no side.
          Term side =
              Sides.namedIn(
                  Term.AMBIENT
                      .removeFrom(Phrase.plain(name))
                      .replaceFirst("^l (prime|cd|fl)\\b", ""));
          String rest =
              Sides.without(
                  new Phrase(name)
                      .without(
                          Term.UNIFORMITY,
                          Term.UNIT,
                          Term.DISPLAY,
                          Term.AMBIENT,
                          Term.LUX,
                          Term.REFLECTION,
                          Term.TITLE,
                          Term.MEASURED)
                      .replaceAll("\\b(lum\\w*|\\d+ percent)\\b", ""));
          return Arrays.stream((rest + " " + (side == null ? "" : side)).split(" "))
              .filter(word -> !word.isEmpty())
              .collect(Collectors.toSet());
        });
  }

  /** The displays that have exactly this name or serial number. */
  List<FoundDisplay> called(String name) {
    return byName.getOrDefault(words(name), List.of());
  }

  /**
   * The displays that a name means: those that have it, or else all its words or only some of them.
   */
  List<FoundDisplay> meantBy(String name) {
    Set<String> words = words(name);
    if (words.isEmpty() || byName.containsKey(words) || byName.size() > 100) {
      return called(name);
    }
    return byName.entrySet().stream()
        .filter(each -> each.getKey().containsAll(words) || words.containsAll(each.getKey()))
        .flatMap(each -> each.getValue().stream())
        .distinct()
        .toList();
  }

  /**
   * The displays that a cell may be about.
   *
   * @param names words that stand with it and may name a display, nearest first
   * @param recurs whether the sheet has several of its kind, so that each block may have one
   */
  List<FoundDisplay> ownersOf(SheetCell cell, List<String> names, boolean recurs) {
    List<FoundDisplay> named =
        names.stream()
            .map(this::meantBy)
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElse(List.of());
    List<FoundDisplay> placed = byPlace(cell, recurs);
    List<FoundDisplay> both = named.stream().filter(placed::contains).toList();
    return named.isEmpty() ? placed : both.isEmpty() ? named : both;
  }

  private List<FoundDisplay> byPlace(SheetCell cell, boolean recurs) {
    List<Extent> blocks = bySheet.getOrDefault(cell.sheet(), List.of());
    if (blocks.isEmpty()) {
      List<FoundDisplay> bySheetName = meantBy(found.sheets.get(cell.sheet()).name());
      return bySheetName.isEmpty() ? List.copyOf(found.displays) : bySheetName;
    }
    List<Extent> level =
        blocks.stream()
            .filter(block -> cell.row() >= block.top() && (recurs || cell.row() <= block.bottom()))
            .toList();
    // A column of labelled values beside all the blocks is the sheet's.
    boolean aside =
        !recurs
            && level.size() > 1
            && level.stream().allMatch(block -> block.table().columnsTo(cell.column()) > 1);
    if (level.isEmpty()
        && recurs
        && blocks.stream().allMatch(block -> block.table().top() == blocks.get(0).table().top())) {
      level = blocks;
    }
    if (blocks.size() == 1 || level.isEmpty() || aside) {
      return blocks.stream().flatMap(block -> block.displays().stream()).toList();
    }
    return Collections.min(
            level,
            Comparator.comparingInt(
                    (Extent block) ->
                        Math.max(
                            0,
                            block.table().columnsTo(cell.column())
                                - (block.table().left() <= cell.column() ? 1 : 0)))
                .thenComparingInt(block -> -block.top()))
        .displays();
  }

  /** Of several displays, the one whose column a cell continues, or else all. */
  static List<FoundDisplay> aligned(
      List<FoundDisplay> displays, SheetCell cell, boolean oneForEach) {
    List<FoundDisplay> same =
        displays.stream()
            .filter(
                each ->
                    each.sheet().index() == cell.sheet()
                        && (oneForEach || each.table.adjoins(cell))
                        && each.curves.stream()
                            .anyMatch(curve -> curve.column == each.table.view.column(cell)))
            .toList();
    List<FoundDisplay> above =
        same.stream()
            .filter(
                each -> each.table.adjoins(cell) && each.rows.get(0) <= each.table.view.row(cell))
            .toList();
    return same.size() == 1 ? same : above.size() == 1 ? above : displays;
  }
}
