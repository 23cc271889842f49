package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.camera.Blobs.Blob;
import org.isolume.core.camera.Lattices.Cell;

/** Places the chart in a photograph. Geometry proposes, and likeness to the reference decides. */
final class ChartFinder {
  private static final int[] WORKING_SIZES = {300, 700, 1600};
  private static final double[] EDGE_THRESHOLDS = {0.012, 0.025, 0.05, 0.1};

  /** A chart that is one patch out, or turned, comes to about 0.5 at most. */
  private static final double LEAST_LIKENESS = 0.7;

  private record Candidate(Placement placement, double likeness, int patchesSeen, double misfit) {
    double merit() {
      return likeness + 0.01 * patchesSeen - misfit;
    }
  }

  private final Photo photo;
  private final double[][] expected = new double[3][];
  private final List<Candidate> candidates = new ArrayList<>();

  private ChartFinder(Photo photo, Chart chart) {
    this.photo = photo;
    List<double[]> colors = chart.colors().stream().map(Chart::toSrgb).toList();
    Arrays.setAll(expected, c -> standardized(colors, c));
  }

  static Placement find(Photo photo, Chart chart) {
    ChartFinder finder = new ChartFinder(photo, chart);
    int longest = Math.max(photo.width(), photo.height());
    for (int scale :
        Arrays.stream(WORKING_SIZES).map(size -> (longest - 1) / size + 1).distinct().toArray()) {
      Blobs blobs = new Blobs(photo, scale);
      for (double threshold : EDGE_THRESHOLDS) {
        Lattices.among(blobs.find(threshold)).forEach(finder::tryWindows);
      }
      if (finder.best().filter(best -> best.patchesSeen >= Chart.PATCHES - 2).isPresent()) {
        break;
      }
    }
    return finder
        .best()
        .orElseThrow(
            () ->
                new BadInputException(
                    "No 24-patch chart with the reference's colours was found in "
                        + photo.name()
                        + ". If it is there, give its four corners."))
        .placement;
  }

  /** The corners may start anywhere, and go either way round. */
  static Placement fromCorners(Photo photo, Chart chart, List<Point> corners) {
    if (corners.size() != 4) {
      throw new BadInputException("A chart has 4 corners, not " + corners.size() + ".");
    }
    int turns = 0;
    for (int i = 0; i < 4; i++) {
      Point corner = corners.get(i);
      if (!(corner.x() >= 0
          && corner.y() >= 0
          && corner.x() <= photo.width()
          && corner.y() <= photo.height())) {
        throw new BadInputException(
            Text.format(
                "The corner %s,%s lies outside the %d by %d pixels of %s.",
                Text.number(corner.x()),
                Text.number(corner.y()),
                photo.width(),
                photo.height(),
                photo.name()));
      }
      turns +=
          (int)
              Math.signum(
                  corners
                      .get((i + 1) % 4)
                      .minus(corner)
                      .cross(corners.get((i + 3) % 4).minus(corner)));
    }
    if (Math.abs(turns) != 4) {
      throw new BadInputException("The corners must follow one another around the chart.");
    }
    ChartFinder finder = new ChartFinder(photo, chart);
    Placement.onCorners(corners).forEach(placement -> finder.consider(placement, 0, 0));
    return finder
        .best()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The patches within those corners do not resemble the reference. Give the outer"
                        + " corners of the four corner patches, and the reference for this chart."))
        .placement;
  }

  private Optional<Candidate> best() {
    return candidates.stream().max(Comparator.comparingDouble(Candidate::merit));
  }

  /** Tries every block of 6 by 4, or 4 by 6, that holds enough of the lattice. */
  private void tryWindows(Map<Cell, Blob> lattice) {
    IntSummaryStatistics columns =
        lattice.keySet().stream().mapToInt(Cell::column).summaryStatistics();
    IntSummaryStatistics rows = lattice.keySet().stream().mapToInt(Cell::row).summaryStatistics();
    for (int left = columns.getMin() - 3; left < columns.getMax(); left++) {
      for (int top = rows.getMin() - 3; top < rows.getMax(); top++) {
        tryWindow(lattice, new Cell(left, top), false);
        tryWindow(lattice, new Cell(left, top), true);
      }
    }
  }

  private void tryWindow(Map<Cell, Blob> lattice, Cell first, boolean upright) {
    List<Point> places = new ArrayList<>();
    List<Point> pixels = new ArrayList<>();
    for (int patch = 0; patch < Chart.PATCHES; patch++) {
      int along = patch % Chart.COLUMNS;
      int down = patch / Chart.COLUMNS;
      Blob blob =
          lattice.get(
              new Cell(
                  first.column() + (upright ? down : along),
                  first.row() + (upright ? along : down)));
      if (blob != null) {
        places.add(Placement.place(patch));
        pixels.add(blob.centre());
      }
    }
    if (places.size() >= Lattices.FEWEST_NODES) {
      for (int flip = 0; flip < 4; flip++) {
        boolean sideways = flip % 2 == 1;
        boolean over = flip > 1;
        List<Point> flipped =
            places.stream()
                .map(
                    p ->
                        new Point(
                            sideways ? Chart.COLUMNS - 1 - p.x() : p.x(),
                            over ? Chart.ROWS - 1 - p.y() : p.y()))
                .toList();
        Placement.fit(flipped, pixels)
            .ifPresent(
                placement -> consider(placement, places.size(), placement.misfit(flipped, pixels)));
      }
    }
  }

  /** Likeness is the channels' mean correlation, which a cast or a wrong exposure does not harm. */
  private void consider(Placement placement, int patchesSeen, double misfit) {
    List<Point> centres = IntStream.range(0, Chart.PATCHES).mapToObj(placement::centre).toList();
    if (centres.stream().allMatch(photo::contains)) {
      List<double[]> seen =
          centres.stream().map(at -> PatchSample.of(photo, at, 3).rgb().toArray()).toList();
      double likeness =
          IntStream.range(0, 3)
                  .mapToDouble(
                      c -> MathArrays.linearCombination(standardized(seen, c), expected[c]))
                  .sum()
              / 3;
      if (likeness >= LEAST_LIKENESS) {
        candidates.add(new Candidate(placement, likeness, patchesSeen, misfit));
      }
    }
  }

  /** With a mean of 0 and a length of 1; not numbers if the channel is the same everywhere. */
  private static double[] standardized(List<double[]> colors, int channel) {
    double mean = colors.stream().mapToDouble(rgb -> rgb[channel]).average().orElseThrow();
    double[] offsets = colors.stream().mapToDouble(rgb -> rgb[channel] - mean).toArray();
    return MathArrays.scale(1 / MathArrays.safeNorm(offsets), offsets);
  }
}
