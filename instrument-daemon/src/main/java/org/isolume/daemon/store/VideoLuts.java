package org.isolume.daemon.store;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.LoadedCalibration;

/** Conversions and comparisons of video LUTs. */
public final class VideoLuts {
  private static final int TOP = 65_535;

  private VideoLuts() {}

  public static Rgb rgb(DriveLevel drive) {
    return new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue());
  }

  static boolean isUsable(LoadedCalibration calibration) {
    return calibration.getTableCount() >= 2
        && calibration.getTableList().stream()
            .flatMapToDouble(
                drive -> DoubleStream.of(drive.getRed(), drive.getGreen(), drive.getBlue()))
            .allMatch(value -> value >= 0 && value <= 1);
  }

  /** No video LUT can hold the CSDF, whose profiles expect a linear one. */
  public static VideoLut videoLut(LoadedCalibration calibration) {
    return calibration.getSettings().getTarget() == CalibrationTarget.CALIBRATION_TARGET_CSDF
        ? VideoLut.IDENTITY
        : ofDrives(calibration.getTableList());
  }

  public static VideoLut ofDrives(List<DriveLevel> drives) {
    return new VideoLut(drives.stream().map(VideoLuts::rgb).toList());
  }

  public static List<DriveLevel> drives(VideoLut table) {
    return table.entries().stream()
        .map(
            drive ->
                DriveLevel.newBuilder()
                    .setRed(drive.red())
                    .setGreen(drive.green())
                    .setBlue(drive.blue())
                    .build())
        .toList();
  }

  /**
   * Returns the ramps as a graphics card takes them: all the 16-bit reds, then the greens, then the
   * blues.
   */
  public static short[] toRamps(VideoLut table, int size) {
    short[] ramps = new short[3 * size];
    for (int input = 0; input < size; input++) {
      double[] drive = table.apply(Rgb.gray(input / (size - 1.0))).toArray();
      for (int channel = 0; channel < 3; channel++) {
        ramps[channel * size + input] = (short) Math.round(drive[channel] * TOP);
      }
    }
    return ramps;
  }

  public static VideoLut ofRamps(short[] ramps) {
    int size = ramps.length / 3;
    return new VideoLut(
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    Rgb.ofLevels(
                        ramps[i] & TOP, ramps[size + i] & TOP, ramps[2 * size + i] & TOP, 16))
            .toList());
  }

  /**
   * Whether a table that was read back is the wanted one. Drivers keep as few as 8 bits, by
   * rounding or by dropping the low byte; a whole 8-bit level's difference always counts.
   */
  public static boolean holds(VideoLut readBack, VideoLut wanted) {
    int size = readBack.entries().size();
    short[] found = toRamps(readBack, size);
    short[] expected = toRamps(wanted, size);
    return IntStream.range(0, found.length)
        .allMatch(
            i ->
                Math.abs((found[i] & TOP) - (expected[i] & TOP)) <= 129
                    || (found[i] & TOP) == (expected[i] & 0xFF00));
  }
}
