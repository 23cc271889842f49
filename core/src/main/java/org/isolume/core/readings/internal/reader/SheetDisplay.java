package org.isolume.core.readings.internal.reader;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.file.FileContent;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.form.OpenQuestion.Kind;
import org.isolume.core.readings.internal.grid.CellArea;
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
    List<RecordedLight> recordedLights,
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

  /** An amount of room light that the file gives, in lux or else in cd/m². */
  public record RecordedLight(String place, CellArea cells, boolean inLux, double amount) {}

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
   * A question, with the luminances in cd/m² that its cells would give: the least and the most room
   * light that they may mean, or another display's black and white.
   */
  public record Doubted(OpenQuestion question, double low, double high) {}

  public SheetDisplay {
    details = Map.copyOf(details);
    remarks = List.copyOf(remarks);
    recordedLights = List.copyOf(recordedLights);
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
    RoomLight light = export.measurements().roomLight();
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
        light == null
            ? List.of()
            : List.of(
                new RecordedLight(
                    "the file's " + Text.number(light.reflectedLuminance()) + " cd/m²",
                    CellArea.NONE,
                    false,
                    light.reflectedLuminance())),
        false,
        List.of(),
        List.of(),
        "");
  }

  /**
   * The doubts that stay once the user has given the room light, the geometry or both. An amount
   * says nothing of what the readings hold, and a brighter room in the file becomes a doubt.
   */
  public List<Doubted> doubtsGiven(@Nullable RoomLight light, boolean geometry) {
    List<Doubted> open = new ArrayList<>();
    for (Doubted doubt : doubts) {
      OpenQuestion question = doubt.question();
      if (question.asksWhatReadingsHold()) {
        // With the light given, such a doubt matters only if the display would then fail.
        boolean weighed = light != null && measurements.geometry() == Geometry.CONTACT;
        if (!geometry) {
          open.add(
              weighed
                  ? new Doubted(
                      OpenQuestion.of(
                          Kind.MAY_HOLD_ROOM_LIGHT, question.question(), question.cells()),
                      0,
                      0)
                  : doubt);
        }
      } else if (light != null && question.kind() == Kind.MAY_BE_ROOM_LIGHT) {
        if (isBrighter(doubt.low(), light)) {
          open.add(new Doubted(question, doubt.low(), doubt.low()));
        }
      } else if (light == null || question.kind() != Kind.ROOM_LIGHT) {
        open.add(doubt);
      }
    }
    if (light != null) {
      brighterRoom(light).ifPresent(open::add);
    }
    return open;
  }

  private Optional<Doubted> brighterRoom(RoomLight given) {
    double perLux =
        Math.max(
            Objects.requireNonNullElse(reflection, StrictReader.LOW_REFLECTION),
            Objects.requireNonNullElse(given.reflectionCoefficient(), 0.0));
    return recordedLights.stream()
        .map(
            each -> {
              double luminance = each.amount() * (each.inLux() ? perLux : 1);
              String question =
                  "Is " + each.place() + " the room light? It is more than was given.";
              return new Doubted(
                  OpenQuestion.of(Kind.MAY_BE_ROOM_LIGHT, question, each.cells()),
                  luminance,
                  luminance);
            })
        .filter(doubt -> isBrighter(doubt.high(), given))
        .max(Comparator.comparingDouble(Doubted::high));
  }

  private static boolean isBrighter(double luminance, RoomLight given) {
    return luminance > given.reflectedLuminance() + 1e-6;
  }

  /** The detail, or empty. */
  public String detail(FieldRole role) {
    return details.getOrDefault(role, "");
  }
}
