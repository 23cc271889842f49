package org.isolume.daemon.meter;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.MeterGeometry;

/** The meters that have a driver. */
public enum MeterModel {
  LS100,
  CA410,
  CR100,
  PR655,
  K10,
  MAVO,
  MAVOSPOT,
  SPOTREAD,
  MANUAL;

  private static final Map<String, String> SISTERS =
      Map.of(
          "ls110",
          "ls100",
          "cr250",
          "cr100",
          "pr670",
          "pr655",
          "k10a",
          "k10",
          "mavomonitor",
          "mavo",
          "mavolux",
          "mavo",
          "mavospot2",
          "mavospot");

  /**
   * Opens the line. For spotread the port is the instrument's number, and for manual entry a
   * terminal.
   */
  public Line openPort(String port) {
    return switch (this) {
      case LS100 -> SerialLine.open(port, SerialLine.Format.minolta(4800));
      case CA410 -> SerialLine.open(port, SerialLine.Format.minolta(38_400));
      case CR100 -> SerialLine.open(port, SerialLine.Format.plain(115_200));
      case PR655, K10, MANUAL -> SerialLine.open(port, SerialLine.Format.plain(9600));
      case MAVO, MAVOSPOT -> SerialLine.open(port, SerialLine.Format.MAVO);
      case SPOTREAD -> SpotreadProcess.start(SpotreadProcess.program(), port, "", null);
    };
  }

  public boolean needsPort() {
    return this != SPOTREAD && this != MANUAL;
  }

  /** Returns the model with this command-line name, ignoring case. */
  public static MeterModel named(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace("-", "");
    String family = SISTERS.getOrDefault(plain, plain);
    return Arrays.stream(values())
        .filter(model -> model.name().equalsIgnoreCase(family))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "There is no meter "
                        + Text.quote(name)
                        + ". Choose from "
                        + Arrays.stream(values())
                            .map(Enum::name)
                            .collect(Collectors.joining(", "))
                            .toLowerCase(Locale.ROOT)
                        + "."));
  }

  /** Returns the default measurement geometry. */
  public MeterGeometry geometry() {
    return this == LS100 || this == PR655 || this == MAVOSPOT
        ? MeterGeometry.METER_GEOMETRY_TELESCOPIC
        : MeterGeometry.METER_GEOMETRY_CONTACT;
  }

  /** Initializes the meter. The caller still owns the line and closes it. */
  public Meter connect(Line line) {
    return connect(line, Operator.ABSENT);
  }

  Driver connect(Line line, Operator operator) {
    return switch (this) {
      case LS100 -> new Ls100(line);
      case CA410 -> new Ca410(line);
      case CR100 -> new Cr100(line);
      case PR655 -> new Pr655(line);
      case K10 -> new K10(line);
      case MAVO -> new Mavo(line).notA("SPOT", "mavospot");
      case MAVOSPOT -> new Mavo(line).notA("MONITOR", "mavo");
      case SPOTREAD -> new Spotread(line, operator);
      case MANUAL -> new ManualMeter(Operator.on(line));
    };
  }
}
