package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.isolume.core.color.Matrix3;

/** A plane in perspective: from (column, row), whole at the patches' centres, to pixels. */
record Placement(Matrix3 homography) {
  /** From a patch's centre to its edge, in steps between patches, on the usual charts. */
  private static final double HALF_PATCH = 0.43;

  /** The outer corners of the block of patches, beside A1, A6, D6 and D1. */
  static final List<Point> CORNERS =
      List.of(
          new Point(-HALF_PATCH, -HALF_PATCH),
          new Point(Chart.COLUMNS - 1 + HALF_PATCH, -HALF_PATCH),
          new Point(Chart.COLUMNS - 1 + HALF_PATCH, Chart.ROWS - 1 + HALF_PATCH),
          new Point(-HALF_PATCH, Chart.ROWS - 1 + HALF_PATCH));

  /** By least squares; empty if the points do not settle it. */
  static Optional<Placement> fit(List<Point> places, List<Point> pixels) {
    double[][] rows = new double[2 * places.size()][];
    double[] sides = new double[rows.length];
    for (int i = 0; i < places.size(); i++) {
      double u = places.get(i).x();
      double v = places.get(i).y();
      double x = pixels.get(i).x();
      double y = pixels.get(i).y();
      rows[2 * i] = new double[] {u, v, 1, 0, 0, 0, -u * x, -v * x};
      rows[2 * i + 1] = new double[] {0, 0, 0, u, v, 1, -u * y, -v * y};
      sides[2 * i] = x;
      sides[2 * i + 1] = y;
    }
    DecompositionSolver solver =
        new QRDecomposition(MatrixUtils.createRealMatrix(rows), 1e-7).getSolver();
    return solver.isNonSingular()
        ? Optional.of(
            new Placement(
                new Matrix3(solver.solve(MatrixUtils.createRealVector(sides)).append(1).toArray())))
        : Optional.empty();
  }

  /** The eight ways in which the chart, or its mirror image, can lie on four corners. */
  static List<Placement> onCorners(List<Point> corners) {
    List<Placement> placements = new ArrayList<>();
    for (int way = 0; way < 8; way++) {
      int first = way % 4;
      int turn = way < 4 ? 1 : 3;
      fit(
              CORNERS,
              IntStream.range(0, 4).mapToObj(i -> corners.get((first + turn * i) % 4)).toList())
          .ifPresent(placements::add);
    }
    return placements;
  }

  static Point place(int patch) {
    return new Point(patch % Chart.COLUMNS, Math.floorDiv(patch, Chart.COLUMNS));
  }

  Point at(Point place) {
    double[] seen = homography.apply(place.x(), place.y(), 1);
    return new Point(seen[0] / seen[2], seen[1] / seen[2]);
  }

  /** The mean distance of the pixels from their places, in steps between patches. */
  double misfit(List<Point> places, List<Point> pixels) {
    Placement back = new Placement(homography.inverse());
    return IntStream.range(0, places.size())
        .mapToDouble(i -> back.at(pixels.get(i)).minus(places.get(i)).length())
        .average()
        .orElseThrow();
  }

  Point centre(int patch) {
    return at(place(patch));
  }

  List<Point> corners() {
    return CORNERS.stream().map(this::at).toList();
  }

  /** The side in pixels of the largest upright square that keeps well inside a patch. */
  double room(int patch) {
    Point place = place(patch);
    Point across = at(place.plus(new Point(0.3, 0))).minus(at(place.minus(new Point(0.3, 0))));
    Point down = at(place.plus(new Point(0, 0.3))).minus(at(place.minus(new Point(0, 0.3))));
    return Math.abs(across.cross(down))
        / Math.max(
            Math.abs(across.x()) + Math.abs(across.y()), Math.abs(down.x()) + Math.abs(down.y()));
  }
}
