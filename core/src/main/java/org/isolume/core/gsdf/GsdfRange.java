package org.isolume.core.gsdf;

/** The part of the GSDF that one display shows, from its black to its white. */
public record GsdfRange(double minJnd, double maxJnd) {
  /** Takes luminances as seen, in cd/m². A black below the function's range is lifted into it. */
  public static GsdfRange between(double black, double white) {
    return new GsdfRange(Gsdf.jndOrFirst(black), Gsdf.jndOrFirst(white));
  }

  public double jndCount() {
    return maxJnd - minJnd;
  }

  /** The JND index for a P-Value from 0 to 1. */
  public double jndAt(double pValue) {
    return minJnd + pValue * jndCount();
  }

  /** The luminance that should be seen for a P-Value from 0 to 1. */
  public double luminanceAt(double pValue) {
    return Gsdf.luminance(jndAt(pValue));
  }
}
