package org.isolume.core.icc;

import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.pipeline.Curve;
import org.isolume.core.pipeline.Curves;
import org.isolume.core.pipeline.ParametricCurve;
import org.isolume.core.pipeline.SampledCurve;

/** Reads curv and para elements that follow one another (ICC.1 10.6 and 10.18). */
final class CurveReader {
  private static final int MAX_SAMPLES = 65_536;
  private static final int[] PARAMETERS = {1, 3, 4, 5, 7};

  private final TagData tag;
  private long at;

  CurveReader(TagData tag, long offset) {
    this.tag = tag;
    this.at = offset;
  }

  Curves next(int channels) {
    return channels == 1 ? Curves.all(next()) : new Curves(List.of(next(), next(), next()));
  }

  Curve next() {
    return switch (tag.signature(at)) {
      case "curv" -> sampled();
      case "para" -> parametric();
      default -> throw tag.damaged("has '" + tag.signature(at) + "' where a curve belongs");
    };
  }

  private Curve sampled() {
    long count = tag.u32(at + 8);
    long start = at + 12;
    if (count > MAX_SAMPLES) {
      throw tag.damaged("has a curve of " + count + " points, and the limit is " + MAX_SAMPLES);
    }
    at = start + (2 * count + 3) / 4 * 4;
    if (count == 0) {
      return Curve.IDENTITY;
    }
    return count == 1
        ? ParametricCurve.ofGamma(positive(tag.u16(start) / 256.0))
        : new SampledCurve(tag.samples(start, count, 2));
  }

  private Curve parametric() {
    int type = tag.u16(at + 8);
    if (type >= PARAMETERS.length) {
      throw tag.damaged("has a parametric curve of the unknown type " + type);
    }
    double[] p = new double[7];
    at += 12;
    for (int i = 0; i < PARAMETERS[type]; i++, at += 4) {
      p[i] = tag.fixed(at);
    }
    double gamma = positive(p[0]);
    return switch (type) {
      case 0 -> ParametricCurve.ofGamma(gamma);
      case 1, 2 -> new ParametricCurve(gamma, p[1], p[2], 0, 0, p[3], 0);
      default -> new ParametricCurve(gamma, p[1], p[2], p[3], p[4], p[5], p[6]);
    };
  }

  private double positive(double gamma) {
    if (gamma <= 0) {
      throw tag.damaged("has a gamma of " + Text.number(gamma));
    }
    return gamma;
  }
}
