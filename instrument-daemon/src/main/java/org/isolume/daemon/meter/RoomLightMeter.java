package org.isolume.daemon.meter;

/** An illuminance meter, held exclusively. Every fault is a {@link MeterException}. */
public interface RoomLightMeter extends AutoCloseable {
  /** A Konica Minolta CL-200A on a serial port. */
  static RoomLightMeter open(String port) {
    return connect(SerialLine.open(port, SerialLine.Format.CL200A));
  }

  /** A CL-200A at the far end of a line, which is closed with it. */
  static RoomLightMeter connect(Line line) {
    try {
      return new Cl200a(line);
    } catch (RuntimeException e) {
      line.close();
      throw e;
    }
  }

  double illuminanceLux();

  @Override
  void close();
}
