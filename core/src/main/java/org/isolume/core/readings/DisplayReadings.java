package org.isolume.core.readings;

import java.util.List;
import java.util.Map;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Spot;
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

  /** The readings of a file whose format leaves nothing open. */
  static DisplayReadings of(Measurements measurements, Map<Detail, String> details) {
    return new DisplayReadings(
        details.getOrDefault(Detail.NAME, ""),
        "",
        false,
        details,
        List.of(),
        measurements,
        List.of(),
        null,
        null,
        false,
        List.of(),
        List.of(),
        List.of(),
        "");
  }

  /** The detail, or empty. */
  public String detail(Detail which) {
    return details.getOrDefault(which, "");
  }
}
