package org.isolume.daemon.meter;

import org.isolume.v1.MeterIdentity;

/** An illuminance meter, held exclusively. Every fault is a {@link MeterException}. */
public interface RoomLightMeter extends AutoCloseable {
  /** A Konica Minolta CL-200A on a serial port. */
  static RoomLightMeter open(String port) {
    return RoomLightModel.CL200A.open(port);
  }

  /** A CL-200A at the far end of a line, which is closed with it. */
  static RoomLightMeter connect(Line line) {
    return RoomLightModel.CL200A.connect(line);
  }

  double illuminanceLux();

  /** Returns the identity that is recorded with its readings; empty if it is not known. */
  default MeterIdentity identity() {
    return MeterIdentity.getDefaultInstance();
  }

  @Override
  void close();
}
