package org.isolume.services.common;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Geometry;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.v1.Ambient;
import org.isolume.v1.CieXy;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.GrayTrackingResult;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ResponseErrors;
import org.jspecify.annotations.Nullable;

/** Converts between the contracts' messages and the core's values. */
public final class MeasurementMessages {
  private MeasurementMessages() {}

  /**
   * The readings of the one display that an input holds or picks.
   *
   * @throws BadInputException if it holds several, or something about them is unsettled
   */
  public static Measurements read(ReadingsInput input) {
    ReadingsInput parsed =
        input.hasFile()
            ? ReadingsInput.newBuilder().setMeasurements(FileDisplays.one(input)).build()
            : input;
    MeasurementSet set = parsed.getMeasurements();
    if (set.getUnsettledCount() > 0) {
      throw new BadInputException(
          set.getSource() + ": " + String.join(" ", set.getUnsettledList()));
    }
    return readEvenIfUnsettled(parsed);
  }

  /** Readings that are already parsed, for a caller that itself answers for what is unsettled. */
  public static Measurements readEvenIfUnsettled(ReadingsInput input) {
    if (!input.hasMeasurements()) {
      throw new BadInputException("The request holds no readings.");
    }
    MeasurementSet set = input.getMeasurements();
    Measurements read = read(set);
    List<String> notes = new ArrayList<>(read.notes());
    Ambient ambient = input.getAmbient();
    if (givesLight(ambient)) {
      if (read.roomLight() != null) {
        notes.add("The room light that was given replaces the one that came with the readings.");
      }
    } else if (set.hasStatedLux() && ambient.hasReflectionCoefficient()) {
      ambient = ambient.toBuilder().setIlluminanceLux(set.getStatedLux()).build();
    }
    return new Measurements(
        read.source(),
        StoredMeter.corrected(read.readings(), input, notes),
        geometry(input.getGeometry(), read.geometry()),
        roomLight(ambient, read.roomLight()),
        read.measuredThrough(),
        notes);
  }

  /** The readings as they were understood, with the meter that the input named. */
  public static MeasurementSet toMessage(Measurements measurements, ReadingsInput input) {
    MeasurementSet.Builder set =
        input.getMeasurements().toBuilder()
            .clearReadings()
            .clearAmbient()
            .clearNotes()
            .clearMeasuredThrough()
            .clearUniformity()
            .setSource(measurements.source())
            .setGeometry(
                measurements.geometry() == Geometry.CONTACT
                    ? MeterGeometry.METER_GEOMETRY_CONTACT
                    : MeterGeometry.METER_GEOMETRY_TELESCOPIC)
            .addAllNotes(measurements.notes());
    measurements.readings().forEach(reading -> set.addReadings(toMessage(reading)));
    measurements.measuredThrough().forEach(drive -> set.addMeasuredThrough(toMessage(drive)));
    RoomLight light = measurements.roomLight();
    if (light != null) {
      set.getAmbientBuilder().setReflectedLuminance(light.reflectedLuminance());
      Double coefficient = light.reflectionCoefficient();
      if (coefficient != null) {
        set.getAmbientBuilder().setReflectionCoefficient(coefficient);
      }
      // Without a coefficient, the reflected luminance does not give back the lux beside it.
      if (coefficient != null || givesLight(input.getAmbient())) {
        set.clearStatedLux();
      }
    }
    if (input.getMeasurements().hasMeter()
        || input.hasMeter()
        || MeterSheet.isEmulated(input.getFile())) {
      set.setMeter(StoredMeter.identity(input));
    }
    return set.addAllUniformity(StoredMeter.uniformity(input)).build();
  }

  static PatchReading toMessage(Reading reading) {
    PatchReading.Builder patch =
        PatchReading.newBuilder()
            .setDrive(toMessage(reading.drive()))
            .setLuminance(reading.luminance())
            .setRow(reading.row());
    Chromaticity color = reading.chromaticity();
    return (color == null ? patch : patch.setChromaticity(toMessage(color))).build();
  }

  public static DriveLevel toMessage(Rgb drive) {
    return DriveLevel.newBuilder()
        .setRed(drive.red())
        .setGreen(drive.green())
        .setBlue(drive.blue())
        .build();
  }

  public static Chromaticity chromaticity(CieXy color) {
    return new Chromaticity(color.getX(), color.getY());
  }

  public static CieXy toMessage(Chromaticity color) {
    return CieXy.newBuilder().setX(color.x()).setY(color.y()).build();
  }

  public static GrayTrackingResult toMessage(GrayTracking tracking) {
    return GrayTrackingResult.newBuilder()
        .setWhite(toMessage(tracking.white()))
        .setMaxDistanceFromWhite(tracking.fromWhite())
        .setMaxDistanceFromD65(tracking.fromD65())
        .build();
  }

  public static ResponseErrors toMessage(GrayResponse response) {
    return ResponseErrors.newBuilder()
        .setLevels(response.steps().size() + 1)
        .setMaxContrastErrorPercent(100 * response.maxContrastError())
        .setMaxJndStepErrorPercent(100 * response.maxJndStepError())
        .build();
  }

  private static Measurements read(MeasurementSet set) {
    if (set.getReadingsCount() > ReadingsReader.MAX_ROWS || set.getMeasuredThroughCount() == 1) {
      throw new BadInputException(
          "A request holds at most "
              + ReadingsReader.MAX_ROWS
              + " readings, and a video LUT at least two entries.");
    }
    List<Reading> readings = new ArrayList<>();
    for (PatchReading patch : set.getReadingsList()) {
      int row = patch.getRow() == 0 ? readings.size() + 1 : patch.getRow();
      try {
        Chromaticity color = patch.hasChromaticity() ? chromaticity(patch.getChromaticity()) : null;
        readings.add(new Reading(drive(patch.getDrive()), patch.getLuminance(), color, row));
      } catch (IllegalArgumentException e) {
        throw new BadInputException("Row " + row + ": " + e.getMessage() + ".", e);
      }
    }
    try {
      return new Measurements(
          set.getSource().isEmpty() ? "readings" : set.getSource(),
          readings,
          geometry(set.getGeometry(), Geometry.CONTACT),
          roomLight(set.getAmbient(), null),
          set.getMeasuredThroughList().stream().map(MeasurementMessages::drive).toList(),
          set.getNotesList());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The video LUT: " + e.getMessage() + ".", e);
    }
  }

  public static Rgb drive(DriveLevel level) {
    return new Rgb(level.getRed(), level.getGreen(), level.getBlue());
  }

  private static Geometry geometry(MeterGeometry given, Geometry otherwise) {
    return switch (given) {
      case METER_GEOMETRY_UNSPECIFIED -> otherwise;
      case METER_GEOMETRY_CONTACT -> Geometry.CONTACT;
      case METER_GEOMETRY_TELESCOPIC -> Geometry.TELESCOPIC;
      case UNRECOGNIZED -> throw new BadInputException("This version does not know that geometry.");
    };
  }

  static boolean givesLight(Ambient ambient) {
    return ambient.hasReflectedLuminance() || ambient.hasIlluminanceLux();
  }

  /** The room light that a message gives, or else the one already known. */
  public static @Nullable RoomLight roomLight(Ambient given, @Nullable RoomLight otherwise) {
    Double coefficient = given.hasReflectionCoefficient() ? given.getReflectionCoefficient() : null;
    if (given.hasIlluminanceLux()) {
      if (given.hasReflectedLuminance()) {
        throw new BadInputException("Give the room light once: --ambient or --lux, not both.");
      }
      if (coefficient == null) {
        throw new BadInputException(
            "--lux needs --reflection, the screen's diffuse reflection coefficient.");
      }
      return RoomLight.ofIlluminance(given.getIlluminanceLux(), coefficient);
    }
    if (given.hasReflectedLuminance()) {
      return new RoomLight(given.getReflectedLuminance(), coefficient);
    }
    if (coefficient == null) {
      return otherwise;
    }
    if (otherwise == null) {
      throw new BadInputException("--reflection needs the room light too, as --lux or --ambient.");
    }
    return new RoomLight(otherwise.reflectedLuminance(), coefficient);
  }
}
