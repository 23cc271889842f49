package org.isolume.core.readings.internal.reader;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.file.FileContent;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.jspecify.annotations.Nullable;

/**
 * All that a file says about one display on one occasion.
 *
 * @param label unique in the file; empty for a lone display without a name
 * @param sheet the name of the sheet that holds its readings
 * @param dateProblem why the date that the file gives cannot be used, or empty
 * @param unlabelledRepeats whether patches recur with nothing to say that they are repeats
 * @param problem why the readings could not be read, or empty
 */
public record SheetDisplay(
    String label,
    String sheet,
    boolean hidden,
    FormLayout.Slot slot,
    Map<FieldRole, String> details,
    String dateProblem,
    List<Remark> remarks,
    Measurements measurements,
    List<AtSpot> spots,
    @Nullable Double lux,
    @Nullable Double reflection,
    boolean unlabelledRepeats,
    List<Account> account,
    List<Doubted> doubts,
    String problem) {
  /** What a form says that a remark is. LabelledValue.Meaning in common.proto describes each. */
  public enum RemarkKind {
    MEANING_UNSPECIFIED,
    NOTE,
    VISUAL_TEST,
    PASSED_TEST,
    FAILED_TEST
  }

  /** A labelled value that is neither a reading nor a detail. */
  public record Remark(String label, String value, String cell, RemarkKind kind) {}

  /** A gray that was read for uniformity. */
  public record AtSpot(Spot spot, Reading reading) {}

  /** What became of some cells. */
  public enum Fate {
    READ,
    DERIVED,
    UNUSED,
    LEFT_OUT
  }

  /** Some cells, such as {@code B2:B19}, and what they were taken to be. */
  public record Account(String cells, Fate fate, String meaning) {}

  /**
   * A question, with the luminances in cd/m² that its cells would give: the room light as {@code
   * high}, or another display's black and white.
   */
  public record Doubted(OpenQuestion question, double low, double high) {}

  public SheetDisplay {
    details = Map.copyOf(details);
    remarks = List.copyOf(remarks);
    spots = List.copyOf(spots);
    account = List.copyOf(account);
    doubts = List.copyOf(doubts);
  }

  /** The display of a program's export. */
  public static SheetDisplay of(FileContent.Export export) {
    Map<FieldRole, String> details = new EnumMap<>(FieldRole.class);
    Stream.of(FieldRole.NAME, FieldRole.METER, FieldRole.DATE)
        .filter(role -> export.details().containsKey(role.name()))
        .forEach(role -> details.put(role, export.details().getOrDefault(role.name(), "")));
    return new SheetDisplay(
        details.getOrDefault(FieldRole.NAME, ""),
        "",
        false,
        FormLayout.Slot.PRESENT,
        details,
        export.details().getOrDefault("DATE_PROBLEM", ""),
        List.of(),
        export.measurements(),
        List.of(),
        null,
        null,
        false,
        List.of(),
        List.of(),
        "");
  }

  /** The detail, or empty. */
  public String detail(FieldRole role) {
    return details.getOrDefault(role, "");
  }
}
