package org.isolume.core.math;

import java.util.function.UnaryOperator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The Levenberg-Marquardt method with a forward-difference Jacobian, for a few parameters that are
 * each of the order of 1 or less.
 */
public final class LeastSquares {
  private static final int MAX_ITERATIONS = 60;
  private static final double DIFFERENCE_STEP = 1e-6;

  private LeastSquares() {}

  /**
   * The parameters at a local minimum of the sum of the squared residuals. After 60 iterations it
   * returns the best so far, and does not report that it has not converged.
   *
   * @param residuals maps parameters to residuals, always of the same length
   * @param start the initial parameters, which are not changed
   */
  public static double[] minimize(UnaryOperator<double[]> residuals, double[] start) {
    UnaryOperator<RealVector> function =
        at -> MatrixUtils.createRealVector(residuals.apply(at.toArray()));
    RealVector parameters = MatrixUtils.createRealVector(start);
    RealVector errors = function.apply(parameters);
    double damping = 1e-3;
    boolean improving = true;
    for (int i = 0; i < MAX_ITERATIONS && improving; i++) {
      RealMatrix jacobianTransposed =
          MatrixUtils.createRealMatrix(start.length, errors.getDimension());
      for (int k = 0; k < start.length; k++) {
        RealVector perturbed = parameters.copy();
        perturbed.addToEntry(k, DIFFERENCE_STEP);
        jacobianTransposed.setRowVector(
            k, function.apply(perturbed).subtract(errors).mapDivide(DIFFERENCE_STEP));
      }
      RealMatrix normal = jacobianTransposed.multiplyTransposed(jacobianTransposed);
      improving = false;
      for (; damping < 1e8; damping *= 10) {
        RealMatrix damped = normal.copy();
        for (int k = 0; k < start.length; k++) {
          damped.addToEntry(k, k, damping * (normal.getEntry(k, k) + 1e-6));
        }
        RealVector candidate =
            parameters.subtract(
                new QRDecomposition(damped).getSolver().solve(jacobianTransposed.operate(errors)));
        RealVector candidateErrors = function.apply(candidate);
        if (candidateErrors.getNorm() < errors.getNorm()) {
          improving = candidateErrors.getNorm() < (1 - 1e-6) * errors.getNorm();
          parameters = candidate;
          errors = candidateErrors;
          damping = Math.max(1e-9, damping / 10);
          break;
        }
      }
    }
    return parameters.toArray();
  }
}
