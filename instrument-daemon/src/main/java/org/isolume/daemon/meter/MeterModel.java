package org.isolume.daemon.meter;

import java.util.Arrays;
import java.util.Locale;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.MeterGeometry;

/** The meters that have a driver. */
public enum MeterModel {
  LS100,
  CA410;

  public Line openPort(String port) {
    return SerialLine.open(port, SerialLine.Format.minolta(this == LS100 ? 4800 : 38_400));
  }

  /** By its name on the command line, in any case. */
  public static MeterModel named(String name) {
    return Arrays.stream(values())
        .filter(model -> model.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "There is no meter "
                        + Text.quote(name)
                        + ". Choose from "
                        + Arrays.toString(values()).toLowerCase(Locale.ROOT)
                        + "."));
  }

  /** How it is used unless the user says otherwise. */
  public MeterGeometry geometry() {
    return this == LS100
        ? MeterGeometry.METER_GEOMETRY_TELESCOPIC
        : MeterGeometry.METER_GEOMETRY_CONTACT;
  }

  /** Sets the meter up. The line stays the caller's to close. */
  public Meter connect(Line line) {
    return switch (this) {
      case LS100 -> new Ls100(line);
      case CA410 -> new Ca410(line);
    };
  }
}
