package org.isolume.core.profile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/**
 * A display as the stages of a LUT profile: curves that straighten its gray axis, a lattice that is
 * the identity where the channels add up, fourth powers, and a matrix (White Paper 44, A.3).
 */
public final class DisplayTables implements Display {
  /** The least share of a channel that roots are taken of: they are too steep at zero. */
  private static final double FLOOR = 5e-4;

  /** Inverse tables go on past the gamut by this much, so that its surface is not rounded off. */
  private static final double MARGIN = 0.125;

  /** The lattices are fitted to this many steps of gray, which seldom runs through their nodes. */
  private static final int GRAYS = 510;

  private static final Box WITH_MARGIN =
      new Box(
          new double[] {-MARGIN, -MARGIN, -MARGIN},
          new double[] {1 + MARGIN, 1 + MARGIN, 1 + MARGIN});

  private final Display display;
  private final Xyz white;
  private final Matrix3 toConnection;
  private final Matrix3 fromConnection;
  private final Matrix3 matrix;
  private final double[] offset;
  private final double[] lift = new double[3];
  private final RootSpace space;
  private final List<Samples> shapers;
  private final Box blackToWhite;
  private final List<double[]> grayNodes;
  private final List<double[]> grayLights;
  private final Lattice shares;

  /**
   * @param white the light that becomes the connection space's white
   * @param size the nodes on each axis
   */
  public DisplayTables(Display display, Xyz white, int size) {
    this.display = display;
    this.white = white;
    toConnection = Bradford.adaptation(white, Xyz.D50).times(Tags.XYZ_SCALE);
    fromConnection = toConnection.inverse();
    Matrix3 primaries = primaries();
    Matrix3 toChannels = primaries.inverse();
    Lattice coarse = Lattice.of(9, drive -> toChannels.apply(light(drive)));
    double[] top = new double[3];
    for (int c = 0; c < 3; c++) {
      double[] range = coarse.range(c);
      lift[c] = Math.max(0, FLOOR - Math.min(range[0], 1.5 * range[0]));
      top[c] = range[1] + lift[c];
    }
    // The tables are worked out against the matrix as it is stored: its rounding alone would move
    // black by a quarter of a JND.
    matrix = rounded(primaries.times(Matrix3.diagonal(top[0], top[1], top[2])));
    offset = Arrays.stream(primaries.apply(lift)).map(value -> Bytes.rounded(-value)).toArray();
    space = new RootSpace(matrix.inverse(), matrix.inverse().times(-1).apply(offset));
    shapers =
        Samples.ofChannels(level -> space.encode(light(level, level, level))).stream()
            .map(curve -> curve.rising().normalized())
            .toList();
    blackToWhite = new Box(space.encode(light(0, 0, 0)), space.encode(light(1, 1, 1)));
    // From white to black, and each end once more: the last are met best.
    Samples lightness = shapers.get(1);
    List<Double> grays =
        IntStream.concat(IntStream.rangeClosed(0, GRAYS).map(i -> GRAYS - i), IntStream.of(GRAYS))
            .mapToObj(i -> i == GRAYS ? 1 : lightness.inverse((double) i / GRAYS))
            .toList();
    grayNodes = grays.stream().map(gray -> Samples.apply(shapers, gray, gray, gray)).toList();
    grayLights = grays.stream().map(gray -> light(gray, gray, gray)).toList();
    shares =
        Lattice.of(size, node -> toShares(light(unshape(node))))
            .through(grayNodes, grayLights.stream().map(this::toShares).toList());
  }

  @Override
  public Xyz show(Rgb drive) {
    return Xyz.of(
        fromConnection.apply(fromShares(shares.at(Samples.apply(shapers, drive.toArray())))));
  }

  /** The drive for a light, with each channel clipped where the light is out of gamut. */
  public Rgb driveFor(Xyz light) {
    double[] drive = unshape(solve(toConnection.apply(light.toArray())));
    return new Rgb(drive[0], drive[1], drive[2]);
  }

  public Xyz white() {
    return white;
  }

  /** The columns of a matrix profile, which add up to white. */
  Matrix3 colorants() {
    Matrix3 primaries = primaries();
    double[] weights = primaries.inverse().apply(light(1, 1, 1));
    return primaries
        .times(Matrix3.diagonal(weights[0], weights[1], weights[2]))
        .times(1 / Tags.XYZ_SCALE);
  }

  /** The curves of a matrix profile, which are true on gray. */
  List<Samples> tones() {
    Matrix3 toChannels = colorants().times(Tags.XYZ_SCALE).inverse();
    return Samples.ofChannels(level -> toChannels.apply(light(level, level, level))).stream()
        .map(Samples::rising)
        .toList();
  }

  byte[] toLightTag(int version) {
    if (version == 2) {
      Samples power = Samples.of(RootSpace::power);
      RootSpace plain = new RootSpace(Matrix3.IDENTITY, new double[3]);
      Lattice roots = shares.map(node -> plain.encode(fromShares(node)));
      return Tags.lut16(Matrix3.IDENTITY, shapers, roots, List.of(power, power, power));
    }
    Lattice roots = shares.map(blackToWhite::fromShares);
    Box box = Box.around(roots);
    Bytes powers = new Bytes();
    for (int c = 0; c < 3; c++) {
      powers.append(Tags.power(RootSpace.GAMMA, box.span(c), box.low(c), 0));
    }
    return Tags.stages(
        "mAB ",
        Tags.straightCurves(),
        new Bytes().fixed(matrix.toArray()).fixed(offset).toArray(),
        powers.toArray(),
        Tags.clut(roots.map(box::toShares)),
        Tags.curves(shapers));
  }

  byte[] toDriveTag(int version) {
    Matrix3 inverse = matrix.inverse();
    double[] shift =
        Arrays.stream(inverse.apply(offset)).map(value -> Bytes.rounded(-value)).toArray();
    if (version == 2) {
      // Its matrix has no offset, so wider primaries keep the channels above zero instead.
      double mix = Arrays.stream(lift).max().orElseThrow();
      inverse =
          new Matrix3(1 + mix, mix, mix, mix, 1 + mix, mix, mix, mix, 1 + mix)
              .times(1 / (1 + 3 * mix))
              .times(inverse);
      shift = new double[3];
    }
    inverse = rounded(inverse);
    RootSpace stored = new RootSpace(inverse, shift);
    Box box = Box.around(shares.map(node -> stored.encode(fromShares(node))));
    Lattice table =
        Lattice.of(
                shares.size(),
                node -> WITH_MARGIN.toShares(solve(stored.decode(box.fromShares(node)))))
            .through(
                grayLights.stream().map(light -> box.toShares(stored.encode(light))).toList(),
                grayNodes.stream().map(WITH_MARGIN::toShares).toList());
    List<Samples> drives =
        Samples.ofChannels(
            share -> unshape(WITH_MARGIN.fromShares(new double[] {share, share, share})));
    if (version == 2) {
      List<Samples> roots =
          Samples.ofChannels(
              linear -> {
                double root = RootSpace.root(linear);
                return box.toShares(new double[] {root, root, root});
              });
      return Tags.lut16(inverse, roots, table, drives);
    }
    Bytes roots = new Bytes();
    for (int c = 0; c < 3; c++) {
      roots.append(
          Tags.power(
              1.0 / RootSpace.GAMMA,
              1 / RootSpace.power(box.span(c)),
              0,
              -box.low(c) / box.span(c)));
    }
    return Tags.stages(
        "mBA ",
        Tags.straightCurves(),
        new Bytes().fixed(inverse.toArray()).fixed(shift).toArray(),
        roots.toArray(),
        Tags.clut(table),
        Tags.curves(drives));
  }

  private double[] solve(double[] light) {
    return shares.solve(toShares(light));
  }

  private double[] toShares(double[] light) {
    return blackToWhite.toShares(space.encode(light));
  }

  private double[] fromShares(double[] node) {
    return space.decode(blackToWhite.fromShares(node));
  }

  private double[] unshape(double[] node) {
    return new double[] {
      shapers.get(0).inverse(node[0]),
      shapers.get(1).inverse(node[1]),
      shapers.get(2).inverse(node[2])
    };
  }

  /** In the connection space's encoding. */
  private double[] light(double... drive) {
    return toConnection.apply(display.show(new Rgb(drive[0], drive[1], drive[2])).toArray());
  }

  private Matrix3 primaries() {
    Xyz black = Xyz.of(light(0, 0, 0));
    Matrix3 primaries =
        Matrix3.ofColumns(
            Xyz.of(light(1, 0, 0)).minus(black),
            Xyz.of(light(0, 1, 0)).minus(black),
            Xyz.of(light(0, 0, 1)).minus(black));
    double range = light(1, 1, 1)[1] - black.y();
    if (!(Math.abs(primaries.determinant()) > 1e-3 * range * range * range)
        || Arrays.stream(primaries.inverse().apply(Xyz.of(light(1, 1, 1)).minus(black).toArray()))
            .anyMatch(share -> share < 0.05)) {
      throw new BadInputException(
          "Red, green and blue are too alike, or do not mix to white, for a colour profile.");
    }
    return primaries;
  }

  private static Matrix3 rounded(Matrix3 matrix) {
    return new Matrix3(Arrays.stream(matrix.toArray()).map(Bytes::rounded).toArray());
  }
}
