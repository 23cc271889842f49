package org.isolume.core.gsdf;

import org.isolume.core.BadInputException;

/** The part of the GSDF that one display shows: the JND indices of its black and its white. */
public record GsdfRange(double minJnd, double maxJnd) {
  /**
   * The range between two luminances as seen (L′), in cd/m². One below 0.05 counts as index 1.
   *
   * @throws BadInputException if either is above 4000 cd/m², or NaN
   */
  public static GsdfRange between(double black, double white) {
    return new GsdfRange(Gsdf.jndOrFirst(black), Gsdf.jndOrFirst(white));
  }

  /** The number of JNDs from black to white, not rounded. */
  public double jndCount() {
    return maxJnd - minJnd;
  }

  /** The JND index for a P-Value from 0 to 1. */
  public double jndAt(double pValue) {
    return minJnd + pValue * jndCount();
  }

  /** The target luminance as seen (L′), in cd/m², for a P-Value from 0 to 1. */
  public double luminanceAt(double pValue) {
    return Gsdf.luminance(jndAt(pValue));
  }
}
