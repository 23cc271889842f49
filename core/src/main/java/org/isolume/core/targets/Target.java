package org.isolume.core.targets;

/** What equal steps of a pixel value should look like. */
public enum Target {
  GSDF("GSDF"),
  CSDF("CSDF"),
  SRGB("sRGB");

  private final String label;

  Target(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
