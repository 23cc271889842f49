package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Colors;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Row;
import org.isolume.core.readings.internal.reader.SheetDisplay.AtSpot;

/** Reads one display's luminances with their levels, spots and colours, strictly and in cd/m². */
final class RampReader {
  private static final int MAX_GRAYS = 18;
  private static final int MAX_FIELDS = 600;
  private static final List<Spot> FIVE_BY_ROW =
      List.of(Spot.TOP_LEFT, Spot.TOP_RIGHT, Spot.CENTER, Spot.BOTTOM_LEFT, Spot.BOTTOM_RIGHT);

  /** A patch before the scale of its levels is known. */
  private record Patch(List<Double> levels, SheetCell level, Reading reading) {}

  private final DisplayFields display;
  private final LuminanceUnit usualUnit;
  private boolean unlabelledRepeats;

  RampReader(DisplayFields display) {
    this.display = display;
    usualUnit = display.unit();
  }

  /** Whether a patch of {@link #ramp} recurred within one field. */
  boolean hasUnlabelledRepeats() {
    return unlabelledRepeats;
  }

  /**
   * The readings of the ramp.
   *
   * @throws BadInputException naming the cell that cannot be read
   */
  List<Reading> ramp() {
    if (display.all.stream()
            .filter(
                field ->
                    !field.role().isSingle()
                        && !field.role().isRemark()
                        && field.role() != FieldRole.DERIVED)
            .count()
        > MAX_FIELDS) {
      throw new BadInputException(
          "it has more than the limit of " + MAX_FIELDS + " rows or columns of readings.");
    }
    List<LayoutField> fields =
        display.of(FieldRole.LUMINANCE).stream()
            .filter(field -> !display.cells(field).stream().allMatch(SheetCell::isNothing))
            .toList();
    List<Patch> patches = new ArrayList<>();
    List<LayoutField> levels = List.of();
    for (LayoutField field : fields) {
      levels = levelsOf(field);
      List<LayoutField> own = levels;
      boolean repeated =
          !own.isEmpty()
              && fields.stream().filter(other -> levelsOf(other).equals(own)).count() > 1;
      List<Patch> read = own.isEmpty() ? evenlySpaced(field) : patches(field, own, repeated);
      unlabelledRepeats |= read.stream().map(Patch::levels).distinct().count() < read.size();
      if (!patches.isEmpty()
          && patches.get(0).levels().size()
              != read.stream().findFirst().orElse(patches.get(0)).levels().size()) {
        throw new BadInputException("only some of its luminances have levels.");
      }
      patches.addAll(read);
      Row.limitCount(patches.size());
    }
    return patches.isEmpty() ? List.of() : scaled(patches, levels);
  }

  /** Red, green and blue, or the levels three times, or none. */
  private List<LayoutField> levelsOf(LayoutField luminances) {
    List<LayoutField> rgb =
        Stream.of(FieldRole.RED, FieldRole.GREEN, FieldRole.BLUE)
            .flatMap(role -> beside(luminances, role).stream())
            .toList();
    if (rgb.size() == 3) {
      return rgb;
    }
    Optional<LayoutField> gray = beside(luminances, FieldRole.LEVELS);
    if (gray.isEmpty()) {
      Stream.of(FieldRole.LEVELS, FieldRole.RED, FieldRole.GREEN, FieldRole.BLUE)
          .flatMap(role -> display.of(role).stream())
          .filter(field -> !field.cells().isEmpty())
          .findFirst()
          .ifPresent(
              field -> {
                throw new BadInputException(
                    "the "
                        + luminances.cells().size()
                        + " luminances in "
                        + display.describe(luminances)
                        + " do not match the "
                        + field.cells().size()
                        + " levels in "
                        + display.describe(field)
                        + ". Select as many of each.");
              });
    }
    return gray.map(field -> List.of(field, field, field)).orElse(List.of());
  }

  /** The field of a role that has a cell for each of these readings. Several pair off in order. */
  private Optional<LayoutField> beside(LayoutField readings, FieldRole role) {
    long size = readings.cells().size();
    boolean ramp = readings.role() == FieldRole.LUMINANCE;
    List<LayoutField> fitting =
        display.of(role).stream()
            .filter(
                field ->
                    !field.cells().isEmpty()
                        && (field.cells().size() == size
                            || (ramp
                                && size % field.cells().size() == 0
                                && isAligned(field, readings))))
            .toList();
    // The colours of uniformity name their gray where they do not stand beside its luminances.
    Optional<LayoutField> ofGray =
        fitting.stream().filter(field -> field.gray() == readings.gray()).findFirst();
    if (ofGray.isPresent()) {
      return ofGray;
    }
    List<LayoutField> aligned =
        fitting.stream().filter(field -> isAligned(field, readings)).toList();
    List<LayoutField> peers =
        display.of(readings.role()).stream().filter(field -> isAligned(field, readings)).toList();
    if (aligned.size() == peers.size()) {
      return Optional.of(aligned.get(peers.indexOf(readings)));
    }
    return (aligned.isEmpty() && ramp ? fitting : aligned).stream().findFirst();
  }

  /**
   * Whether two fields begin in the same row and run down, or in the same column and run across.
   */
  private static boolean isAligned(LayoutField one, LayoutField other) {
    CellRange first = one.cells().ranges().get(0);
    CellRange second = other.cells().ranges().get(0);
    CellRange whole = one.cells().bounds();
    boolean down = whole.bottom() - whole.top() >= whole.right() - whole.left();
    return one.cells().sheet() == other.cells().sheet()
        && (down ? first.top() == second.top() : first.left() == second.left());
  }

  private List<Patch> evenlySpaced(LayoutField field) {
    List<SheetCell> cells = display.cells(field);
    Levels.requireEvenSpacing(
        cells.size(),
        display.of(FieldRole.LEVELS).stream().anyMatch(each -> each.unit().equals("even")));
    int last = cells.size() - 1;
    boolean falling = cells.get(0).number() > cells.get(last).number();
    display.notes.add(
        "The file has no levels, so its "
            + cells.size()
            + " luminances were taken as evenly spaced from "
            + (falling ? "white to black." : "black to white."));
    IntFunction<Reading> reading = readings(field);
    return IntStream.rangeClosed(0, last)
        .mapToObj(
            i ->
                new Patch(
                    List.of((falling ? last - i : i) / (double) last),
                    cells.get(i),
                    reading.apply(i)))
        .toList();
  }

  /** Takes {@code repeated} if another field repeats this one, so that it may have gaps. */
  private List<Patch> patches(LayoutField field, List<LayoutField> levels, boolean repeated) {
    List<SheetCell> cells = display.cells(field);
    List<List<SheetCell>> drives = levels.stream().map(display::cells).toList();
    Numbers numbers = display.numbers(levels.get(0));
    // A form for all the levels may be filled in at black and white alone.
    boolean endsAlone =
        cells.get(0).isNumber()
            && cells.get(cells.size() - 1).isNumber()
            && cells.stream().filter(cell -> !cell.isNothing()).count() == 2;
    IntFunction<Reading> reading = readings(field);
    List<Patch> patches = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      int place = i;
      List<SheetCell> drive = drives.stream().map(each -> each.get(place % each.size())).toList();
      if (!cells.get(i).isNothing() || !(repeated || endsAlone || drive.get(0).isEmpty())) {
        patches.add(
            new Patch(
                drive.stream()
                    .map(
                        cell ->
                            cell.isText() && cell.isLevel()
                                ? cell.level()
                                : numbers.read(display.alone(cell), 0, "level"))
                    .toList(),
                drive.get(0),
                reading.apply(i)));
      }
    }
    return withoutPadding(patches);
  }

  /**
   * Programs that write a table of fixed length fill it with rows of zeros. A black of zero is such
   * a row if black was also read above zero, or if it follows the brighter patches a second time.
   */
  private List<Patch> withoutPadding(List<Patch> patches) {
    Predicate<Patch> black = patch -> patch.levels().stream().allMatch(level -> level == 0);
    List<Patch> blacks = patches.stream().filter(black).toList();
    boolean lit = blacks.stream().anyMatch(patch -> patch.reading().luminance() > 0);
    List<Patch> kept =
        patches.stream()
            .filter(
                patch ->
                    !black.test(patch)
                        || patch.reading().luminance() > 0
                        || (!lit && patch.equals(blacks.get(0))))
            .toList();
    if (kept.size() < patches.size()) {
      display.notes.add(
          (patches.size() - kept.size())
              + " rows of zeros were taken as padding, and not as readings of black.");
    }
    return kept;
  }

  private List<Reading> scaled(List<Patch> patches, List<LayoutField> levels) {
    DoubleUnaryOperator scale = levels.isEmpty() ? level -> level : scale(patches, levels.get(0));
    List<Reading> readings = new ArrayList<>();
    for (Patch patch : patches) {
      double[] drive = patch.levels().stream().mapToDouble(scale::applyAsDouble).toArray();
      if (Arrays.stream(drive).anyMatch(level -> !(level >= 0 && level <= 1))) {
        throw display
            .alone(patch.level())
            .problem(
                "the level "
                    + patch.level().text()
                    + " is "
                    + (drive[0] < 0 ? "negative" : "above white")
                    + ". Check it, or --levels.");
      }
      Rgb rgb = drive.length == 1 ? Rgb.gray(drive[0]) : new Rgb(drive[0], drive[1], drive[2]);
      readings.add(
          new Reading(
              rgb,
              patch.reading().luminance(),
              patch.reading().chromaticity(),
              patch.level().row() + 1));
    }
    return readings;
  }

  private DoubleUnaryOperator scale(List<Patch> patches, LayoutField levels) {
    SheetCell first = patches.get(0).level();
    boolean patterns = first.pattern() > 0;
    for (Patch patch : patches) {
      int pattern = patch.level().pattern();
      if (patterns ? pattern < 1 || pattern > 18 : pattern > 0) {
        throw display
            .alone(patch.level())
            .problem(
                Text.quote(patch.level().text())
                    + (patterns
                        ? " is not one of TG18-LN-01 to -18."
                        : " is a pattern among levels."));
      }
    }
    String unit = levels.unit().isEmpty() && first.text().endsWith("%") ? "percent" : levels.unit();
    List<String> notes = new ArrayList<>();
    DoubleUnaryOperator scale =
        Levels.scale(
            patches.stream()
                .flatMap(patch -> patch.levels().stream())
                .mapToDouble(level -> level)
                .toArray(),
            patterns ? "pattern" : unit,
            notes);
    display.notes.addAll(notes);
    return scale;
  }

  /**
   * Reads the luminance and the colour at each place of a field. The drive is left to the caller.
   */
  private IntFunction<Reading> readings(LayoutField field) {
    List<SheetCell> cells = display.cells(field);
    Numbers numbers = display.numbers(field);
    LuminanceUnit unit = Objects.requireNonNullElse(display.statedUnit(field), usualUnit);
    if (unit == LuminanceUnit.FOOT_LAMBERTS) {
      display.notes.add("The luminances were converted from fL to cd/m².");
    }
    BiFunction<Integer, Double, Optional<Chromaticity>> colors = colors(field);
    return i -> {
      SheetCell cell = cells.get(i);
      String text = field.valueIn(cell);
      Row alone = new Row(cell.row() + 1, List.of(text), display.alone(cell).place());
      LuminanceUnit own = LuminanceUnit.namedIn(text);
      if ((own != null && own != unit) || text.endsWith("%")) {
        throw alone.problem(Text.quote(text) + " is not in the unit of the other luminances.");
      }
      double luminance = numbers.amount(alone, 0, "luminance");
      return new Reading(
          Rgb.gray(0),
          unit.toCandelas(luminance),
          luminance == 0 ? null : colors.apply(i, luminance).orElse(null),
          cell.row() + 1);
    };
  }

  private BiFunction<Integer, Double, Optional<Chromaticity>> colors(LayoutField field) {
    for (FieldRole role :
        List.of(FieldRole.CHROMATICITY_X, FieldRole.U_PRIME, FieldRole.TRISTIMULUS_X)) {
      Optional<LayoutField> one = beside(field, role);
      Optional<LayoutField> other = beside(field, FieldRole.values()[role.ordinal() + 1]);
      if (one.isPresent() && other.isPresent()) {
        return colors(one.get(), other.get());
      }
    }
    return (i, luminance) -> Optional.empty();
  }

  private BiFunction<Integer, Double, Optional<Chromaticity>> colors(
      LayoutField one, LayoutField other) {
    List<SheetCell> firsts = display.cells(one);
    List<SheetCell> seconds = display.cells(other);
    Numbers numbers = display.numbers(one);
    return (i, luminance) -> {
      SheetCell first = firsts.get(i % firsts.size());
      SheetCell second = seconds.get(i % seconds.size());
      if (first.isNothing() && second.isNothing()) {
        return Optional.empty();
      }
      Row cell = display.alone(first);
      double a = numbers.read(cell, 0, "colour value");
      double b = numbers.read(display.alone(second), 0, "colour value");
      return Optional.of(
          switch (one.role()) {
            case TRISTIMULUS_X -> Colors.fromTristimulus(cell, a, luminance, b);
            case CHROMATICITY_X -> Colors.fromXy(cell, a, b);
            default -> Colors.fromUv(cell, a, b);
          });
    };
  }

  /**
   * Black and white that stand alone are readings. Beside a ramp they must not be worse than it.
   */
  List<Reading> withEnds(List<Reading> ramp, double roomLight) {
    List<Reading> readings = new ArrayList<>(ramp);
    for (FieldRole end : List.of(FieldRole.BLACK, FieldRole.WHITE)) {
      Rgb drive = Rgb.gray(end == FieldRole.WHITE ? 1 : 0);
      for (LayoutField field : display.of(end)) {
        if (display.cells(field).get(0).isNothing()
            || (!ramp.isEmpty() && !Numbers.isNumber(display.value(field)))) {
          continue;
        }
        Optional<Reading> read =
            readings.stream().filter(each -> each.drive().equals(drive)).findFirst();
        Reading stated = readings(field).apply(0);
        double value = stated.luminance();
        if (read.isEmpty()) {
          readings.add(new Reading(drive, value, null, stated.row()));
        } else if (end == FieldRole.WHITE
            ? value < 0.9 * read.get().luminance() - roomLight
            : value < 20 && value > 1.25 * read.get().luminance() + roomLight + 0.05) {
          display.ask(
              OpenQuestion.Kind.BLOCKING,
              "Is "
                  + display.describe(field)
                  + " this display's "
                  + end.words()
                  + "? It is worse than the "
                  + Text.number(read.get().luminance())
                  + " cd/m² that was read.",
              field);
        }
      }
    }
    return readings;
  }

  /** The readings for uniformity. Of a gray that was read twice, the less even ones count. */
  List<AtSpot> spots(List<Reading> ramp) {
    Map<Double, List<AtSpot>> byGray = new LinkedHashMap<>();
    for (LayoutField field : display.of(FieldRole.UNIFORMITY)) {
      List<AtSpot> tour = tour(field, ramp);
      if (!tour.isEmpty()) {
        byGray.merge(
            tour.get(0).reading().drive().green(),
            tour,
            (one, other) -> {
              display.notes.add(
                  "Uniformity at one gray was read more than once, and the least even readings were judged.");
              return spread(other) > spread(one) ? other : one;
            });
      }
    }
    return byGray.values().stream()
        .sorted(Comparator.comparingDouble(each -> byGray.size() > MAX_GRAYS ? -spread(each) : 0))
        .limit(MAX_GRAYS)
        .flatMap(List::stream)
        .toList();
  }

  private List<AtSpot> tour(LayoutField field, List<Reading> ramp) {
    List<SheetCell> cells = display.cells(field);
    List<Integer> filled =
        IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isNothing()).boxed().toList();
    List<Spot> byRow = filled.size() == 5 ? FIVE_BY_ROW : List.of(Spot.values());
    List<Spot> spots =
        field.spots().isEmpty() ? byRow : filled.stream().map(field.spots()::get).toList();
    if (spots.size() != filled.size()
        || !Set.copyOf(spots).equals(Set.copyOf(byRow))
        || spots.size() != byRow.size()) {
      if (filled.size() > 1) {
        display.ask(
            OpenQuestion.Kind.BLOCKING,
            "Where are the other uniformity readings? "
                + display.describe(field)
                + " is not the centre and the four corners, or all nine spots.",
            field);
      }
      return List.of();
    }
    IntFunction<Reading> reader = readings(field);
    List<Reading> read = filled.stream().map(reader::apply).toList();
    Rgb gray = Rgb.gray(Double.isNaN(field.gray()) ? grayOf(field, read, ramp) : field.gray());
    return IntStream.range(0, read.size())
        .mapToObj(
            i ->
                new AtSpot(
                    spots.get(i),
                    new Reading(
                        gray,
                        read.get(i).luminance(),
                        read.get(i).chromaticity(),
                        read.get(i).row())))
        .toList();
  }

  /** The gray only names the result: no figure depends on it. */
  private double grayOf(LayoutField field, List<Reading> spots, List<Reading> ramp) {
    double typical =
        spots.stream().mapToDouble(Reading::luminance).sorted().toArray()[spots.size() / 2];
    double gray =
        ramp.stream()
            .filter(reading -> ramp.size() >= 5 && reading.drive().isGray())
            .min(Comparator.comparingDouble(reading -> Math.abs(reading.luminance() - typical)))
            .map(reading -> reading.drive().green())
            .orElse(typical > 30 ? 204 / 255.0 : 26 / 255.0);
    display.notes.add(
        "The sheet does not say which gray "
            + display.describe(field)
            + " was read on. By its luminance it is about "
            + Text.number(255 * gray)
            + ".");
    return gray;
  }

  private static double spread(List<AtSpot> spots) {
    DoubleSummaryStatistics all =
        spots.stream().mapToDouble(spot -> spot.reading().luminance()).summaryStatistics();
    return all.getMax() / all.getMin();
  }
}
