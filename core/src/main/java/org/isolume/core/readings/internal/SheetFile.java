package org.isolume.core.readings.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.file.FileContent;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.Fingerprint;
import org.isolume.core.readings.internal.form.FormCopies;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.guess.FormGuess;
import org.isolume.core.readings.internal.guess.LooseNumbers;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Column;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.isolume.core.readings.internal.reader.StrictReader;

/** A file of readings, opened as far as its grid. It runs the later stages. */
public final class SheetFile {
  /** What the flags of the same names give, each empty where the file is to speak for itself. */
  public record Flags(String columns, String unit, String levels, String sheet, String ignore) {}

  /** Where a form came from. */
  public enum Origin {
    GUESSED,
    GIVEN,
    RECOGNIZED
  }

  /** A form for this file, and what to ask about the choice. */
  public record Chosen(FormLayout form, Origin origin, List<OpenQuestion> questions) {}

  /**
   * What a form makes of the file.
   *
   * @param placed the form with its copies, and with every question that this file raises
   * @param displays one for each of the placed form's
   */
  public record Result(FormLayout placed, List<SheetDisplay> displays) {}

  private final String name;
  private final Flags flags;
  private final FileContent content;
  private final List<CellGrid> sheets;
  private final List<CellGrid> kept;
  private final List<CellRange> ignored;

  /**
   * Opens a file.
   *
   * @throws BadInputException without the file's name, if it cannot be read or a flag is wrong
   */
  public SheetFile(String name, byte[] bytes, Flags flags) {
    this.name = name;
    this.flags = flags;
    LuminanceUnit.given(flags.unit());
    content = FileContent.of(name, bytes, flags.columns(), flags.unit());
    sheets = content instanceof FileContent.Sheets book ? CellGrid.of(book.pages()) : List.of();
    if (content instanceof FileContent.Export && !(flags.sheet() + flags.ignore()).isEmpty()) {
      throw new BadInputException("--sheet and --ignore apply to workbooks and tables only.");
    }
    ignored = CellRange.parse(flags.ignore());
    ignored.stream()
        .filter(range -> !range.sheet().isEmpty())
        .forEach(range -> sheetCalled(sheets, range.sheet(), "--ignore"));
    kept =
        sheets.stream()
            .map(sheet -> ignored.isEmpty() ? sheet : sheet.without(ignoredOn(ignored, sheet)))
            .toList();
  }

  /** The display of a program's export, which has no form. Empty for a sheet. */
  public Optional<SheetDisplay> export() {
    return content instanceof FileContent.Export export
        ? Optional.of(SheetDisplay.of(export))
        : Optional.empty();
  }

  public List<CellGrid> sheets() {
    return sheets;
  }

  /**
   * The saved form whose fingerprint the file has, or else a guess. Of several, the one with the
   * most labels. With --columns the user describes the file, so none is looked for.
   */
  public Chosen choose(List<FormLayout> saved) {
    Optional<FormLayout> known =
        saved.stream()
            .filter(
                form ->
                    flags.columns().isEmpty()
                        && !form.labels().isEmpty()
                        && Fingerprint.moved(form.labels(), sheets).isEmpty())
            .max(Comparator.comparingInt(form -> form.labels().size()));
    if (known.isPresent()) {
      return new Chosen(known.get(), Origin.RECOGNIZED, List.of());
    }
    List<Column> named = flags.columns().isEmpty() ? List.of() : Column.named(flags.columns());
    if (!named.isEmpty() && !named.contains(Column.LUMINANCE)) {
      throw new BadInputException("--columns must name the luminance, as Y.");
    }
    return new Chosen(
        withUnits(FormGuess.of(kept, named, !flags.unit().isEmpty())),
        Origin.GUESSED,
        Fingerprint.likest(named.isEmpty() ? saved : List.of(), sheets)
            .map(this::askIfChanged)
            .stream()
            .toList());
  }

  /** A guess does not know what the user said of the saved form, so nothing passes on it. */
  private OpenQuestion askIfChanged(FormLayout form) {
    List<FormLayout.Label> moved = Fingerprint.moved(form.labels(), sheets);
    return OpenQuestion.of(
        OpenQuestion.Kind.BLOCKING,
        "Has "
            + form.title()
            + " changed? The file has its words, but does not fit it, so it was guessed. "
            + Fingerprint.describe(moved, sheets)
            + " Put the cells back, or save a new form.",
        moved.stream()
            .map(FormLayout.Label::cell)
            .filter(cell -> cell.sheet() < sheets.size())
            .findFirst()
            .orElse(CellArea.NONE));
  }

  /**
   * Reads the file through a form.
   *
   * @throws BadInputException without the file's name, if the form does not fit it
   */
  public Result read(Chosen chosen) {
    FormLayout form = withUnits(FormCopies.placed(chosen.form(), sheets));
    if (form.displays().isEmpty()) {
      throw new BadInputException(
          "it has no readings in the cells that " + form.title() + " names.");
    }
    form = chosen.origin() == Origin.GUESSED ? form : FormGuess.withRest(form, kept);
    form =
        form.with(
            concat(form.fields(), leftOut()),
            concat(
                concat(chosen.questions(), form.questions()), LooseNumbers.questions(form, kept)));
    return new Result(form, StrictReader.read(name, form, kept));
  }

  /**
   * Whether a display is on the sheet that --sheet names, if it names one.
   *
   * @throws BadInputException if there is no such sheet, or none of these displays is on it
   */
  public Predicate<SheetDisplay> onWantedSheet(List<SheetDisplay> displays) {
    if (flags.sheet().isBlank()) {
      return display -> true;
    }
    String wanted = sheetCalled(sheets, flags.sheet().strip(), "--sheet").name();
    if (displays.stream().noneMatch(display -> display.sheet().equals(wanted))) {
      throw new BadInputException(
          "the sheet " + Text.quote(wanted) + " holds no table of readings.");
    }
    return display -> display.sheet().equals(wanted);
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static List<CellRange> ignoredOn(List<CellRange> ignored, CellGrid sheet) {
    return ignored.stream()
        .filter(range -> range.sheet().isEmpty() || range.sheet().equalsIgnoreCase(sheet.name()))
        .toList();
  }

  /** A field for the filled cells in each range that --ignore names. */
  private List<LayoutField> leftOut() {
    List<LayoutField> fields = new ArrayList<>();
    for (CellGrid sheet : sheets) {
      for (CellRange range : ignoredOn(ignored, sheet)) {
        sheet.filled().stream()
            .filter(cell -> range.contains(cell.row(), cell.column()))
            .map(SheetCell::range)
            .reduce(CellRange::with)
            .ifPresent(
                cells ->
                    fields.add(
                        LayoutField.of(
                            FieldRole.LEFT_OUT,
                            new CellArea(sheet.index(), List.of(cells)),
                            "left out by --ignore")));
      }
    }
    return fields;
  }

  /** The form with what --unit and --levels say. */
  private FormLayout withUnits(FormLayout form) {
    String unit = LuminanceUnit.symbolIn(flags.unit());
    List<LayoutField> fields = new ArrayList<>();
    for (LayoutField field : form.fields()) {
      if (field.role().isReading()
          && !unit.isEmpty()
          && !field.unit().isEmpty()
          && !LuminanceUnit.symbolIn(field.unit()).equals(unit)) {
        throw new BadInputException(
            "--unit " + flags.unit() + " contradicts the unit that the file gives.");
      }
      String given = field.role().isReading() ? unit : field.role().isLevel() ? flags.levels() : "";
      fields.add(given.isEmpty() ? field : field.withUnit(given));
    }
    if (flags.levels().equals("even")
        && fields.stream().noneMatch(field -> field.role().isLevel())) {
      fields.add(LayoutField.of(FieldRole.LEVELS, CellArea.NONE, "").withUnit("even"));
    }
    return form.with(fields, form.questions());
  }

  private static CellGrid sheetCalled(List<CellGrid> sheets, String name, String flag) {
    if (sheets.size() == 1 && sheets.get(0).name().isEmpty()) {
      throw new BadInputException(flag + " names a sheet, but this is not a workbook.");
    }
    return Stream.concat(
            sheets.stream().filter(sheet -> sheet.name().strip().equalsIgnoreCase(name)),
            sheets.stream().filter(sheet -> name.equals(String.valueOf(sheet.index() + 1))))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "it has no sheet "
                        + Text.quote(name)
                        + ", only "
                        + sheets.stream()
                            .limit(12)
                            .map(sheet -> Text.quote(sheet.name()))
                            .collect(Collectors.joining(", "))
                        + "."));
  }
}
