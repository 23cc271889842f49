package org.isolume.core.camera;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isolume.core.camera.Blobs.Blob;

/** Finds groups of blobs that lie in rows and columns. */
final class Lattices {
  /** Half of a chart; the other patches may be lost in glare, shadow or noise. */
  static final int FEWEST_NODES = 12;

  /** How far from its expected place a neighbour may lie, as a share of the shorter step. */
  private static final double SLACK = 0.22;

  /** A blob's column and row, counted from anywhere. */
  record Cell(int column, int row) {}

  /** The steps to the next column and row follow the perspective from node to node. */
  private record Node(Cell cell, Blob blob, Point across, Point down) {}

  private final List<Blob> blobs;

  private Lattices(List<Blob> blobs) {
    this.blobs = blobs;
  }

  static List<Map<Cell, Blob>> among(List<Blob> blobs) {
    Lattices search = new Lattices(blobs);
    List<Map<Cell, Blob>> lattices = new ArrayList<>();
    Set<Blob> taken = new HashSet<>();
    for (Blob seed : blobs) {
      if (!taken.contains(seed)) {
        search
            .start(seed)
            .map(search::grow)
            .filter(lattice -> lattice.size() >= FEWEST_NODES)
            .ifPresent(
                lattice -> {
                  lattices.add(lattice);
                  for (int shear : new int[] {1, -1}) {
                    lattices.add(sheared(lattice, shear, 0));
                    lattices.add(sheared(lattice, 0, shear));
                  }
                  taken.addAll(lattice.values());
                });
      }
    }
    return lattices;
  }

  /** In a slanted view either step may have been a diagonal. */
  private static Map<Cell, Blob> sheared(Map<Cell, Blob> lattice, int across, int down) {
    Map<Cell, Blob> moved = new LinkedHashMap<>();
    lattice.forEach(
        (cell, blob) ->
            moved.put(
                new Cell(cell.column + across * cell.row, cell.row + down * cell.column), blob));
    return moved;
  }

  /** Takes the nearest neighbour, and the nearest in another direction, for the two steps. */
  private Optional<Node> start(Blob seed) {
    Point at = seed.centre();
    return nearest(seed, at, blob -> true)
        .map(first -> first.centre().minus(at))
        .flatMap(
            across ->
                nearest(seed, at, blob -> sine(across, blob.centre().minus(at)) > 0.5)
                    .map(
                        second ->
                            new Node(new Cell(0, 0), seed, across, second.centre().minus(at))))
        .filter(node -> Math.abs(node.across.cross(node.down)) < 8 * seed.area());
  }

  private Map<Cell, Blob> grow(Node seed) {
    Map<Cell, Blob> lattice = new LinkedHashMap<>(Map.of(seed.cell, seed.blob));
    Deque<Node> open = new ArrayDeque<>(List.of(seed));
    while (!open.isEmpty()) {
      Node from = open.remove();
      for (int way = 0; way < 4; way++) {
        int sign = way % 2 * 2 - 1;
        boolean sideways = way < 2;
        Cell cell =
            new Cell(
                from.cell.column + (sideways ? sign : 0), from.cell.row + (sideways ? 0 : sign));
        if (lattice.containsKey(cell)) {
          continue;
        }
        Point expected = from.blob.centre().plus((sideways ? from.across : from.down).times(sign));
        double slack = SLACK * Math.min(from.across.length(), from.down.length());
        nearest(from.blob, expected, blob -> blob.centre().minus(expected).length() < slack)
            .filter(blob -> !lattice.containsValue(blob))
            .ifPresent(
                blob -> {
                  Point step = blob.centre().minus(from.blob.centre()).times(sign);
                  lattice.put(cell, blob);
                  open.add(
                      new Node(
                          cell, blob, sideways ? step : from.across, sideways ? from.down : step));
                });
      }
    }
    return lattice;
  }

  /** Among the other blobs of about the same size. */
  private Optional<Blob> nearest(Blob like, Point to, Predicate<Blob> allowed) {
    return blobs.stream()
        .filter(blob -> blob.area() < 2 * like.area() && like.area() < 2 * blob.area())
        .filter(blob -> allowed.test(blob) && !blob.equals(like))
        .min(Comparator.comparingDouble(blob -> blob.centre().minus(to).length()));
  }

  private static double sine(Point a, Point b) {
    return Math.abs(a.cross(b)) / (a.length() * b.length());
  }
}
