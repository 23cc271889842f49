package org.isolume.core.profile;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Matrix3;

/** Three values at each node of a cube, blue running fastest, kept unrounded and unclipped. */
public final class Lattice {
  private static final int MAX_STEPS = 12;
  private static final int PROJECTION_SWEEPS = 100;
  private static final double CLOSE_ENOUGH = 1e-6;

  private final int size;
  private final double[] values;

  private Lattice(int size, double[] values) {
    this.size = size;
    this.values = values;
  }

  /** The function is called from several threads. */
  public static Lattice of(int size, UnaryOperator<double[]> function) {
    double last = size - 1;
    return ofNodes(
        size,
        i ->
            function.apply(
                new double[] {
                  Math.floorDiv(i, size * size) / last,
                  Math.floorDiv(i, size) % size / last,
                  i % size / last
                }));
  }

  private static Lattice ofNodes(int size, IntFunction<double[]> node) {
    double[] values = new double[3 * size * size * size];
    IntStream.range(0, size * size * size)
        .parallel()
        .forEach(i -> System.arraycopy(node.apply(i), 0, values, 3 * i, 3));
    return new Lattice(size, values);
  }

  public int size() {
    return size;
  }

  public double get(int red, int green, int blue, int channel) {
    return values[3 * ((red * size + green) * size + blue) + channel];
  }

  Lattice map(UnaryOperator<double[]> function) {
    return ofNodes(size, i -> function.apply(Arrays.copyOfRange(values, 3 * i, 3 * i + 3)));
  }

  /**
   * The same with the nodes around some positions moved as little as will give these values there,
   * by Kaczmarz's method. Where it cannot meet them all, it meets the last ones best.
   *
   * @param positions inside the cube, or on it
   */
  Lattice through(List<double[]> positions, List<double[]> wanted) {
    double[] moved = values.clone();
    List<Simplex> cells = positions.stream().map(position -> new Simplex(position, size)).toList();
    for (int sweep = 0; sweep < PROJECTION_SWEEPS; sweep++) {
      for (int i = 0; i < cells.size(); i++) {
        cells.get(i).project(moved, wanted.get(i));
      }
    }
    return new Lattice(size, moved);
  }

  /** The four nodes of a position's tetrahedron, with their weights. */
  private static final class Simplex {
    private final int[] nodes = new int[4];
    private final double[] weights = {1, 0, 0, 0};

    Simplex(double[] position, int size) {
      double[] fractions = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        double scaled = Samples.clamped(position[axis]) * (size - 1);
        int cell = Math.min((int) scaled, size - 2);
        fractions[axis] = scaled - cell;
        nodes[0] = nodes[0] * size + cell;
      }
      for (int step = 1; step < 4; step++) {
        int axis = largest(fractions);
        nodes[step] = nodes[step - 1] + stride(axis, size);
        weights[step] = fractions[axis];
        weights[step - 1] -= fractions[axis];
        fractions[axis] = -1;
      }
    }

    void project(double[] values, double[] wanted) {
      for (int c = 0; c < 3; c++) {
        double miss = wanted[c];
        double squares = 0;
        for (int k = 0; k < 4; k++) {
          miss -= weights[k] * values[3 * nodes[k] + c];
          squares += weights[k] * weights[k];
        }
        for (int k = 0; k < 4; k++) {
          values[3 * nodes[k] + c] += weights[k] * miss / squares;
        }
      }
    }
  }

  private static int largest(double[] fractions) {
    int axis = fractions[0] >= fractions[1] ? 0 : 1;
    return fractions[axis] >= fractions[2] ? axis : 2;
  }

  private static int stride(int axis, int size) {
    return axis == 0 ? size * size : axis == 1 ? size : 1;
  }

  /** The least and the greatest value of a channel. */
  double[] range(int channel) {
    double[] range = {values[channel], values[channel]};
    for (int i = channel; i < values.length; i += 3) {
      range[0] = Math.min(range[0], values[i]);
      range[1] = Math.max(range[1], values[i]);
    }
    return range;
  }

  void writeTo(Bytes out) {
    for (double value : values) {
      out.share(value);
    }
  }

  /** Tetrahedral, as colour engines do it. Outside the cube each channel goes on with slope 1. */
  double[] at(double[] position) {
    return at(position, new double[9]);
  }

  private double[] at(double[] position, double[] jacobianCells) {
    double[] fractions = new double[3];
    double[] result = new double[3];
    int node = 0;
    for (int axis = 0; axis < 3; axis++) {
      double inside = Samples.clamped(position[axis]);
      int cell = Math.min((int) (inside * (size - 1)), size - 2);
      fractions[axis] = inside * (size - 1) - cell;
      result[axis] = position[axis] - inside;
      node = node * size + cell;
    }
    int at = 3 * node;
    for (int c = 0; c < 3; c++) {
      result[c] += values[at + c];
    }
    for (int step = 0; step < 3; step++) {
      int axis = largest(fractions);
      int next = at + 3 * stride(axis, size);
      boolean outside = position[axis] < 0 || position[axis] > 1;
      for (int c = 0; c < 3; c++) {
        double rise = values[next + c] - values[at + c];
        result[c] += fractions[axis] * rise;
        jacobianCells[3 * c + axis] = outside ? (c == axis ? 1 : 0) : rise * (size - 1);
      }
      fractions[axis] = -1;
      at = next;
    }
    return result;
  }

  /** Where a lattice that is roughly the identity gives these values, by damped Newton steps. */
  double[] solve(double[] wanted) {
    double[] jacobianCells = new double[9];
    double[] position = Arrays.copyOf(wanted, 3);
    double[] best = position;
    double[] step = new double[3];
    double least = Double.POSITIVE_INFINITY;
    double share = 1;
    for (int i = 0; i < MAX_STEPS && least > CLOSE_ENOUGH * CLOSE_ENOUGH; i++) {
      double[] miss = at(position, jacobianCells);
      double squared = 0;
      for (int c = 0; c < 3; c++) {
        miss[c] -= wanted[c];
        squared += miss[c] * miss[c];
      }
      if (squared < least) {
        least = squared;
        best = position;
        share = 1;
        Matrix3 jacobian = new Matrix3(jacobianCells);
        step = jacobian.determinant() > 1e-3 ? jacobian.inverse().apply(miss) : miss;
      } else {
        share /= 2;
      }
      position =
          new double[] {
            best[0] - share * step[0], best[1] - share * step[1], best[2] - share * step[2]
          };
    }
    return least > 100 * CLOSE_ENOUGH * CLOSE_ENOUGH ? relax(wanted, best.clone()) : best;
  }

  /** Where Newton's method stalls at a kink, each channel in turn is found by bisection. */
  private double[] relax(double[] wanted, double[] position) {
    double[] jacobianCells = new double[9];
    double moved = 1;
    for (int sweep = 0; sweep < MAX_STEPS && moved > 10 * CLOSE_ENOUGH; sweep++) {
      moved = 0;
      for (int c = 0; c < 3; c++) {
        double before = position[c];
        position[c] = 0.5;
        for (double step = 0.5; step > CLOSE_ENOUGH; step /= 2) {
          position[c] += at(position, jacobianCells)[c] < wanted[c] ? step : -step;
        }
        moved = Math.max(moved, Math.abs(position[c] - before));
      }
    }
    return position;
  }
}
