package org.isolume.daemon.meter;

import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** The illuminance meters that have a driver. */
public enum RoomLightModel {
  CL200A,
  MAVO,
  SPOTREAD;

  /** The port that means the first instrument on USB. */
  public static final String USB = "usb";

  /** Returns the model with this command-line name, ignoring case. */
  public static RoomLightModel named(String name) {
    return switch (name.toLowerCase(Locale.ROOT).replace("-", "")) {
      case "cl200a" -> CL200A;
      case "mavo", "mavolux" -> MAVO;
      case "spotread" -> SPOTREAD;
      default ->
          throw new BadInputException(
              "There is no room light meter "
                  + Text.quote(name)
                  + ". Choose from cl200a, mavo, spotread.");
    };
  }

  public Line openPort(String port) {
    if (this == SPOTREAD) {
      return SpotreadProcess.startAmbient(SpotreadProcess.program(), port.equals(USB) ? "" : port);
    }
    return SerialLine.open(port, this == MAVO ? SerialLine.Format.MAVO : SerialLine.Format.CL200A);
  }

  public RoomLightMeter open(String port) {
    return connect(openPort(port));
  }

  /** Initializes the meter at the far end of a line, which is closed with it. */
  public RoomLightMeter connect(Line line) {
    try {
      return switch (this) {
        case CL200A -> new Cl200a(line);
        case MAVO -> new Mavo(line);
        case SPOTREAD -> new SpotreadRoomLight(line);
      };
    } catch (RuntimeException e) {
      line.close();
      throw e;
    }
  }
}
