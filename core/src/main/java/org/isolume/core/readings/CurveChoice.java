package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.core.readings.DisplayReadings.CellRole;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a table's columns of numbers are readings, and whose.
 *
 * <p>A column that could be luminances is never dropped on its header's word alone. It is read as a
 * display of its own, or its numbers show it to be derived, or it leaves a doubt.
 */
final class CurveChoice {
  /** How the account of a column begins that is the readings with the room light added. */
  static final String SUM = "the readings plus ";

  /** Comparing every column with every other is for tables of a usual width. */
  private static final int MAX_COMPARED = 24;

  private static final Term[] VOCABULARY = {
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

  /**
   * The columns that are one display's readings.
   *
   * @param roomLight what separates them from a column with the room light added, or null
   */
  record Readings(
      HeaderName name,
      List<ColumnCurve> curves,
      boolean labelledRepeats,
      @Nullable Double roomLight) {}

  /** A column that is not read, and why. */
  record Skipped(ColumnCurve curve, CellRole role, String meaning, boolean doubtful) {}

  final List<Readings> readings = new ArrayList<>();
  final List<Skipped> skipped = new ArrayList<>();

  /** Whether the only candidates were headed as something else. */
  boolean lastResort;

  private final List<ColumnCurve> all;
  private final List<ColumnCurve> left;
  private final Map<ColumnCurve, HeaderName> names;

  private CurveChoice(Map<ColumnCurve, HeaderName> names) {
    this.names = names;
    all = List.copyOf(names.keySet());
    left = new ArrayList<>(all);
  }

  /**
   * @param names each column from the left, with the display that its header gives
   * @param oneDisplay whether they all stand under one display's name
   */
  static CurveChoice ofRamp(Map<ColumnCurve, HeaderName> names, boolean oneDisplay) {
    CurveChoice choice = new CurveChoice(names);
    choice.dropByWordsAndShape();
    choice.dropDerivations(oneDisplay);
    choice.dropTargetByNumbers();
    choice.fallBack();
    choice.group();
    return choice;
  }

  /** For rows that are spots or labels, whose numbers have no shape that tells anything. */
  static CurveChoice ofLabels(Map<ColumnCurve, HeaderName> names) {
    CurveChoice choice = new CurveChoice(names);
    names.forEach(
        (curve, name) -> {
          if (!name.listed()
              && curve.header.has(Term.TARGET, Term.LIMIT, Term.DERIVED, Term.BASELINE)
              && !curve.header.has(Term.MEASURED)
              && Double.isNaN(RowLabel.gray(curve.header))
              && curve.header.label().spot() == null) {
            choice.skip(curve, CellRole.DERIVED, "targets or deviations", false);
          } else {
            choice.readings.add(new Readings(name, List.of(curve), false, null));
          }
        });
    return choice;
  }

  /** The columns that the user names as luminances: displays, unless they are repeats. */
  static CurveChoice named(Map<ColumnCurve, HeaderName> names) {
    CurveChoice choice = new CurveChoice(names);
    choice.byName().values().forEach(choice::addDisplay);
    return choice;
  }

  private HeaderName name(ColumnCurve curve) {
    return names.getOrDefault(curve, HeaderName.NONE);
  }

  private void skip(ColumnCurve curve, CellRole role, String meaning, boolean doubtful) {
    left.remove(curve);
    skipped.add(new Skipped(curve, role, meaning, doubtful));
  }

  /** The columns that one may have been worked out from. */
  private List<ColumnCurve> near(ColumnCurve curve, List<ColumnCurve> among) {
    return among.stream()
        .filter(
            other -> !other.equals(curve) && Math.abs(other.column - curve.column) <= MAX_COMPARED)
        .toList();
  }

  private void dropByWordsAndShape() {
    for (ColumnCurve curve : List.copyOf(left)) {
      Phrase header = curve.header;
      boolean pure = header.without(VOCABULARY).isEmpty();
      boolean measured = header.has(Term.MEASURED);
      if (curve.isLevelsOrCount() && !name(curve).certain()) {
        skip(curve, CellRole.DERIVED, "row numbers or levels", false);
      } else if (header
              .plain()
              .matches("(elapsed )?(time|zeit|temps|t)( (s|ms|sec\\w*|min))?|seconds|elapsed( s)?")
          && !curve.isShapedLikeLuminance()) {
        skip(curve, CellRole.UNUSED, "", false);
      } else if (header.is(Term.SUM)
          && all.size() > 2
          && Math.abs(
                  all.stream().mapToDouble(ColumnCurve::white).filter(Double::isFinite).sum()
                          / curve.white()
                      - 2)
              < 0.002) {
        skip(curve, CellRole.DERIVED, "sum", false);
      } else if (header.has(Term.DERIVED)
          && !(name(curve).listed() && curve.isShapedLikeLuminance())) {
        boolean explained =
            !curve.isShapedLikeLuminance()
                || near(curve, all).stream()
                    .anyMatch(
                        other ->
                            !curve.derivationFrom(other).isEmpty()
                                || ((header.has(Term.TARGET, Term.LIMIT)
                                        || header.text().contains("%"))
                                    && curve.isAnyMultipleOf(other)));
        if (explained || pure) {
          skip(
              curve,
              explained ? CellRole.DERIVED : CellRole.UNUSED,
              explained ? "worked out" : "",
              !explained);
        }
      } else if (header.has(Term.TARGET, Term.LIMIT)
          && !measured
          && name(curve).mayBeTarget()
          && !(header.label().spot() != null && Side.namedIn(header.text()) != null)) {
        boolean explained =
            !curve.rises()
                || curve.count() < 5
                || curve.isNearGsdf()
                || (curve.isStraight() && near(curve, all).stream().anyMatch(curve::isJndLineOf))
                || (header.has(Term.LIMIT)
                    && (curve.isAmong(near(curve, all))
                        || near(curve, all).stream().anyMatch(curve::isAnyMultipleOf)));
        if (explained && (curve.rises() || !name(curve).listed())) {
          skip(curve, CellRole.DERIVED, header.has(Term.TARGET) ? "target" : "limit", false);
        } else if (pure) {
          skip(curve, CellRole.UNUSED, "", true);
        }
      } else if (!curve.rises() && !name(curve).certain() && !(pure && header.namesLuminance())) {
        skip(curve, CellRole.UNUSED, "", false);
      }
    }
  }

  private void dropDerivations(boolean oneDisplay) {
    // Of two columns that follow from each other, the one with the weaker header goes.
    List<ColumnCurve> weakestFirst =
        left.stream()
            .sorted(
                Comparator.comparing((ColumnCurve curve) -> curve.header.has(Term.MEASURED))
                    .thenComparing(curve -> curve.header.namesLuminance())
                    .thenComparing(curve -> Unit.namedIn(curve.header.text()) != Unit.FOOT_LAMBERT)
                    .thenComparing(curve -> curve.annotated)
                    .thenComparing(curve -> -curve.column))
            .toList();
    for (ColumnCurve curve : weakestFirst) {
      List<ColumnCurve> others =
          near(curve, left).stream()
              .filter(other -> !name(curve).certain() || name(other).equals(name(curve)))
              .toList();
      String meaning =
          curve.header.has(Term.MEAN) && curve.isAmong(near(curve, left)) ? "mean" : "";
      for (int i = 0; i < others.size() && meaning.isEmpty(); i++) {
        ColumnCurve other = others.get(i);
        if (curve.isJndLineOf(other) && !curve.header.namesLuminance()) {
          meaning = "target JND index";
        } else if (curve.isMultipleOf(other, 1)
            && !curve.header.namesLuminance()
            && (oneDisplay || other.header.namesLuminance())) {
          meaning = "a copy";
        } else {
          meaning = curve.derivationFrom(other);
        }
      }
      if (!meaning.isEmpty()) {
        skip(curve, CellRole.DERIVED, meaning, false);
      }
    }
  }

  /** A column that is the GSDF to within rounding, beside one that is not, is a target. */
  private void dropTargetByNumbers() {
    if (left.size() < 2) {
      return;
    }
    List<ColumnCurve> exact =
        left.stream()
            .filter(
                curve ->
                    !curve.header.has(Term.MEASURED)
                        && !curve.annotated
                        && !name(curve).certain()
                        && !name(curve).repeat()
                        && curve.isGsdf())
            .toList();
    for (ColumnCurve curve : exact) {
      List<ColumnCurve> others = left.stream().filter(other -> !exact.contains(other)).toList();
      boolean measured =
          others.stream()
              .anyMatch(
                  other ->
                      other.header.has(Term.MEASURED) || (other.annotated && !curve.annotated));
      if (others.isEmpty() && !curve.header.namesLuminance()) {
        others = exact.stream().filter(other -> other.header.namesLuminance()).toList();
        measured = true;
      }
      // "Luminance" beside "Monitor 2" is the first monitor, and L beside L′ is the same display.
      boolean display =
          ((exact.size() > 1
                      || others.stream()
                              .filter(
                                  other -> !other.header.namesLuminance() && !name(other).certain())
                              .count()
                          > 1)
                  && !measured)
              || (curve.header.namesLuminance()
                  && others.stream().allMatch(other -> name(other).certain()))
              || others.stream()
                  .anyMatch(
                      other ->
                          other.header.includesRoomLight() != curve.header.includesRoomLight()
                              && other.isOffsetFrom(curve));
      if (!others.isEmpty() && !display) {
        // A perfect display that is dimmer than the other, or has a brighter black, may yet fail.
        boolean worse =
            !measured
                && others.stream()
                    .allMatch(
                        other ->
                            curve.white() < 0.85 * other.white()
                                || curve.black() > 1.5 * other.black() + 0.1);
        skip(curve, CellRole.DERIVED, "target, since it is the GSDF to within rounding", worse);
      }
    }
  }

  /**
   * With nothing else to read, a column is read although its header says that it is something else.
   */
  private void fallBack() {
    if (!left.isEmpty()) {
      return;
    }
    for (Skipped each : List.copyOf(skipped)) {
      ColumnCurve curve = each.curve();
      if (curve.isShapedLikeLuminance()
          && !(curve.header.has(Term.TARGET, Term.LIMIT) && curve.isGsdf())
          && (curve.header.namesLuminance() || !curve.header.has(Term.DERIVED))) {
        skipped.remove(each);
        left.add(curve);
        lastResort = true;
      }
    }
  }

  private Map<HeaderName, List<ColumnCurve>> byName() {
    Map<HeaderName, List<ColumnCurve>> groups = new LinkedHashMap<>();
    left.forEach(
        curve ->
            groups.computeIfAbsent(name(curve).identity(), key -> new ArrayList<>()).add(curve));
    return groups;
  }

  private void group() {
    // Beside a column that is headed as the luminance, one of unknown meaning may be anything.
    if (left.stream().anyMatch(curve -> name(curve).isEmpty() && curve.header.namesLuminance())) {
      for (ColumnCurve curve : List.copyOf(left)) {
        if (!name(curve).certain()
            && !curve.header.namesLuminance()
            && !name(curve).repeat()
            && !curve.header.has(Term.AMBIENT, Term.BASELINE)) {
          skip(curve, CellRole.UNUSED, "", true);
        }
      }
    }
    byName().values().forEach(this::addDisplay);
  }

  private void addDisplay(List<ColumnCurve> curves) {
    List<ColumnCurve> seen =
        curves.stream().filter(curve -> curve.header.includesRoomLight()).toList();
    List<ColumnCurve> emitted = curves.stream().filter(curve -> !seen.contains(curve)).toList();
    List<ColumnCurve> read = curves;
    Double roomLight = null;
    if (seen.size() == 1 && !emitted.isEmpty()) {
      ColumnCurve sum = seen.get(0);
      double offset =
          sum.black() - emitted.stream().mapToDouble(ColumnCurve::black).average().orElseThrow();
      if (emitted.size() == 1 && sum.isOffsetFrom(emitted.get(0)) && offset > -1e-9) {
        read = emitted;
        roomLight = offset > 1e-9 ? offset : null;
        skipped.add(
            new Skipped(
                sum,
                CellRole.DERIVED,
                SUM + Text.number(Math.max(0, offset)) + " cd/m² of room light",
                false));
      } else if (offset >= 0
          && emitted.stream()
              .allMatch(
                  curve -> Math.abs(sum.white() - offset - curve.white()) < 0.05 * sum.white())) {
        read = seen;
        roomLight = offset;
        emitted.forEach(
            curve ->
                skipped.add(
                    new Skipped(
                        curve,
                        CellRole.UNUSED,
                        "without the room light",
                        curve.header.has(Term.MEASURED)
                            && !sum.header.has(Term.MEASURED)
                            && emitted.size() == 1)));
      }
    }
    ColumnCurve first = read.get(0);
    boolean oneGeometry =
        read.stream()
            .allMatch(
                curve -> curve.header.includesRoomLight() == first.header.includesRoomLight());
    boolean labelled =
        read.size() > 1
            && read.stream().filter(curve -> name(curve).repeat()).count() >= read.size() - 1;
    if (oneGeometry
        && (labelled
            || read.stream().allMatch(curve -> curve.equals(first) || curve.agreesWith(first)))) {
      readings.add(new Readings(name(first), read, labelled, roomLight));
    } else {
      for (ColumnCurve curve : read) {
        readings.add(new Readings(name(curve).apart(curve.header), List.of(curve), false, null));
      }
    }
  }
}
