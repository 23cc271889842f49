package org.isolume.services.common;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.isolume.v1.AlternativeMeaning;
import org.isolume.v1.Ambient;
import org.isolume.v1.CellUse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.LabelledValue;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ScreenSpot;

/** The displays in a request's readings. Every file of readings reaches a service through here. */
public final class FileDisplays {
  private static final int MAX_NAMED = 8;

  private FileDisplays() {}

  /**
   * The displays that the input picks, in the file's order, with its room light, geometry and meter
   * applied and with pairs linked. Hidden displays are left out unless they are picked. Earlier
   * occasions go with their display, unless they are picked.
   *
   * @throws BadInputException if the file cannot be read at all, or its only display cannot
   */
  public static List<FileDisplay> read(ReadingsInput input) {
    return read(input, false);
  }

  /** The same, and each earlier occasion that has a date of its own is also listed by itself. */
  public static List<FileDisplay> withHistory(ReadingsInput input) {
    return read(input, true);
  }

  private static List<FileDisplay> read(ReadingsInput input, boolean history) {
    if (!input.hasFile()) {
      MeasurementSet set = applied(input);
      return List.of(
          FileDisplay.newBuilder()
              .setName(set.getDetails().getName())
              .setMeasurements(set)
              .build());
    }
    StoredMeter.requireFollows(input);
    return of(RequestFile.read(input), input, history);
  }

  static List<FileDisplay> of(RequestFile.Read file, ReadingsInput input, boolean history) {
    List<SheetDisplay> all = file.displays();
    Predicate<SheetDisplay> listed =
        each ->
            each.slot().present() == 0
                || (history
                    && !List.of("", all.get(each.slot().present() - 1).detail(FieldRole.DATE))
                        .contains(each.detail(FieldRole.DATE)));
    List<SheetDisplay> picked =
        picked(
            RequestFile.source(input),
            all.stream().filter(file.wanted()).toList(),
            listed,
            input.getFile().getDisplay().strip());
    // A display that is picked is still matched with its partner.
    List<SheetDisplay> relevant =
        all.stream()
            .filter(
                each ->
                    (!each.hidden() && listed.test(each) && file.wanted().test(each))
                        || isAmong(each, picked))
            .toList();
    Map<String, List<SheetDisplay>> earlier =
        all.stream()
            .filter(each -> each.slot().present() > 0)
            .collect(Collectors.groupingBy(each -> all.get(each.slot().present() - 1).label()));
    List<FileDisplay> linked =
        Pairs.linked(
            relevant.stream()
                .map(
                    each ->
                        toMessage(each, earlier.getOrDefault(each.label(), List.of()), file, input))
                .toList());
    List<FileDisplay> displays =
        IntStream.range(0, relevant.size())
            .filter(i -> isAmong(relevant.get(i), picked))
            .mapToObj(linked::get)
            .toList();
    if (displays.stream().noneMatch(each -> each.getProblem().isEmpty())) {
      throw new BadInputException(displays.get(0).getProblem());
    }
    return displays;
  }

  /**
   * The readings of the one display that the input holds or picks.
   *
   * @throws BadInputException if it holds several
   */
  public static MeasurementSet one(ReadingsInput input) {
    List<FileDisplay> displays = read(input);
    if (displays.size() > 1) {
      throw new BadInputException(
          RequestFile.source(input)
              + ": it holds "
              + displays.size()
              + " displays: "
              + names(displays.stream().map(FileDisplay::getName).toList())
              + ". Pick one with --display.");
    }
    return displays.get(0).getMeasurements();
  }

  private static boolean isAmong(SheetDisplay display, List<SheetDisplay> some) {
    return some.stream().anyMatch(each -> each.label().equals(display.label()));
  }

  private static List<SheetDisplay> picked(
      String source, List<SheetDisplay> all, Predicate<SheetDisplay> listed, String wanted) {
    List<SheetDisplay> visible =
        all.stream().filter(each -> !each.hidden() && listed.test(each)).toList();
    if (wanted.isEmpty()) {
      return visible.isEmpty() ? all : visible;
    }
    List<Predicate<SheetDisplay>> ways =
        List.of(
            each -> each.label().equals(wanted),
            each -> each.label().equalsIgnoreCase(wanted),
            each ->
                List.of(FieldRole.NAME, FieldRole.SERIAL, FieldRole.OCCASION, FieldRole.DATE)
                    .stream()
                    .anyMatch(detail -> each.detail(detail).equalsIgnoreCase(wanted)),
            each -> words(each.label()).contains(words(wanted)));
    for (Predicate<SheetDisplay> way : ways) {
      List<SheetDisplay> found = all.stream().filter(way).toList();
      if (!found.isEmpty()) {
        return found.stream().anyMatch(listed) ? found.stream().filter(listed).toList() : found;
      }
      if (way == ways.get(2) && wanted.matches("[1-9]\\d{0,5}")) {
        return Integer.parseInt(wanted) > visible.size()
            ? refuse(source, all, wanted)
            : List.of(visible.get(Integer.parseInt(wanted) - 1));
      }
    }
    return refuse(source, all, wanted);
  }

  private static List<SheetDisplay> refuse(String source, List<SheetDisplay> all, String wanted) {
    throw new BadInputException(
        source
            + ": it has no display "
            + Text.quote(wanted)
            + (all.get(0).label().isEmpty()
                ? ". Its only display has no name."
                : ", only " + names(all.stream().map(SheetDisplay::label).toList()) + "."));
  }

  private static String words(String text) {
    return " " + text.toLowerCase(Locale.ROOT).replaceAll("[\\s(),]+", " ").strip() + " ";
  }

  private static String names(List<String> names) {
    return names.stream().limit(MAX_NAMED).map(Text::quote).collect(Collectors.joining(", "))
        + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
  }

  private static MeasurementSet applied(ReadingsInput input) {
    return MeasurementMessages.toMessage(MeasurementMessages.readEvenIfUnsettled(input), input);
  }

  private static FileDisplay toMessage(
      SheetDisplay display,
      List<SheetDisplay> earlier,
      RequestFile.Read file,
      ReadingsInput input) {
    FileDisplay.Builder message = toMessage(display, input).toBuilder();
    file.form().ifPresent(message.getMeasurementsBuilder()::setForm);
    for (SheetDisplay each : earlier) {
      String name =
          each.detail(FieldRole.OCCASION).isEmpty()
              ? each.detail(FieldRole.DATE)
              : each.detail(FieldRole.OCCASION);
      message
          .getMeasurementsBuilder()
          .addNotes(
              "The readings of "
                  + Text.quote(each.label())
                  + " are of an earlier occasion, and were not judged. --display picks them.")
          .addEarlierBuilder()
          .setName(name.isEmpty() ? each.label() : name)
          .setBaseline(each.slot().occasion() == FormLayout.Occasion.BASELINE)
          .setMeasurements(
              toMessage(each, input).getMeasurements().toBuilder()
                  .clearCells()
                  .clearNotes()
                  .clearAlternatives());
    }
    return message.build();
  }

  private static FileDisplay toMessage(SheetDisplay display, ReadingsInput input) {
    MeasurementSet.Builder set =
        MeasurementMessages.toMessage(display.measurements(), ReadingsInput.getDefaultInstance())
            .toBuilder()
            .setUnlabelledRepeats(display.unlabelledRepeats());
    DisplayDetails details = details(display);
    if (!details.equals(DisplayDetails.getDefaultInstance())) {
      set.setDetails(details);
    }
    for (SheetDisplay.Account cells : display.account()) {
      boolean leftOut = cells.fate() == SheetDisplay.Fate.LEFT_OUT;
      CellUse use =
          CellUse.newBuilder()
              .setCells(cells.cells())
              .setKind(leftOut ? CellUse.Kind.UNUSED : CellUse.Kind.valueOf(cells.fate().name()))
              .setMeaning(cells.meaning())
              .build();
      set.addCells(use).addAllLeftOut(leftOut ? List.of(use) : List.of());
    }
    set.addAllNotes(CellNotes.unused(set)).addAllNotes(CellNotes.understood(set));
    FileDisplay.Builder message = FileDisplay.newBuilder().setName(display.label());
    if (!display.problem().isEmpty()) {
      return message.setMeasurements(set).setProblem(display.problem()).build();
    }
    for (SheetDisplay.AtSpot spot : display.spots()) {
      set.addUniformity(
          MeasurementMessages.toMessage(spot.reading()).toBuilder()
              .setSpot(ScreenSpot.valueOf("SCREEN_SPOT_" + spot.spot().name())));
    }
    addMeter(display, input, set);
    Ambient ambient = ambient(display, input.getAmbient(), set);
    try {
      display
          .doubtsGiven(
              MeasurementMessages.givesLight(ambient)
                  ? MeasurementMessages.roomLight(ambient, null)
                  : null,
              input.getGeometry() != MeterGeometry.METER_GEOMETRY_UNSPECIFIED)
          .forEach(doubt -> addDoubt(doubt, input, set));
      return message
          .setMeasurements(
              applied(input.toBuilder().setMeasurements(set).setAmbient(ambient).build()))
          .build();
    } catch (BadInputException e) {
      return message.setMeasurements(set.clearReadings()).setProblem(e.getMessage()).build();
    }
  }

  /** Adds a doubt unless picking a display has answered it. */
  private static void addDoubt(
      SheetDisplay.Doubted doubt, ReadingsInput input, MeasurementSet.Builder set) {
    OpenQuestion question = doubt.question();
    if (!input.getFile().getDisplay().isBlank()
        && (question.kind() == OpenQuestion.Kind.HIDDEN
            || question.kind() == OpenQuestion.Kind.MAY_BE_DISPLAY)) {
      return;
    }
    AlternativeMeaning.Builder other =
        AlternativeMeaning.newBuilder().setText(question.question()).setRemedy(question.remedy());
    switch (question.kind()) {
      case MAY_BE_ROOM_LIGHT -> set.addAlternatives(other.setReflectedLuminance(doubt.high()));
      case MAY_HOLD_ROOM_LIGHT -> set.addAlternatives(other.setIncludesRoomLight(true));
      case MAY_BE_DISPLAY ->
          set.addAlternatives(
              other.setOtherDisplay(
                  AlternativeMeaning.OtherDisplay.newBuilder()
                      .setBlack(doubt.low())
                      .setWhite(doubt.high())));
      default -> set.addUnsettled(question.question() + " " + question.remedy());
    }
  }

  private static void addMeter(
      SheetDisplay display, ReadingsInput input, MeasurementSet.Builder set) {
    String model = display.detail(FieldRole.METER).replaceFirst(" ?\\(emulated\\)$", "");
    if (!model.isEmpty() && input.getMeter().getName().isEmpty()) {
      set.getMeterBuilder().setModel(model);
    }
    String serial = display.detail(FieldRole.METER_SERIAL);
    if (!serial.isEmpty() && input.getMeter().getSerialNumber().isEmpty()) {
      set.getMeterBuilder().setSerialNumber(serial);
    }
    if (MeterSheet.isEmulated(input.getFile())) {
      set.getMeterBuilder().setEmulated(true);
    }
    if (MeterSheet.isTelescopic(input.getFile())) {
      set.setGeometry(MeterGeometry.METER_GEOMETRY_TELESCOPIC);
    }
  }

  /** Completes the illuminance or the coefficient that was given with the file's other half. */
  private static Ambient ambient(SheetDisplay display, Ambient given, MeasurementSet.Builder set) {
    Double lux = display.lux();
    Double coefficient = display.reflection();
    if (MeasurementMessages.givesLight(given)) {
      // Lamb and the file's illuminance give the coefficient, so the illuminance meets its limit.
      double reflected = given.getReflectedLuminance();
      if (coefficient == null && lux != null && reflected > 0 && reflected < lux) {
        coefficient = reflected / lux;
      }
      return coefficient == null || given.hasReflectionCoefficient()
          ? given
          : given.toBuilder().setReflectionCoefficient(coefficient).build();
    }
    if (lux != null && !set.getAmbient().hasReflectionCoefficient()) {
      set.setStatedLux(lux);
    }
    return given;
  }

  private static DisplayDetails details(SheetDisplay display) {
    DisplayDetails.Builder details =
        DisplayDetails.newBuilder()
            .setName(display.detail(FieldRole.NAME))
            .setModel(display.detail(FieldRole.MODEL))
            .setSerialNumber(display.detail(FieldRole.SERIAL))
            .setSite(display.detail(FieldRole.SITE))
            .setRoom(display.detail(FieldRole.ROOM))
            .setWorkstation(display.detail(FieldRole.WORKSTATION))
            .setUse(display.detail(FieldRole.USE))
            .setOccasion(display.detail(FieldRole.OCCASION))
            .setTester(display.detail(FieldRole.TESTER))
            .setDate(display.detail(FieldRole.DATE))
            .setMeterCalibrationDate(display.detail(FieldRole.METER_CALIBRATION_DATE))
            .setDateProblem(display.dateProblem());
    display
        .remarks()
        .forEach(
            other ->
                details
                    .addOthersBuilder()
                    .setLabel(other.label())
                    .setValue(other.value())
                    .setCell(other.cell())
                    .setMeaning(LabelledValue.Meaning.valueOf(other.kind().name())));
    return details.build();
  }
}
