package org.isolume.core.measurement;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/**
 * A display's raw readings and the conditions that they were taken in.
 *
 * @param source the file or run that they came from, for messages
 * @param roomLight null when none was given, which reports must say
 * @param measuredThrough the video LUT that was loaded while measuring, evenly spaced from black to
 *     white; empty for none
 * @param notes what was assumed in reading them, which reports must repeat
 */
public record Measurements(
    String source,
    List<Reading> readings,
    Geometry geometry,
    @Nullable RoomLight roomLight,
    List<Rgb> measuredThrough,
    List<String> notes) {
  public Measurements {
    readings = List.copyOf(readings);
    measuredThrough = List.copyOf(measuredThrough);
    notes = List.copyOf(notes);
  }

  /** Contact readings with no room light given. */
  public static Measurements contact(String source, List<Reading> readings) {
    return new Measurements(source, readings, Geometry.CONTACT, null, List.of(), List.of());
  }

  /** The same readings with this room light in place of any given before. */
  public Measurements withRoomLight(@Nullable RoomLight light) {
    return new Measurements(source, readings, geometry, light, measuredThrough, notes);
  }

  /**
   * The display's own light as contact readings, under other room light.
   *
   * @throws BadInputException for telescopic readings that hold an unknown amount of room light
   */
  public Measurements relit(RoomLight light) {
    if (geometry == Geometry.CONTACT) {
      return withRoomLight(light);
    }
    if (roomLight == null) {
      throw new BadInputException(
          source
              + ": these telescopic readings hold room light of an amount that was not given, so it cannot be changed. Give --ambient, or --lux with --reflection.");
    }
    Xyz held = roomLight.xyz();
    List<Reading> own =
        readings.stream()
            .map(
                reading -> {
                  Xyz xyz = reading.xyz();
                  Xyz rest = xyz == null ? Xyz.ZERO : xyz.minus(held);
                  return rest.x() > 0 && rest.y() > 0 && rest.z() >= 0
                      ? Reading.of(reading.drive(), rest, reading.row())
                      : new Reading(
                          reading.drive(),
                          Math.max(0, reading.luminance() - held.y()),
                          reading.chromaticity(),
                          reading.row());
                })
            .toList();
    List<String> said = new ArrayList<>(notes);
    said.add(
        "The "
            + Text.number(held.y())
            + " cd/m² of room light in the telescopic readings was taken out of them.");
    return new Measurements(source, own, Geometry.CONTACT, light, measuredThrough, said);
  }

  /**
   * The light to add to a raw reading to get what is seen, with Y in cd/m². It is zero for
   * telescopic readings, and when no room light was given.
   */
  public Xyz missingRoomLight() {
    return roomLight == null || geometry == Geometry.TELESCOPIC ? Xyz.ZERO : roomLight.xyz();
  }

  /** The readings as the viewer sees them, with the room light in them exactly once. */
  public List<SeenReading> seen() {
    Xyz added = missingRoomLight();
    return readings.stream()
        .map(
            reading -> {
              Xyz xyz = reading.xyz();
              return new SeenReading(
                  reading.drive(),
                  reading.luminance() + added.y(),
                  xyz == null ? null : xyz.plus(added),
                  reading.row());
            })
        .toList();
  }
}
