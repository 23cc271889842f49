package org.isolume.gateway.rendering;

import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DataSet;

/**
 * Where a frame lies in the patient, in millimetres (PS3.3 C.7.6.2.1.1).
 *
 * @param origin the centre of the first pixel
 * @param across the step from one column to the next
 * @param down the step from one row to the next
 * @param thickness 0 if it is not given
 */
record ImagePlane(Vector origin, Vector across, Vector down, double thickness) {
  /** The cosine, about 0.06 degrees from a right angle, that rounding in a header can reach. */
  private static final double TOLERANCE = 1e-3;

  /** A position or a direction in the patient's coordinates. */
  record Vector(double x, double y, double z) {
    Vector plus(Vector other, double times) {
      return new Vector(x + times * other.x, y + times * other.y, z + times * other.z);
    }

    double dot(Vector other) {
      return x * other.x + y * other.y + z * other.z;
    }

    Vector withLength(double length) {
      return new Vector(0, 0, 0).plus(this, length / Math.sqrt(dot(this)));
    }
  }

  static ImagePlane of(RenderSource frame) {
    double[] position = frame.group("PlanePositionSequence").numbers("ImagePositionPatient");
    double[] axes = frame.group("PlaneOrientationSequence").numbers("ImageOrientationPatient");
    DataSet measures = frame.group("PixelMeasuresSequence");
    double[] spacing = measures.numbers("PixelSpacing");
    if (position.length != 3
        || axes.length != 6
        || spacing.length != 2
        || spacing[0] <= 0
        || spacing[1] <= 0) {
      throw new BadInputException(
          "Blending needs each image's ImagePositionPatient, ImageOrientationPatient and PixelSpacing.");
    }
    ImagePlane plane =
        new ImagePlane(
            new Vector(position[0], position[1], position[2]),
            new Vector(axes[0], axes[1], axes[2]).withLength(spacing[1]),
            new Vector(axes[3], axes[4], axes[5]).withLength(spacing[0]),
            Math.max(0, measures.number("SliceThickness", 0)));
    if (!perpendicular(plane.across, plane.down)) {
      throw new BadInputException("ImageOrientationPatient is not two perpendicular directions.");
    }
    return plane;
  }

  /** Of length 1. */
  Vector normal() {
    return new Vector(
            across.y * down.z - across.z * down.y,
            across.z * down.x - across.x * down.z,
            across.x * down.y - across.y * down.x)
        .withLength(1);
  }

  boolean isParallelTo(ImagePlane other) {
    return perpendicular(other.across, normal()) && perpendicular(other.down, normal());
  }

  Vector position(int column, int row) {
    return origin.plus(across, column).plus(down, row);
  }

  double columnOf(Vector position) {
    return position.plus(origin, -1).dot(across) / across.dot(across);
  }

  double rowOf(Vector position) {
    return position.plus(origin, -1).dot(down) / down.dot(down);
  }

  private static boolean perpendicular(Vector one, Vector other) {
    return Math.abs(one.withLength(1).dot(other.withLength(1))) < TOLERANCE;
  }
}
