package org.isolume.core.math;

import java.util.function.UnaryOperator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Levenberg and Marquardt's method, for a few unknowns that are each of the order of 1 or less. */
public final class LeastSquares {
  private static final int MAX_ITERATIONS = 60;
  private static final double NUDGE = 1e-6;

  private LeastSquares() {}

  /** The unknowns, near the start, that make the sum of the squared residuals least. */
  public static double[] minimize(UnaryOperator<double[]> residuals, double[] start) {
    UnaryOperator<RealVector> function =
        at -> MatrixUtils.createRealVector(residuals.apply(at.toArray()));
    RealVector unknowns = MatrixUtils.createRealVector(start);
    RealVector errors = function.apply(unknowns);
    double damping = 1e-3;
    boolean improving = true;
    for (int i = 0; i < MAX_ITERATIONS && improving; i++) {
      RealMatrix slopes = MatrixUtils.createRealMatrix(start.length, errors.getDimension());
      for (int k = 0; k < start.length; k++) {
        RealVector nudged = unknowns.copy();
        nudged.addToEntry(k, NUDGE);
        slopes.setRowVector(k, function.apply(nudged).subtract(errors).mapDivide(NUDGE));
      }
      RealMatrix normal = slopes.multiplyTransposed(slopes);
      improving = false;
      for (; damping < 1e8; damping *= 10) {
        RealMatrix damped = normal.copy();
        for (int k = 0; k < start.length; k++) {
          damped.addToEntry(k, k, damping * (normal.getEntry(k, k) + 1e-6));
        }
        RealVector tried =
            unknowns.subtract(
                new QRDecomposition(damped).getSolver().solve(slopes.operate(errors)));
        RealVector left = function.apply(tried);
        if (left.getNorm() < errors.getNorm()) {
          improving = left.getNorm() < (1 - 1e-6) * errors.getNorm();
          unknowns = tried;
          errors = left;
          damping = Math.max(1e-9, damping / 10);
          break;
        }
      }
    }
    return unknowns.toArray();
  }
}
