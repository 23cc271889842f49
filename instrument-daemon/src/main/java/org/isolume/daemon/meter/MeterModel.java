package org.isolume.daemon.meter;

/** The meters that have a driver. */
public enum MeterModel {
  LS100,
  CA410;

  public Line openPort(String port) {
    return SerialLine.open(port, this == LS100 ? 4800 : 38_400);
  }

  /** Sets the meter up. The line stays the caller's to close. */
  public Meter connect(Line line) {
    return switch (this) {
      case LS100 -> new Ls100(line);
      case CA410 -> new Ca410(line);
    };
  }
}
