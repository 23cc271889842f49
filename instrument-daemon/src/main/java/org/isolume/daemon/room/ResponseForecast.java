package org.isolume.daemon.room;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.Ambient;
import org.isolume.v1.CieXy;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.PatchReading;

/**
 * Predicts what a test would read through another table. The display's curve comes from its
 * calibration's readings, and is then bent to agree with its last test, so that ageing since the
 * calibration counts against the prediction. It shares no fit with what builds the table.
 */
final class ResponseForecast {
  private static final int LEVELS = 18;

  /** A table's sub-pixel steps lie this close to gray. */
  private static final double MAX_SPREAD = 3.01 / 255;

  /** In cd/m². It keeps the ratio of two readings of black from being all noise. */
  private static final double FLOOR = 0.05;

  private final double[] weights;
  private final ToneCurve curve;
  private final MeasurementSet conditions;

  /** By gray level: the last test's reading over the curve's, and its colour. */
  private final TreeMap<Double, Double> ageing = new TreeMap<>();

  private final TreeMap<Double, CieXy> colors = new TreeMap<>();

  /**
   * @param bare the calibration's readings
   * @param tested those of the last test; without readings if the calibration's are the newest
   * @param through the table that the test was made through
   */
  ResponseForecast(MeasurementSet bare, MeasurementSet tested, VideoLut through) {
    weights = weights(bare);
    Map<Double, Double> grays = new TreeMap<>();
    for (PatchReading reading : bare.getReadingsList()) {
      double[] drive =
          Arrays.stream(VideoLuts.rgb(reading.getDrive()).toArray()).sorted().toArray();
      if (drive[2] - drive[0] <= MAX_SPREAD) {
        double level = level(VideoLuts.rgb(reading.getDrive()));
        grays.put(level, emitted(reading, bare));
        if (reading.hasChromaticity() && tested.getReadingsCount() == 0) {
          colors.put(level, reading.getChromaticity());
        }
      }
    }
    if (grays.size() < LEVELS) {
      throw new BadInputException("Its calibration has too few readings to predict from.");
    }
    curve =
        ToneCurve.fit(
            grays.keySet().stream().mapToDouble(each -> each).toArray(),
            grays.values().stream().mapToDouble(each -> each).toArray());
    for (PatchReading reading : tested.getReadingsList()) {
      if (VideoLuts.rgb(reading.getDrive()).isGray()) {
        double level = level(through.apply(VideoLuts.rgb(reading.getDrive())));
        ageing.put(level, (emitted(reading, tested) + FLOOR) / (curve.at(level) + FLOOR));
        if (reading.hasChromaticity()) {
          colors.put(level, reading.getChromaticity());
        }
      }
    }
    conditions = tested.getReadingsCount() == 0 ? bare : tested;
  }

  /** The reflected luminance that some room light amounts to, in cd/m². */
  static double reflected(Ambient room) {
    return room.hasReflectedLuminance()
        ? room.getReflectedLuminance()
        : room.getIlluminanceLux() * room.getReflectionCoefficient();
  }

  /** The 18 readings of a meter on the glass. */
  MeasurementSet through(VideoLut table, Ambient room) {
    MeasurementSet.Builder readings =
        MeasurementSet.newBuilder()
            .setSource("prediction")
            .setMeter(conditions.getMeter())
            .setGeometry(MeterGeometry.METER_GEOMETRY_CONTACT)
            .setAmbient(room);
    for (int i = 0; i < LEVELS; i++) {
      double input = i / (LEVELS - 1.0);
      double level = level(table.apply(Rgb.gray(input)));
      PatchReading.Builder reading =
          readings
              .addReadingsBuilder()
              .setDrive(DriveLevel.newBuilder().setRed(input).setGreen(input).setBlue(input))
              .setLuminance(Math.max(0, (curve.at(level) + FLOOR) * ageingAt(level) - FLOOR));
      colors.entrySet().stream()
          .min(Comparator.comparingDouble(each -> Math.abs(each.getKey() - level)))
          .ifPresent(nearest -> reading.setChromaticity(nearest.getValue()));
    }
    return readings.build();
  }

  private double ageingAt(double level) {
    Map.Entry<Double, Double> below = ageing.floorEntry(level);
    Map.Entry<Double, Double> above = ageing.higherEntry(level);
    if (below == null || above == null) {
      return below != null ? below.getValue() : above != null ? above.getValue() : 1;
    }
    double share = (level - below.getKey()) / (above.getKey() - below.getKey());
    return below.getValue() + share * (above.getValue() - below.getValue());
  }

  /** The gray that is as bright as a drive beside gray. */
  private double level(Rgb drive) {
    double level =
        drive.green()
            + weights[0] * (drive.red() - drive.green())
            + weights[2] * (drive.blue() - drive.green());
    return Math.rint(1e9 * level) / 1e9;
  }

  /** Each channel's share of white; sRGB's where the primaries were not read. */
  private static double[] weights(MeasurementSet bare) {
    Map<Rgb, Double> read = new HashMap<>();
    bare.getReadingsList()
        .forEach(each -> read.put(VideoLuts.rgb(each.getDrive()), each.getLuminance()));
    double black = read.getOrDefault(Rgb.BLACK, 0.0);
    double[] own =
        Stream.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1))
            .mapToDouble(primary -> Math.max(0, read.getOrDefault(primary, Double.NaN) - black))
            .toArray();
    double sum = Arrays.stream(own).sum();
    return sum > 0
        ? Arrays.stream(own).map(each -> each / sum).toArray()
        : new double[] {0.2126, 0.7152, 0.0722};
  }

  private static double emitted(PatchReading reading, MeasurementSet set) {
    boolean holdsRoomLight = set.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC;
    return Math.max(0, reading.getLuminance() - (holdsRoomLight ? reflected(set.getAmbient()) : 0));
  }
}
