package org.isolume.services.common;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.Alternative;
import org.isolume.core.readings.DisplayReadings;
import org.isolume.core.readings.DisplayReadings.Detail;
import org.isolume.core.readings.DisplayReadings.SpotReading;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.core.readings.SheetOptions;
import org.isolume.v1.AlternativeMeaning;
import org.isolume.v1.Ambient;
import org.isolume.v1.CellUse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ScreenSpot;

/** The displays in a request's readings. Every file of readings reaches a service through here. */
public final class FileDisplays {
  private static final int MAX_NAMED = 8;

  private FileDisplays() {}

  /**
   * The displays that the input picks, in the file's order, with its room light, geometry and meter
   * applied and with pairs linked. Hidden displays are left out unless they are picked.
   *
   * @throws BadInputException if the file cannot be read at all, or its only display cannot
   */
  public static List<FileDisplay> read(ReadingsInput input) {
    if (!input.hasFile()) {
      MeasurementSet set = applied(input);
      return List.of(
          FileDisplay.newBuilder()
              .setName(set.getDetails().getName())
              .setMeasurements(set)
              .build());
    }
    StoredMeter.requireFollows(input);
    ReadingsFile file = input.getFile();
    String source = file.getName().isEmpty() ? "readings" : file.getName();
    List<DisplayReadings> all =
        ReadingsReader.displays(
            source,
            file.getContent().toByteArray(),
            new ReadOptions(file.getColumns(), file.getUnit(), file.getLevels()),
            new SheetOptions(file.getSheet(), file.getIgnore()));
    List<DisplayReadings> picked = picked(source, all, file.getDisplay().strip());
    // A display that is picked is still matched with its partner.
    List<DisplayReadings> relevant =
        all.stream().filter(each -> !each.hidden() || isAmong(each, picked)).toList();
    List<FileDisplay> linked =
        Pairs.linked(relevant.stream().map(each -> toMessage(each, input)).toList());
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
          (input.getFile().getName().isEmpty() ? "readings" : input.getFile().getName())
              + ": it holds "
              + displays.size()
              + " displays: "
              + names(displays.stream().map(FileDisplay::getName).toList())
              + ". Pick one with --display.");
    }
    return displays.get(0).getMeasurements();
  }

  private static boolean isAmong(DisplayReadings display, List<DisplayReadings> some) {
    return some.stream().anyMatch(each -> each.label().equals(display.label()));
  }

  private static List<DisplayReadings> picked(
      String source, List<DisplayReadings> all, String wanted) {
    List<DisplayReadings> visible = all.stream().filter(each -> !each.hidden()).toList();
    if (wanted.isEmpty()) {
      return visible;
    }
    List<Predicate<DisplayReadings>> ways =
        List.of(
            each -> each.label().equals(wanted),
            each -> each.label().equalsIgnoreCase(wanted),
            each ->
                List.of(Detail.NAME, Detail.SERIAL, Detail.OCCASION, Detail.DATE).stream()
                    .anyMatch(detail -> each.detail(detail).equalsIgnoreCase(wanted)),
            each -> words(each.label()).contains(words(wanted)));
    for (Predicate<DisplayReadings> way : ways) {
      List<DisplayReadings> found = all.stream().filter(way).toList();
      if (!found.isEmpty()) {
        return found;
      }
      if (way == ways.get(2) && wanted.matches("[1-9]\\d{0,5}")) {
        return Integer.parseInt(wanted) > visible.size()
            ? refuse(source, all, wanted)
            : List.of(visible.get(Integer.parseInt(wanted) - 1));
      }
    }
    return refuse(source, all, wanted);
  }

  private static List<DisplayReadings> refuse(
      String source, List<DisplayReadings> all, String wanted) {
    throw new BadInputException(
        source
            + ": it has no display "
            + Text.quote(wanted)
            + (all.get(0).label().isEmpty()
                ? ". Its only display has no name."
                : ", only " + names(all.stream().map(DisplayReadings::label).toList()) + "."));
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

  private static FileDisplay toMessage(DisplayReadings display, ReadingsInput input) {
    MeasurementSet.Builder set =
        MeasurementMessages.toMessage(display.measurements(), ReadingsInput.getDefaultInstance())
            .toBuilder()
            .setUnlabelledRepeats(display.unlabelledRepeats());
    DisplayDetails details = details(display);
    if (!details.equals(DisplayDetails.getDefaultInstance())) {
      set.setDetails(details);
    }
    display
        .account()
        .forEach(
            cells ->
                set.addCellsBuilder()
                    .setCells(cells.cells())
                    .setKind(CellUse.Kind.valueOf(cells.role().name()))
                    .setMeaning(cells.meaning()));
    set.addAllNotes(CellNotes.unused(set)).addAllNotes(CellNotes.understood(set));
    FileDisplay.Builder message = FileDisplay.newBuilder().setName(display.label());
    if (!display.problem().isEmpty()) {
      return message.setMeasurements(set).setProblem(display.problem()).build();
    }
    for (SpotReading spot : display.spots()) {
      set.addUniformity(
          MeasurementMessages.toMessage(spot.reading()).toBuilder()
              .setSpot(ScreenSpot.valueOf("SCREEN_SPOT_" + spot.spot().name())));
    }
    addMeter(display, input, set);
    Ambient ambient = ambient(display, input.getAmbient(), set);
    boolean lightGiven =
        MeasurementMessages.givesLight(input.getAmbient())
            || input.getGeometry() != MeterGeometry.METER_GEOMETRY_UNSPECIFIED;
    display.doubts().stream()
        .filter(
            doubt ->
                switch (doubt.remedy()) {
                  case NONE -> true;
                  case ROOM_LIGHT -> !lightGiven;
                  case PICKING -> input.getFile().getDisplay().isBlank();
                })
        .forEach(doubt -> set.addUnsettled(doubt.text()));
    display.alternatives().stream()
        .filter(
            each ->
                each instanceof Alternative.UnreadDisplay
                    ? input.getFile().getDisplay().isBlank()
                    : !lightGiven)
        .forEach(each -> set.addAlternatives(toMessage(each)));
    try {
      return message
          .setMeasurements(
              applied(input.toBuilder().setMeasurements(set).setAmbient(ambient).build()))
          .build();
    } catch (BadInputException e) {
      return message.setMeasurements(set.clearReadings()).setProblem(e.getMessage()).build();
    }
  }

  private static AlternativeMeaning toMessage(Alternative alternative) {
    AlternativeMeaning.Builder message =
        AlternativeMeaning.newBuilder().setText(alternative.text()).setRemedy(alternative.remedy());
    if (alternative instanceof Alternative.UnreadLight light) {
      message.setReflectedLuminance(light.luminance());
    } else if (alternative instanceof Alternative.UnreadDisplay other) {
      message.getOtherDisplayBuilder().setBlack(other.black()).setWhite(other.white());
    } else {
      message.setIncludesRoomLight(true);
    }
    return message.build();
  }

  private static void addMeter(
      DisplayReadings display, ReadingsInput input, MeasurementSet.Builder set) {
    String model = display.detail(Detail.METER).replaceFirst(" ?\\(emulated\\)$", "");
    if (!model.isEmpty() && input.getMeter().getName().isEmpty()) {
      set.getMeterBuilder().setModel(model);
    }
    String serial = display.detail(Detail.METER_SERIAL);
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
  private static Ambient ambient(
      DisplayReadings display, Ambient given, MeasurementSet.Builder set) {
    Double lux = display.illuminanceLux();
    Double coefficient = display.reflectionCoefficient();
    if (MeasurementMessages.givesLight(given)) {
      return coefficient == null || given.hasReflectionCoefficient()
          ? given
          : given.toBuilder().setReflectionCoefficient(coefficient).build();
    }
    if (lux != null && !set.hasAmbient()) {
      set.setStatedLux(lux);
    }
    return given;
  }

  private static DisplayDetails details(DisplayReadings display) {
    DisplayDetails.Builder details =
        DisplayDetails.newBuilder()
            .setName(display.detail(Detail.NAME))
            .setModel(display.detail(Detail.MODEL))
            .setSerialNumber(display.detail(Detail.SERIAL))
            .setSite(display.detail(Detail.SITE))
            .setRoom(display.detail(Detail.ROOM))
            .setWorkstation(display.detail(Detail.WORKSTATION))
            .setUse(display.detail(Detail.USE))
            .setOccasion(display.detail(Detail.OCCASION))
            .setTester(display.detail(Detail.TESTER))
            .setDate(display.detail(Detail.DATE))
            .setDateProblem(display.detail(Detail.DATE_PROBLEM));
    display
        .others()
        .forEach(
            other ->
                details
                    .addOthersBuilder()
                    .setLabel(other.label())
                    .setValue(other.value())
                    .setCell(other.cell()));
    return details.build();
  }
}
