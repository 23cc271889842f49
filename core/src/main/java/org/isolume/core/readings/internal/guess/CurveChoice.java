package org.isolume.core.readings.internal.guess;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;

/**
 * Decides which of a table's columns of numbers are readings, and whose. A column that could be
 * luminances is never dropped on its header's word alone: it is read as a display of its own, or
 * its numbers show it to be derived, or it leaves a doubt.
 */
final class CurveChoice {
  /** Comparing every column with every other is for tables of a usual width. */
  private static final int MAX_COMPARED = 24;

  private static final Term[] QUANTITIES = {
    Term.UNIT,
    Term.AMBIENT,
    Term.TARGET,
    Term.LIMIT,
    Term.DERIVED,
    Term.MEAN,
    Term.LUMINANCE,
    Term.MEASURED,
    Term.INCLUDED,
    Term.EXCLUDED,
    Term.PRIME,
    Term.LEVEL,
    Term.PATTERN,
    Term.ORDINAL,
    Term.BASELINE
  };

  /** Why a column is not read. */
  enum Reason {
    DERIVED,
    TARGET,
    WITH_ROOM_LIGHT,
    UNKNOWN,
    DOUBTFUL
  }

  /**
   * A column, whose it is by its header, and the name that it shares with the columns beside it.
   */
  record Candidate(ColumnCurve curve, HeaderName name, List<String> group) {
    Phrase header() {
      return curve.header;
    }
  }

  /** A column that is not read. Its room light, if it has any added, is that of {@code source}. */
  record Skipped(Candidate column, Reason reason, String meaning, Candidate source) {}

  final List<Skipped> skipped = new ArrayList<>();

  /** The columns that are read for want of others. */
  final Set<Candidate> lastResort = new LinkedHashSet<>();

  private final List<Candidate> all;
  private final Set<Candidate> left;

  /** Takes the columns from the left, and whether the user has named them all as luminances. */
  CurveChoice(List<Candidate> columns, boolean named) {
    all = columns;
    left = new LinkedHashSet<>(columns);
    if (!named) {
      all.forEach(this::dropByHeader);
      // Of two columns that follow from each other, the one with the weaker header goes.
      left.stream()
          .sorted(
              Comparator.comparing((Candidate each) -> each.header().has(Term.MEASURED))
                  .thenComparing(each -> each.curve().annotated)
                  .thenComparing(each -> each.header().namesLuminance())
                  .thenComparing(
                      each ->
                          LuminanceUnit.namedIn(each.header().text())
                              != LuminanceUnit.FOOT_LAMBERTS)
                  .thenComparing(each -> -each.curve().column))
          .toList()
          .forEach(this::dropIfDerived);
      List.copyOf(left).forEach(this::dropIfRoomLightAdded);
      groups().forEach(this::dropTargets);
      groups().forEach(this::dropUnknown);
      // With nothing else to read, a column is read although its header says that it is something
      // else.
      skipped.stream()
          .filter(
              each ->
                  left.isEmpty()
                      && each.column().curve().isShapedLikeLuminance()
                      && !each.column().curve().isGsdf()
                      && (each.column().header().namesLuminance()
                          || !each.column().header().has(Term.DERIVED)))
          .forEach(each -> lastResort.add(each.column()));
      skipped.removeIf(each -> lastResort.contains(each.column()));
      left.addAll(lastResort);
    }
  }

  private Collection<List<Candidate>> groups() {
    return left.stream()
        .collect(Collectors.groupingBy(Candidate::group, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private void skip(Candidate column, Reason reason, String meaning) {
    left.remove(column);
    skipped.add(new Skipped(column, reason, meaning, column));
  }

  /** The columns that one may have been worked out from. */
  private List<Candidate> near(Candidate column) {
    int at =
        Collections.binarySearch(all, column, Comparator.comparingInt(each -> each.curve().column));
    return all
        .subList(Math.max(0, at - MAX_COMPARED), Math.min(all.size(), at + MAX_COMPARED))
        .stream()
        .filter(other -> !other.equals(column))
        .toList();
  }

  private List<ColumnCurve> curves(List<Candidate> columns) {
    return columns.stream().map(Candidate::curve).toList();
  }

  private void dropByHeader(Candidate column) {
    ColumnCurve curve = column.curve();
    Phrase header = column.header();
    boolean pure = header.without(QUANTITIES).isEmpty();
    if (curve.isLevelsOrCount() && (!column.name().certain() || !column.group().isEmpty())) {
      skip(column, Reason.DERIVED, "row numbers or levels");
    } else if (header.isExactly(Term.ELAPSED) && !curve.isShapedLikeLuminance()) {
      skip(column, Reason.DERIVED, "times");
    } else if (header.is(Term.SUM)
        && all.size() > 2
        && Math.abs(
                curves(all).stream().mapToDouble(ColumnCurve::white).filter(Double::isFinite).sum()
                        / curve.white()
                    - 2)
            < 0.002) {
      skip(column, Reason.DERIVED, "sum");
    } else if (header.has(Term.MEAN) && curve.isAmong(curves(near(column)))) {
      skip(column, Reason.DERIVED, "mean");
    } else if (header.has(Term.DERIVED)
        && !(column.name().listed() && curve.isShapedLikeLuminance())) {
      boolean explained =
          !curve.isShapedLikeLuminance()
              || curves(near(column)).stream()
                  .anyMatch(
                      other ->
                          !curve.derivationFrom(other).isEmpty()
                              || ((header.has(Term.TARGET, Term.LIMIT)
                                      || header.text().contains("%"))
                                  && curve.isAnyMultipleOf(other)));
      if (explained || pure) {
        skip(column, explained ? Reason.DERIVED : Reason.DOUBTFUL, "worked out");
      }
    } else if (header.has(Term.TARGET, Term.LIMIT)
        && !header.has(Term.MEASURED)
        && column.name().mayBeTarget()) {
      dropIfTarget(column, pure);
    } else if (!curve.rises() && !isSurelyRead(column, pure)) {
      skip(column, Reason.UNKNOWN, "not readings");
    }
  }

  /** A display that is dead or half measured does not rise, and is still a display. */
  private boolean isSurelyRead(Candidate column, boolean pure) {
    boolean alone =
        column.group().isEmpty()
            || near(column).stream().noneMatch(other -> other.group().equals(column.group()));
    return (column.name().certain() && alone)
        || (pure && column.header().namesLuminance() && column.curve().count() > 0);
  }

  private void dropIfTarget(Candidate column, boolean pure) {
    ColumnCurve curve = column.curve();
    List<ColumnCurve> others = curves(near(column));
    boolean explained =
        !curve.rises()
            || curve.count() < 5
            || curve.isNearGsdf()
            || (curve.isStraight() && others.stream().anyMatch(curve::isJndLineOf))
            || (column.header().has(Term.LIMIT)
                && (curve.isAmong(others) || others.stream().anyMatch(curve::isAnyMultipleOf)));
    if (explained && (curve.rises() || !column.name().listed())) {
      skip(
          column,
          column.header().has(Term.TARGET) ? Reason.TARGET : Reason.DERIVED,
          column.header().has(Term.TARGET) ? "target" : "limit");
    } else if (pure) {
      skip(column, Reason.DOUBTFUL, "");
    }
  }

  /** The remaining columns that may be the same display's. */
  private List<Candidate> kin(Candidate column) {
    return near(column).stream()
        .filter(left::contains)
        .filter(
            other ->
                other.group().equals(column.group())
                    && (!column.group().isEmpty()
                        || !column.name().certain()
                        || other.name().identity().equals(column.name().identity())))
        .toList();
  }

  private void dropIfDerived(Candidate column) {
    ColumnCurve curve = column.curve();
    for (Candidate other : kin(column)) {
      String meaning = curve.derivationFrom(other.curve());
      if (!column.header().namesLuminance() && curve.isJndLineOf(other.curve())) {
        meaning = "target JND index";
      } else if (!column.header().namesLuminance()
          && (!column.group().isEmpty() || other.header().namesLuminance())
          && curve.isMultipleOf(other.curve(), 1)) {
        meaning = "a copy";
      }
      if (!meaning.isEmpty()) {
        skip(column, Reason.DERIVED, meaning);
        return;
      }
    }
  }

  /** No two real readings differ by one amount at every level, whatever their headers say. */
  private void dropIfRoomLightAdded(Candidate column) {
    List<Candidate> kin =
        kin(column).stream()
            .filter(
                other ->
                    !other.header().includesRoomLight() || !column.header().includesRoomLight())
            .toList();
    boolean primed = column.header().includesRoomLight();
    for (Candidate other : kin) {
      double added = column.curve().offsetFrom(other.curve());
      boolean exact = column.curve().isOffsetFrom(other.curve()) && column.curve().count() >= 5;
      boolean ofRepeats =
          primed
              && kin.size() > 1
              && other.name().repeat()
              && added >= 0
              && column.curve().agreesWith(other.curve(), added);
      if (ofRepeats
          || (exact
              && (primed
                  ? added > -1e-9
                  : added > 1e-9
                      && !column.header().has(Term.TARGET)
                      && !other.curve().isGsdf()))) {
        left.remove(column);
        skipped.add(new Skipped(column, Reason.WITH_ROOM_LIGHT, "", other));
        return;
      }
    }
  }

  /** A column that is the GSDF to within rounding, beside one that is not, is a target. */
  private void dropTargets(List<Candidate> group) {
    List<Candidate> exact =
        group.size() < 2
            ? List.of()
            : group.stream()
                .filter(
                    each ->
                        !each.header().has(Term.MEASURED)
                            && !each.curve().annotated
                            && !(each.name().certain() && each.group().isEmpty())
                            && !each.name().repeat()
                            && each.curve().isGsdf())
                .toList();
    List<Candidate> real = group.stream().filter(each -> !exact.contains(each)).toList();
    for (Candidate column : exact) {
      List<Candidate> others =
          real.isEmpty() && !column.header().namesLuminance()
              ? exact.stream().filter(each -> each.header().namesLuminance()).toList()
              : real;
      boolean measured =
          real.isEmpty()
              || others.stream()
                  .anyMatch(each -> each.header().has(Term.MEASURED) || each.curve().annotated);
      // "Luminance" beside "Monitor 2" is the first monitor, and one name among several is a
      // display's.
      boolean display =
          column.group().isEmpty()
              && ((!measured
                      && (exact.size() > 1
                          || others.stream()
                                  .filter(
                                      each ->
                                          !each.header().namesLuminance() && !each.name().certain())
                                  .count()
                              > 1))
                  || (column.header().namesLuminance()
                      && others.stream().allMatch(each -> each.name().certain())));
      if (!others.isEmpty() && !display) {
        // A perfect display that is dimmer than the other, or has a brighter black, may yet fail.
        boolean worse =
            !measured
                && curves(others).stream()
                    .allMatch(
                        other ->
                            column.curve().white() < 0.85 * other.white()
                                || column.curve().black() > 1.5 * other.black() + 0.1);
        skip(
            column,
            worse ? Reason.DOUBTFUL : Reason.TARGET,
            "target, since it is the GSDF to within rounding");
      }
    }
  }

  /** Beside a column that is headed as the luminance, one of unknown meaning may be anything. */
  private void dropUnknown(List<Candidate> group) {
    if (group.stream()
        .anyMatch(
            each ->
                each.header().namesLuminance()
                    && (each.name().isEmpty() || !each.group().isEmpty()))) {
      group.stream()
          .filter(
              each ->
                  !(each.name().certain() && each.group().isEmpty())
                      && !each.header().namesLuminance()
                      && !each.name().repeat()
                      && !each.header().has(Term.AMBIENT, Term.BASELINE, Term.OCCASION, Term.PRIME))
          .forEach(each -> skip(each, Reason.DOUBTFUL, ""));
    }
  }

  /** The columns of each display. Several are repeats, if they are numbered as such or agree. */
  List<List<Candidate>> displays(Function<Candidate, Object> facts) {
    Map<List<Object>, List<Candidate>> byName =
        left.stream()
            .collect(
                Collectors.groupingBy(
                    each ->
                        List.of(
                            each.name().identity(),
                            each.header().includesRoomLight(),
                            facts.apply(each)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<List<Candidate>> displays = new ArrayList<>();
    for (List<Candidate> columns : byName.values()) {
      if (areNumbered(columns)
          || curves(columns).stream()
              .skip(1)
              .allMatch(
                  curve ->
                      curve.header.text().equals(columns.get(0).header().text())
                          && curve.agreesWith(columns.get(0).curve(), 0))) {
        displays.add(columns);
      } else {
        columns.forEach(column -> displays.add(List.of(column)));
      }
    }
    return displays;
  }

  static boolean areNumbered(List<Candidate> columns) {
    return columns.stream().filter(each -> each.name().repeat()).count() >= columns.size() - 1;
  }
}
