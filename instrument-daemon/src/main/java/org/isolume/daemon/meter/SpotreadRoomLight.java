package org.isolume.daemon.meter;

import java.util.regex.Pattern;
import org.isolume.v1.MeterIdentity;

/** Reads room light through a colorimeter's diffuser, with {@code spotread -a}. */
final class SpotreadRoomLight implements RoomLightMeter {
  /**
   * Y is in lux, and has more digits than the "Ambient" line. That line must follow all the same,
   * since a spotread that fell back to its emissive mode would give cd/m² without it.
   */
  private static final Pattern RESULT =
      Pattern.compile(
          "(?s)Result is (?:XYZ: *\\S+ +|Y: *)(-?\\d{1,7}\\.\\d+)[ ,].*?Ambient = \\S+ Lux");

  private static final Operator NOBODY =
      question -> {
        throw new MeterException(
            "This instrument needs a calibration by hand before it reads room light. Use a lux meter, and type its reading.");
      };

  private final Line line;
  private final Spotread spotread;

  SpotreadRoomLight(Line line) {
    this.line = line;
    spotread = new Spotread(line, NOBODY);
  }

  @Override
  public double illuminanceLux() {
    return Math.max(0, Double.parseDouble(spotread.measure(RESULT).group(1)));
  }

  @Override
  public MeterIdentity identity() {
    return spotread.identity();
  }

  @Override
  public void close() {
    try (line) {
      spotread.leave();
    } catch (MeterException expected) {
      // It has ended already.
    }
  }
}
