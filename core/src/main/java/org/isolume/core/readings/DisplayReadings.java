package org.isolume.core.readings;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.jspecify.annotations.Nullable;

/**
 * All that a file says about one display on one occasion. No verdict may pass it while it has
 * doubts or a problem, or would fail under one of its alternatives.
 *
 * @param label unique in the file; empty for a lone display without a name
 * @param sheet the workbook's sheet that holds it, or empty for a text file
 * @param hidden whether its rows, columns or sheet are hidden while another display's are not
 * @param illuminanceLux the room light, where the file gives it in lux
 * @param reflectionCoefficient Rd in cd/m² per lux, where the file gives it
 * @param unlabelledRepeats whether patches recur with nothing to say that they are repeats
 * @param problem why the readings could not be read, or empty
 */
public record DisplayReadings(
    String label,
    String sheet,
    boolean hidden,
    Map<Detail, String> details,
    List<OtherValue> others,
    Measurements measurements,
    List<SpotReading> spots,
    @Nullable Double illuminanceLux,
    @Nullable Double reflectionCoefficient,
    boolean unlabelledRepeats,
    List<CellAccount> account,
    List<Doubt> doubts,
    List<Alternative> alternatives,
    String problem) {
  /** What a file may say about a display and the occasion. */
  public enum Detail {
    NAME,
    MODEL,
    SERIAL,
    SITE,
    ROOM,
    WORKSTATION,
    USE,
    OCCASION,
    TESTER,
    METER,
    METER_SERIAL,
    /** In ISO 8601: a day, or a day and a time. */
    DATE,
    /** Why the date that the file gives cannot be used. */
    DATE_PROBLEM
  }

  /** A labelled value that is neither a reading nor a {@link Detail}. */
  public record OtherValue(String label, String value, String cell) {}

  /** A gray that was read for uniformity. */
  public record SpotReading(Spot spot, Reading reading) {}

  /** What became of some cells. */
  public enum CellRole {
    READ,
    DERIVED,
    UNUSED
  }

  /** Some cells, such as {@code B2:B19}, and what they were taken to be. */
  public record CellAccount(String cells, CellRole role, String meaning) {}

  /** What, besides a change to the file or its options, removes a doubt. */
  public enum Remedy {
    NONE,
    /** Giving the room light or the meter's geometry. */
    ROOM_LIGHT,
    /** Picking this display by name. */
    PICKING
  }

  /** Something in the file that could change the verdict and was not understood. */
  public record Doubt(Remedy remedy, String text) {}

  public DisplayReadings {
    details = Map.copyOf(details);
    others = List.copyOf(others);
    spots = List.copyOf(spots);
    account = List.copyOf(account);
    doubts = List.copyOf(doubts);
    alternatives = List.copyOf(alternatives);
  }

  /** The same as the reader gives it. */
  static DisplayReadings of(SheetDisplay read) {
    Map<Detail, String> details = new EnumMap<>(Detail.class);
    read.details()
        .forEach(
            (role, value) -> {
              if (role != FieldRole.METER_CALIBRATION_DATE) {
                details.put(Detail.valueOf(role.name()), value);
              }
            });
    if (!read.dateProblem().isEmpty()) {
      details.put(Detail.DATE_PROBLEM, read.dateProblem());
    }
    List<Doubt> doubts = new ArrayList<>();
    List<Alternative> alternatives = new ArrayList<>();
    for (SheetDisplay.Doubted doubt : read.doubts()) {
      String text = doubt.question().question();
      String remedy = doubt.question().remedy();
      switch (doubt.question().kind()) {
        case BLOCKING -> doubts.add(new Doubt(Remedy.NONE, text + " " + remedy));
        case ROOM_LIGHT -> doubts.add(new Doubt(Remedy.ROOM_LIGHT, text + " " + remedy));
        case HIDDEN -> doubts.add(new Doubt(Remedy.PICKING, text + " " + remedy));
        case MAY_BE_ROOM_LIGHT ->
            alternatives.add(new Alternative.UnreadLight(text, remedy, doubt.high()));
        case MAY_HOLD_ROOM_LIGHT -> alternatives.add(new Alternative.IncludedLight(text, remedy));
        case MAY_BE_DISPLAY ->
            alternatives.add(
                new Alternative.UnreadDisplay(text, remedy, doubt.low(), doubt.high()));
      }
    }
    return new DisplayReadings(
        read.label(),
        read.sheet(),
        read.hidden(),
        details,
        read.remarks().stream()
            .map(each -> new OtherValue(each.label(), each.value(), each.cell()))
            .toList(),
        read.measurements(),
        read.spots().stream().map(each -> new SpotReading(each.spot(), each.reading())).toList(),
        read.lux(),
        read.reflection(),
        read.unlabelledRepeats(),
        read.account().stream()
            .map(
                each ->
                    new CellAccount(
                        each.cells(),
                        each.fate() == SheetDisplay.Fate.LEFT_OUT
                            ? CellRole.UNUSED
                            : CellRole.valueOf(each.fate().name()),
                        each.meaning()))
            .toList(),
        doubts,
        alternatives,
        read.problem());
  }

  /** The detail, or empty. */
  public String detail(Detail which) {
    return details.getOrDefault(which, "");
  }
}
