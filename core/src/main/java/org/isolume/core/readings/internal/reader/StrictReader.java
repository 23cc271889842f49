package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.LuminanceUnit;
import org.isolume.core.readings.internal.notation.Numbers;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Sentences;
import org.isolume.core.readings.internal.notation.SheetDates;
import org.isolume.core.readings.internal.notation.Term;
import org.isolume.core.readings.internal.reader.SheetDisplay.Account;
import org.isolume.core.readings.internal.reader.SheetDisplay.AtSpot;
import org.isolume.core.readings.internal.reader.SheetDisplay.Doubted;
import org.isolume.core.readings.internal.reader.SheetDisplay.Fate;
import org.isolume.core.readings.internal.reader.SheetDisplay.Remark;
import org.isolume.core.readings.internal.reader.SheetDisplay.RemarkKind;

/**
 * Reads the displays of a file through a form. It looks only at the cells that the form names, and
 * a cell that is not what the form says stops its own display with a problem.
 */
public final class StrictReader {
  /** The top of the usual range of diffuse reflection coefficients, in cd/m² per lux. */
  public static final double HIGH_REFLECTION = 0.02;

  /** The bottom of that range. */
  static final double LOW_REFLECTION = 0.002;

  /** No display is fit for use under this much Lamb, and no room is this dark in lux. */
  public static final double SURELY_LUX = 5;

  private static final int MAX_REMARKS = 2000;
  private static final int MAX_UNUSED = 60;

  private final String source;
  private final FormLayout form;
  private final List<CellGrid> sheets;
  private final List<DisplayFields> displays = new ArrayList<>();
  private final List<Account> unused = new ArrayList<>();
  private final Set<LuminanceUnit> mentioned = EnumSet.noneOf(LuminanceUnit.class);
  private final SheetDates dates;

  private StrictReader(String source, FormLayout form, List<CellGrid> sheets) {
    this.source = source;
    this.form = form;
    this.sheets = sheets;
    form.displays().forEach(slot -> displays.add(new DisplayFields(sheets)));
    form.fields()
        .forEach(field -> numbered(field.displays()).forEach(display -> display.all.add(field)));
    form.questions()
        .forEach(
            question ->
                numbered(question.displays()).forEach(display -> display.questions.add(question)));
    dates =
        SheetDates.usedIn(
            displays.stream()
                .flatMap(each -> each.of(FieldRole.DATE).stream().map(each::value))
                .toList());
    Set<SheetCell> known = form.explained(sheets);
    for (CellGrid sheet : sheets) {
      for (SheetCell cell : sheet.filled()) {
        Optional.ofNullable(cell.isText() ? LuminanceUnit.namedIn(cell.text()) : null)
            .ifPresent(mentioned::add);
        if (!known.contains(cell) && !cell.isNothing() && unused.size() < MAX_UNUSED) {
          unused.add(
              new Account(sheet.address(cell.range()), Fate.UNUSED, Text.quote(cell.text())));
        }
      }
    }
  }

  /**
   * Reads every display of a form that does not repeat, in the form's order.
   *
   * @param source the file's name
   */
  public static List<SheetDisplay> read(String source, FormLayout form, List<CellGrid> sheets) {
    StrictReader reader = new StrictReader(source, form, sheets);
    List<DisplayLabels.Facts> facts =
        IntStream.range(0, reader.displays.size()).mapToObj(reader::facts).toList();
    List<String> names = DisplayLabels.names(facts);
    List<String> labels = DisplayLabels.labels(facts, names);
    boolean anyShown =
        IntStream.range(0, facts.size())
            .anyMatch(i -> !facts.get(i).hidden() && form.displays().get(i).present() == 0);
    List<SheetDisplay> read = new ArrayList<>();
    IntStream.range(0, facts.size())
        .filter(i -> anyShown && facts.get(i).hidden() && form.displays().get(i).present() == 0)
        .limit(MAX_UNUSED)
        .forEach(i -> reader.noteHidden(reader.displays.get(i), labels.get(i), facts));
    for (int i = 0; i < facts.size(); i++) {
      DisplayLabels.Facts each = facts.get(i);
      if (!names.get(i).isEmpty()) {
        each.details().put(FieldRole.NAME, names.get(i));
      }
      read.add(reader.read(i, labels.get(i), each, anyShown && each.hidden()));
    }
    return read;
  }

  private List<DisplayFields> numbered(List<Integer> numbers) {
    return numbers.isEmpty()
        ? displays
        : numbers.stream().map(number -> displays.get(number - 1)).toList();
  }

  private static List<LayoutField> readingsOf(DisplayFields display) {
    return display.all.stream()
        .filter(field -> field.role().isReading())
        .sorted(Comparator.comparing(LayoutField::role))
        .toList();
  }

  private DisplayLabels.Facts facts(int index) {
    DisplayFields display = displays.get(index);
    Map<FieldRole, String> details = new EnumMap<>(FieldRole.class);
    display.all.stream()
        .map(LayoutField::role)
        .filter(FieldRole::isDetail)
        .distinct()
        .forEach(
            role ->
                display.of(role).stream()
                    .map(display::value)
                    .filter(value -> !LayoutField.isUnfilled(value))
                    .findFirst()
                    .ifPresent(value -> details.put(role, value)));
    // A bare number is named with its label, as in "Screen 2".
    display.of(FieldRole.NAME).stream()
        .filter(field -> display.value(field).matches("\\d\\d?"))
        .limit(1)
        .forEach(
            field ->
                details.put(FieldRole.NAME, (field.label() + " " + display.value(field)).strip()));
    Optional<LayoutField> first = readingsOf(display).stream().findFirst();
    CellGrid sheet = sheets.get(first.map(field -> field.cells().sheet()).orElse(0));
    long hidden =
        first
            .map(field -> display.cells(field).stream().filter(sheet::isHidden).count())
            .orElse(0L);
    boolean allHidden =
        sheet.isHidden() || (hidden > 0 && hidden == first.orElseThrow().cells().size());
    if (hidden > 0 && !allHidden) {
      display.notes.add(
          "Some of the readings are hidden in the sheet. They were read, since no others take their place.");
    }
    return new DisplayLabels.Facts(
        details,
        sheet.name(),
        allHidden,
        form.displays().get(index).present() > 0,
        first.map(display::describe).orElse("display " + (index + 1)));
  }

  /** A hidden display is named and left out. Without a name, it may be another's true readings. */
  private void noteHidden(DisplayFields hidden, String label, List<DisplayLabels.Facts> facts) {
    DisplayLabels.Facts own = facts.get(displays.indexOf(hidden));
    CellArea cells =
        readingsOf(hidden).stream().findFirst().map(LayoutField::cells).orElse(CellArea.NONE);
    unused.add(
        new Account(
            own.place(),
            Fate.UNUSED,
            "hidden readings of " + Text.quote(label) + ", which --display picks"));
    for (int i = 0; i < facts.size(); i++) {
      DisplayLabels.Facts other = facts.get(i);
      boolean same =
          Stream.of(FieldRole.NAME, FieldRole.SERIAL)
              .allMatch(
                  role ->
                      own.detail(role).isEmpty() || own.detail(role).equals(other.detail(role)));
      if (same && !other.hidden() && other.sheet().equals(own.sheet())) {
        displays
            .get(i)
            .questions
            .add(
                OpenQuestion.of(
                    Kind.HIDDEN,
                    "Are the hidden cells " + own.place() + " other readings of this display?",
                    cells,
                    FieldRole.LUMINANCE));
      }
    }
  }

  private SheetDisplay read(int index, String label, DisplayLabels.Facts facts, boolean hidden) {
    DisplayFields display = displays.get(index);
    String named = displays.size() > 1 && !label.isEmpty() ? source + ", " + label : source;
    List<Remark> remarks = remarks(display);
    String dateProblem = convertDates(display, facts.details(), remarks);
    askAboutIdentity(index, facts);
    StatedLight light = new StatedLight(null, null, null, Geometry.CONTACT, false, List.of());
    List<Reading> readings = List.of();
    List<AtSpot> spots = List.of();
    boolean repeats = false;
    String problem = "";
    try {
      light = StatedLight.of(display, form.holdsRoomLight());
      requireUnit(display);
      RampReader patches = new RampReader(display);
      List<Reading> all =
          patches.withEnds(
              patches.ramp(), light.light() == null ? 0 : light.light().reflectedLuminance());
      spots = patches.spots(all);
      if (all.isEmpty() && spots.isEmpty()) {
        throw new BadInputException("it has no readings in " + facts.place() + ".");
      }
      readings = all;
      repeats = patches.hasUnlabelledRepeats();
    } catch (BadInputException e) {
      problem = named + ": " + e.getMessage();
    }
    List<Doubted> doubts = doubts(display, light);
    return new SheetDisplay(
        label,
        facts.sheet(),
        hidden,
        form.displays().get(index),
        facts.details(),
        dateProblem,
        remarks,
        new Measurements(
            named,
            readings,
            light.geometry(),
            light.light(),
            List.of(),
            List.copyOf(display.notes)),
        spots,
        light.lux(),
        light.reflection(),
        light.recorded(),
        repeats,
        account(display),
        doubts,
        problem);
  }

  /** No PASS may bear a serial number that is in doubt, or leave a later test unjudged. */
  private void askAboutIdentity(int index, DisplayLabels.Facts facts) {
    DisplayFields display = displays.get(index);
    for (LayoutField field : display.of(FieldRole.SERIAL)) {
      if (!LayoutField.isUnfilled(display.value(field))
          && !display.value(field).equals(facts.detail(FieldRole.SERIAL))) {
        display.questions.add(
            OpenQuestion.of(
                Kind.BLOCKING,
                "Whose serial number is "
                    + display.describe(field)
                    + "? This display already has "
                    + Text.quote(facts.detail(FieldRole.SERIAL))
                    + ".",
                field.cells(),
                FieldRole.METER_SERIAL,
                FieldRole.SERIAL,
                FieldRole.NOTE));
      }
    }
    for (int other = 0; other < displays.size(); other++) {
      if (form.displays().get(other).present() == index + 1) {
        DisplayFields earlier = displays.get(other);
        boolean another =
            earlier.of(FieldRole.SERIAL).stream()
                .map(earlier::value)
                .anyMatch(
                    serial ->
                        !LayoutField.isUnfilled(serial)
                            && !serial.equals(facts.detail(FieldRole.SERIAL)));
        if (another || (!when(display).isEmpty() && when(earlier).compareTo(when(display)) > 0)) {
          readingsOf(earlier).stream()
              .findFirst()
              .ifPresent(
                  field ->
                      display.ask(
                          Kind.BLOCKING,
                          "Is "
                              + earlier.describe(field)
                              + " an earlier test of this display? It has "
                              + (another ? "another serial number." : "a later date."),
                          field));
        }
      }
    }
  }

  /** The year that heads a display's readings or their date, or empty. */
  private String when(DisplayFields display) {
    Optional<String> year =
        display.of(FieldRole.OCCASION).stream()
            .map(display::value)
            .filter(SheetDates::isYear)
            .findFirst();
    try {
      return year.or(
              () ->
                  display.of(FieldRole.DATE).stream()
                      .findFirst()
                      .map(field -> iso(field, display.value(field))))
          .orElse("");
    } catch (BadInputException e) {
      return "";
    }
  }

  private String iso(LayoutField field, String written) {
    Matcher within = SheetDates.WITHIN_TEXT.matcher(written);
    SheetDates order =
        switch (field.unit()) {
          case "dmy" -> SheetDates.DAY_FIRST;
          case "mdy" -> SheetDates.MONTH_FIRST;
          default -> dates;
        };
    return order.toIso(!SheetDates.isDate(written) && within.find() ? within.group() : written);
  }

  /** Rewrites the dates in ISO 8601, and returns why the test's cannot be used, or empty. */
  private String convertDates(
      DisplayFields display, Map<FieldRole, String> details, List<Remark> remarks) {
    String time =
        remarks.stream()
            .filter(
                each ->
                    each.value().matches("(?i)\\d\\d?:\\d\\d(:\\d\\d)?( ?[ap]m)?")
                        && new Phrase(each.label()).isExactly(Term.TIME))
            .map(each -> " " + each.value())
            .findFirst()
            .orElse("");
    String problem = "";
    for (FieldRole role : List.of(FieldRole.DATE, FieldRole.METER_CALIBRATION_DATE)) {
      String written = details.get(role);
      if (written == null) {
        continue;
      }
      LayoutField field =
          display.of(role).stream()
              .filter(each -> display.value(each).equals(written))
              .findFirst()
              .orElseThrow();
      try {
        details.put(
            role,
            iso(
                field,
                role == FieldRole.DATE && !written.contains(":") ? written + time : written));
      } catch (BadInputException e) {
        if (role == FieldRole.DATE) {
          details.remove(role);
          problem =
              "The date in "
                  + (field.cells().isEmpty() ? "the form" : field.cells().address(sheets))
                  + ": "
                  + e.getMessage();
          display.notes.add(problem);
        }
      }
    }
    return problem;
  }

  private void requireUnit(DisplayFields display) {
    if (readingsOf(display).stream().allMatch(field -> display.statedUnit(field) == null)) {
      if (mentioned.contains(LuminanceUnit.FOOT_LAMBERTS)) {
        throw new BadInputException(
            "it speaks of fL, but not in the luminance's header. Give --unit fL or --unit cd/m2.");
      }
      if (mentioned.isEmpty()) {
        display.notes.add("The file names no unit, so cd/m² was assumed (--unit changes that).");
      }
    }
  }

  /** Each different value under each label, at its first cell. */
  private List<Remark> remarks(DisplayFields display) {
    Map<List<Object>, Remark> remarks = new LinkedHashMap<>();
    for (LayoutField field : display.all) {
      for (SheetCell cell : field.role().isRemark() ? display.cells(field) : List.<SheetCell>of()) {
        String value = field.valueIn(cell);
        if (field.role() != FieldRole.VISUAL_TEST && value.matches("[_. ]*")) {
          continue;
        }
        if (remarks.size() == MAX_REMARKS) {
          display.ask(
              Kind.BLOCKING,
              "What is in "
                  + display.describe(field)
                  + "? The sheet has more values than can be weighed.",
              field);
          return List.copyOf(remarks.values());
        }
        CellGrid grid = sheets.get(cell.sheet());
        String label =
            field.label().isEmpty()
                ? grid.wordsBefore(cell)
                    .or(() -> grid.transposed().wordsBefore(cell))
                    .map(SheetCell::text)
                    .orElse("")
                : field.label();
        RemarkKind kind = kindOf(field, value);
        remarks.putIfAbsent(
            List.of(label, value, kind),
            new Remark(label, value, grid.address(cell.range()), kind));
      }
    }
    return List.copyOf(remarks.values());
  }

  private static RemarkKind kindOf(LayoutField field, String answer) {
    if (field.role() != FieldRole.VISUAL_TEST) {
      return field.role() == FieldRole.NOTE ? RemarkKind.NOTE : RemarkKind.MEANING_UNSPECIFIED;
    }
    if (field.failingAnswers().stream().anyMatch(answer::equalsIgnoreCase)) {
      return RemarkKind.FAILED_TEST;
    }
    return field.passingAnswers().stream().anyMatch(answer::equalsIgnoreCase)
        ? RemarkKind.PASSED_TEST
        : RemarkKind.VISUAL_TEST;
  }

  /** The display's questions, less those that what was read has answered. */
  private List<Doubted> doubts(DisplayFields display, StatedLight light) {
    List<Doubted> doubts = new ArrayList<>();
    LuminanceUnit unit = display.unit();
    for (OpenQuestion question : new LinkedHashSet<>(display.questions)) {
      boolean valued =
          question.kind() == Kind.MAY_BE_ROOM_LIGHT || question.kind() == Kind.MAY_BE_DISPLAY;
      DoubleSummaryStatistics numbers =
          (valued ? question.cells().in(sheets) : List.<SheetCell>of())
              .stream()
                  .flatMap(
                      cell ->
                          question.cells().size() == 1
                              ? amountsIn(cell)
                              : Stream.of(cell.number()).filter(Double::isFinite))
                  .mapToDouble(each -> each)
                  .summaryStatistics();
      if (question.kind() == Kind.MAY_BE_ROOM_LIGHT) {
        boolean lux = numbers.getMax() >= SURELY_LUX;
        double reflection = Objects.requireNonNullElse(light.reflection(), HIGH_REFLECTION);
        if (light.light() == null && numbers.getMax() > 0 && !(lux && light.lux() != null)) {
          // The room light that a display tolerates is one range from none up, so its top decides.
          double most = lux ? numbers.getMax() * reflection : unit.toCandelas(numbers.getMax());
          double least =
              lux && light.reflection() == null ? numbers.getMax() * LOW_REFLECTION : most;
          doubts.add(new Doubted(question, least, most));
        }
      } else if (question.kind() == Kind.MAY_BE_DISPLAY) {
        if (numbers.getCount() > 0) {
          display.notes.add(
              question.cells().address(sheets)
                  + " follows the GSDF, so it was taken as a target and has no verdict.");
          doubts.add(
              new Doubted(
                  question, unit.toCandelas(numbers.getMin()), unit.toCandelas(numbers.getMax())));
        }
      } else if (question.kind() != Kind.MAY_HOLD_ROOM_LIGHT
          || (!light.stated() && (light.light() != null || light.lux() != null))) {
        doubts.add(new Doubted(question, 0, 0));
      }
    }
    return doubts;
  }

  /** The number in a cell or among its words. "1,200" may also be thousands. */
  private static Stream<Double> amountsIn(SheetCell cell) {
    if (cell.isNumber()) {
      return cell.text().matches("[1-9]\\d?[.,]\\d\\d0")
          ? Stream.of(1000 * cell.number())
          : Stream.of(cell.number());
    }
    return Sentences.numbers(cell.text()).boxed();
  }

  private List<Account> account(DisplayFields display) {
    List<Account> account = new ArrayList<>();
    for (LayoutField field : display.all) {
      if (field.cells().isEmpty()
          || (field.role() != FieldRole.LEFT_OUT
              && display.cells(field).stream().allMatch(SheetCell::isEmpty))) {
        continue;
      }
      String cells = field.cells().address(sheets);
      String label = field.label().isEmpty() ? "" : " (" + Text.quote(field.label()) + ")";
      boolean number = Numbers.isNumber(display.value(field));
      account.add(
          switch (field.role()) {
            case DERIVED ->
                new Account(
                    cells, Fate.DERIVED, field.label().isEmpty() ? "not readings" : field.label());
            case LUMINANCE_WITH_ROOM_LIGHT ->
                new Account(cells, Fate.DERIVED, "the readings plus the room light" + label);
            case LEFT_OUT ->
                new Account(
                    cells,
                    Fate.LEFT_OUT,
                    field.label().isEmpty() ? "left out by the form" : field.label());
            case OTHER, NOTE ->
                new Account(
                    cells,
                    number ? Fate.UNUSED : Fate.READ,
                    Text.quote(field.label()) + (number ? "" : ", recorded as written"));
            default ->
                new Account(
                    cells,
                    Fate.READ,
                    field.role().words() + (field.role().isSingle() ? "" : label));
          });
    }
    account.addAll(unused);
    return account;
  }
}
